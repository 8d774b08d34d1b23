"""The worker process: a Celery worker with the solo pool, which needs no fork and so runs on Windows too.

It always runs under a supervisor, which replaces it when it ends.
"""

import logging
import os
import signal
import sys
import threading
import warnings
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

import psutil
from celery.exceptions import CPendingDeprecationWarning, SecurityWarning
from celery.signals import worker_ready
from sqlalchemy.exc import OperationalError

from fullcatch.config import Config
from fullcatch.database import connect, sessions_for
from fullcatch.jobs.lifecycle import call_workers
from fullcatch.queue import WORK_TASK, Queue, celery_app
from fullcatch_worker.readying import Readier
from fullcatch_worker.tasks import Worker

_NICENESS = 5
_log = logging.getLogger(__name__)


def _megabytes() -> int:
    return int(psutil.Process().memory_info().rss // 10**6)


def _take_standard_input() -> int:
    """Move the parent's pipe to a descriptor of its own, and leave the null device in its place.

    On Windows, a library that asks about standard input as it loads waits for any read that is under way there.
    """
    pipe = os.dup(sys.stdin.fileno())
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    return pipe


def _give_way_to_pages() -> None:
    """A fit takes every core, so it runs at a lower priority than the web process."""
    process = psutil.Process()
    with suppress(psutil.Error, OSError):
        process.nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", None) or process.nice() + _NICENESS)
    # Linux shares the cores among sessions first, and a process's niceness counts only within its own.
    if sys.platform == "linux" and os.getsid(0) == os.getpid():
        with suppress(OSError):
            Path("/proc/self/autogroup").write_text(str(process.nice()), encoding="ascii")


def run_worker(config: Config) -> None:
    """The worker stops when its standard input closes, however its parent ended."""
    from_parent = _take_standard_input()
    _give_way_to_pages()

    def stop() -> NoReturn:
        # A fit's native threads cannot be interrupted, so the process ends without waiting for them.
        try:
            worker.release()
            if readier:
                readier.examples.release()
        finally:
            os._exit(0)

    sessions, queue, app = sessions_for(connect(config.database)), Queue(config), celery_app(config)
    worker = Worker(sessions, config, on_stuck=stop)
    readier = Readier(sessions, config) if config.compile_ahead else None

    @app.task(name=WORK_TASK)  # type: ignore[untyped-decorator]
    def work() -> None:
        try:
            if not worker.work(examples=False if readier else None):
                return
            # The job may have added others.
            with sessions() as db:
                call_workers(db, queue)
        except OperationalError as error:
            _log.warning("The database is away, so the sweep will call again: %s", error.orig)
        # Compiled models pile up, one for each size of stock, and only a new process gives the memory back.
        if (used := _megabytes()) > config.worker_memory_mb:
            _log.warning("The worker holds %d MB, and makes way for a fresh one", used)
            stop()

    def stop_with_parent() -> None:
        while os.read(from_parent, 1):
            pass
        stop()

    def stop_on_signals(**_: object) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            # In a thread, because the signal may arrive while this one holds the database's write lock.
            signal.signal(number, lambda *_: threading.Thread(target=stop).start())

    threading.Thread(target=stop_with_parent, name="parent", daemon=True).start()
    if readier:
        readier.start(
            lambda: worker.idle and _megabytes() < config.worker_memory_mb * 2 / 3, lambda: worker.idle
        )
    worker_ready.connect(stop_on_signals, weak=False)
    options = [
        "--pool=solo",
        "--loglevel=WARNING",
        "--without-mingle",
        "--without-gossip",
        "--without-heartbeat",
    ]
    # Celery warns against running as root because of pickled messages; these are JSON.
    warnings.simplefilter("ignore", SecurityWarning)
    # On losing the broker it advises cancelling the task in hand, but a job needs only the database to finish.
    warnings.simplefilter("ignore", CPendingDeprecationWarning)
    app.worker_main(["--quiet", "worker", *options])
