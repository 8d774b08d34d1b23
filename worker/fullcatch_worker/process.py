"""The worker process: a Celery worker with the solo pool, which needs no fork and so runs on Windows too."""

import os
import signal
import sys
import threading
import warnings
from typing import NoReturn

from celery.exceptions import SecurityWarning
from celery.signals import worker_ready

from fullcatch.config import Config
from fullcatch.database import connect, sessions_for
from fullcatch.queue import FIT_TASK, celery_app
from fullcatch_worker.tasks import Fitter


def run_worker(config: Config, follow_parent: bool = False) -> None:
    """With `follow_parent`, the worker stops when its standard input closes, however the parent ended."""
    fitter = Fitter(sessions_for(connect(config.database)))
    app = celery_app(config)

    @app.task(name=FIT_TASK)  # type: ignore[untyped-decorator]
    def fit(run_id: str) -> None:
        fitter.fit(run_id)

    def stop() -> NoReturn:
        # A fit's native threads cannot be interrupted, so the process ends without waiting for them.
        try:
            fitter.release()
        finally:
            os._exit(0)

    def stop_with_parent() -> None:
        while os.read(sys.stdin.fileno(), 1):
            pass
        stop()

    def stop_on_signals(**_: object) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            # In a thread, because the signal may arrive while this one holds the database's write lock.
            signal.signal(number, lambda *_: threading.Thread(target=stop).start())

    if follow_parent:
        threading.Thread(target=stop_with_parent, name="parent", daemon=True).start()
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
    app.worker_main(["--quiet", "worker", *options])
