"""Outgoing mail: a queue in the database, which Celery tasks work off."""
