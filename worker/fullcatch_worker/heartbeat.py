"""Tells the database how a fit is going, and the fit when it should stop."""

import logging
import threading
from typing import Self

from sqlalchemy.exc import SQLAlchemyError

from fullcatch.database import Sessions
from fullcatch.runs.lifecycle import Claim, beat

_INTERVAL = 0.5
_log = logging.getLogger(__name__)


class RunWithdrawnError(Exception):
    """The run was cancelled, or given to another worker."""


class Heartbeat:
    """Beats from its own thread, since compiling can keep a fit silent for many seconds."""

    def __init__(self, sessions: Sessions, claim: Claim) -> None:
        self._sessions = sessions
        self._claim = claim
        self._latest = ("Starting", 0.0)
        self._withdrawn = False
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._beat, name="heartbeat", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopped.set()
        self._thread.join()

    def report(self, stage: str, fraction: float) -> None:
        if self._withdrawn:
            raise RunWithdrawnError
        self._latest = (stage, fraction)

    def _beat(self) -> None:
        while not self._withdrawn and not self._stopped.wait(_INTERVAL):
            try:
                with self._sessions.begin() as db:
                    self._withdrawn = not beat(db, self._claim, *self._latest)
            except SQLAlchemyError:
                _log.warning("Could not record the progress of run %s", self._claim.run_id, exc_info=True)
