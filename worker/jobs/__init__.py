"""Jobs in Redis, and the Celery workers that end them."""
