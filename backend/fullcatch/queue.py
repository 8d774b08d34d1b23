"""The Celery application. The broker only carries run ids: the database is the record."""

import logging

from celery import Celery

from fullcatch.config import Config

FIT_TASK = "fullcatch.fit"
_log = logging.getLogger(__name__)


def celery_app(config: Config) -> Celery:
    app = Celery("fullcatch", broker=config.broker, set_as_current=False)
    app.conf.update(
        task_default_queue="fullcatch",
        task_ignore_result=True,
        task_acks_late=True,
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
    )
    return app


class Queue:
    """Sends tasks by name, so that the web process needs none of the worker's code."""

    def __init__(self, config: Config) -> None:
        self._celery = celery_app(config)

    def declare(self) -> None:
        """Create the queue, so that the web process and a new worker do not both try at once."""
        with self._celery.connection_for_write() as connection:
            self._celery.amqp.queues["fullcatch"](connection.default_channel).declare()

    def send(self, run_id: str) -> bool:
        """Whether the broker took it. A run that it did not take is sent again by the sweep."""
        try:
            self._celery.send_task(FIT_TASK, args=[run_id])
        except Exception:
            _log.exception("Could not queue run %s", run_id)
            return False
        return True

    def close(self) -> None:
        self._celery.close()
