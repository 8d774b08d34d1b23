"""The Celery application. The database is the record: a message only tells a worker to take one job.

Which job is decided when the worker is free, so groups can take turns, and a message that is lost or comes
twice names nothing that could be lost or done twice.
"""

import logging

from celery import Celery
from celery.loaders.app import AppLoader

from fullcatch.config import Config

WORK_TASK = "fullcatch.work"
QUEUE_NAME = "fullcatch"
_REDIS_OPTIONS = {"socket_connect_timeout": 3, "socket_timeout": 10}
_log = logging.getLogger(__name__)


def celery_app(config: Config) -> Celery:
    # Given its loader by name, Celery would import it with the current folder first on the path.
    app = Celery("fullcatch", broker=config.broker, loader=AppLoader, set_as_current=False)
    app.conf.update(
        task_default_queue=QUEUE_NAME,
        task_ignore_result=True,
        task_acks_late=True,
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options=_REDIS_OPTIONS if config.broker.startswith("redis") else {},
    )
    return app


class Queue:
    """Sends tasks by name, so that the web process needs none of the worker's code."""

    def __init__(self, config: Config) -> None:
        self._celery = celery_app(config)

    def depth(self) -> int | None:
        """The messages that wait, or None if the broker is out of reach. It creates the queue if need be."""
        try:
            with self._celery.connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
                return int(connection.default_channel.queue_declare(QUEUE_NAME).message_count)
        except Exception as error:
            _log.warning("The broker cannot be reached: %s", error)
            return None

    def send(self, count: int = 1) -> None:
        """Call for `count` jobs that have been committed. The sweep makes up for what the broker does not take."""
        try:
            with self._celery.connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
                for _ in range(count):
                    self._celery.send_task(WORK_TASK, connection=connection)
        except Exception as error:
            _log.warning("The broker cannot be reached, so the sweep will call a worker later: %s", error)

    def forget_delivered(self) -> None:
        """Kombu's SQL transport only hides a message once it is delivered, so its table would grow for ever."""
        try:
            with self._celery.connection_for_write() as connection:
                if connection.transport.driver_type == "sql":
                    channel = connection.default_channel
                    with channel.session as session:
                        session.query(channel.message_cls).filter_by(visible=False).delete()
                        session.commit()
        except Exception as error:
            _log.warning("The broker's delivered messages could not be deleted: %s", error)

    def close(self) -> None:
        self._celery.close()
