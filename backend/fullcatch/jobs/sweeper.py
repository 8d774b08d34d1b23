"""Sweeps for lost jobs, lost messages and leftover rows for as long as the web process lives."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import OperationalError

from fullcatch.config import Config
from fullcatch.database import Sessions
from fullcatch.jobs._silence import SilenceWatch
from fullcatch.jobs.lifecycle import call_workers, recover
from fullcatch.queue import Queue
from fullcatch.runs._unfinished import forget_abandoned

_log = logging.getLogger(__name__)


@contextmanager
def sweeping(sessions: Sessions, queue: Queue, config: Config) -> Iterator[None]:
    stopped = threading.Event()

    def loop() -> None:
        watch = SilenceWatch(config.lost_after)
        while not stopped.is_set():
            try:
                with sessions() as db:
                    recover(db, config, watch.lost_jobs(db))
                    forget_abandoned(db)
                    db.commit()
                    call_workers(db, queue)
                queue.forget_delivered()
            except OperationalError as error:
                # No worker can be heard while the database is away, so their silence proves nothing.
                watch = SilenceWatch(config.lost_after)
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
