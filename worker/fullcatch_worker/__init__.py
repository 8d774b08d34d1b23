"""The Celery worker: takes a run id, calls the core, stores the result."""
