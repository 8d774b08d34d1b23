"""Sweeps for lost jobs and lost messages for as long as the web process lives."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import OperationalError

from fullcatch.config import Config
from fullcatch.database import Sessions
from fullcatch.jobs.lifecycle import call_workers, recover
from fullcatch.queue import Queue

_log = logging.getLogger(__name__)


@contextmanager
def sweeping(sessions: Sessions, queue: Queue, config: Config) -> Iterator[None]:
    stopped = threading.Event()

    def loop() -> None:
        patient_until = 0.0
        while not stopped.is_set():
            try:
                with sessions() as db:
                    if time.monotonic() >= patient_until:
                        recover(db, config)
                    call_workers(db, queue)
            except OperationalError as error:
                # No worker can be heard while the database is away, so their silence proves nothing.
                patient_until = time.monotonic() + config.lost_after
                _log.warning("The sweep cannot reach the database, and will try again: %s", error.orig)
            except Exception:
                _log.exception("The sweep for lost jobs failed, and will be tried again")
            stopped.wait(config.lost_after / 6)

    thread = threading.Thread(target=loop, name="sweeper", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        thread.join(5)
