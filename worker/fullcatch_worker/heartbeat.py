"""Tells the database how a job is going, and the job when it should stop."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Self

from sqlalchemy.exc import SQLAlchemyError

from fullcatch.config import Config
from fullcatch.database import Sessions
from fullcatch.jobs.lifecycle import Claim, beat, fail
from fullcatch.jobs.tables import STARTING

_INTERVAL = 0.5
_log = logging.getLogger(__name__)


class WithdrawnError(Exception):
    """The job was cancelled, ran out of time, or was given to another worker."""


class Heartbeat:
    """Beats from its own thread, since compiling can keep a fit silent for many seconds.

    A withdrawn job stops at its next report. If none comes in `lost_after`, `on_stuck` is called.
    """

    def __init__(
        self, sessions: Sessions, config: Config, claim: Claim, on_stuck: Callable[[], None]
    ) -> None:
        self._sessions = sessions
        self._config = config
        self._claim = claim
        self._on_stuck = on_stuck
        self._latest = (STARTING, 0.0)
        self._withdrawn = False
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._watch, name="heartbeat", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopped.set()
        self._thread.join()

    def report(self, stage: str, fraction: float) -> None:
        if self._withdrawn:
            raise WithdrawnError
        self._latest = (stage, fraction)

    def _watch(self) -> None:
        deadline = time.monotonic() + self._config.time_limit
        while not self._withdrawn and not self._stopped.wait(_INTERVAL):
            try:
                self._withdrawn = not self._beat(overdue=time.monotonic() > deadline)
            except SQLAlchemyError as error:
                _log.warning("Could not record the progress of job %s: %s", self._claim.job_id, error.args[0])
        if not self._stopped.wait(self._config.lost_after):
            self._on_stuck()

    def _beat(self, overdue: bool) -> bool:
        with self._sessions.begin() as db:
            if overdue:
                reason = (
                    f"The work was stopped at this server's time limit of {self._config.time_limit:g} seconds. "
                    "Try fewer draws, years or analyses, or use `fullcatch fit`, which has no limit."
                )
                fail(db, self._claim, reason)
            return beat(db, self._claim, *self._latest)
