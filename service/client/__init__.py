"""The client of a running service, for the commands and for Python callers."""
