"""One tallier, with its own keys, store and Celery worker."""
