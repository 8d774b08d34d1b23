"""The Celery worker: takes a job, calls the core, stores the result."""
