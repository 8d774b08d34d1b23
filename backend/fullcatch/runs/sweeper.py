"""Sweeps for lost runs for as long as the web process lives."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from fullcatch.config import Config
from fullcatch.database import Sessions
from fullcatch.queue import Queue
from fullcatch.runs.lifecycle import sweep

_log = logging.getLogger(__name__)


@contextmanager
def sweeping(sessions: Sessions, queue: Queue, config: Config) -> Iterator[None]:
    stopped = threading.Event()

    def loop() -> None:
        while not stopped.is_set():
            try:
                with sessions() as db:
                    sweep(db, queue, config)
            except Exception:
                _log.exception("The sweep for lost runs failed, and will be tried again")
            stopped.wait(config.lost_after / 6)

    thread = threading.Thread(target=loop, name="sweeper", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        thread.join(5)
