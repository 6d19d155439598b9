"""Running the service: its roles, and the supervisor and Redis behind `serve`."""
