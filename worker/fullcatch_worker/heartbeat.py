"""Tells the database how a job is going, and the job when it should stop."""

import logging
import threading
from collections.abc import Callable
from typing import Self

from sqlalchemy.exc import SQLAlchemyError

from fullcatch.config import Config
from fullcatch.database import Sessions
from fullcatch.jobs._awake import AwakeClock
from fullcatch.jobs.lifecycle import Claim, beat, fail, others_wait, release
from fullcatch.jobs.tables import EXAMPLE, STARTING
from fullcatch.runs._unfinished import RUN_STEP, show_progress

_INTERVAL = 0.5
_log = logging.getLogger(__name__)


class WithdrawnError(Exception):
    """The job was cancelled, ran out of time, was given to another worker, or gave way."""


class Heartbeat:
    """Beats from its own thread, since compiling can keep a fit silent for many seconds.

    A withdrawn job stops at its next report. If none comes in `lost_after`, `on_stuck` is called.
    An example goes back to the queue as soon as another job waits, or its process is `crowded` by one.
    """

    def __init__(
        self,
        sessions: Sessions,
        config: Config,
        claim: Claim,
        on_stuck: Callable[[], None],
        crowded: Callable[[], bool] = lambda: False,
    ) -> None:
        self._crowded = crowded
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
        clock = AwakeClock(longest_gap=max(self._config.lost_after / 3, 2 * _INTERVAL))
        while not self._withdrawn and not self._stopped.wait(_INTERVAL):
            try:
                self._withdrawn = not self._beat(overdue=clock.seconds() > self._config.time_limit)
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
            if self._claim.kind == EXAMPLE and (self._crowded() or others_wait(db)):
                release(db, self._claim)
            held = beat(db, self._claim, *self._latest)
        if self._claim.kind == RUN_STEP:
            # Apart from the beat, since a transaction that locks two jobs must lock their group first.
            with self._sessions.begin() as db:
                show_progress(db, self._claim.subject_id)
        return held
