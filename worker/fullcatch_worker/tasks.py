"""The task that fits a run."""

import logging

from fullcatch.database import Sessions
from fullcatch.runs import lifecycle
from fullcatch.runs.tables import Run
from fullcatch_core import engine
from fullcatch_core.errors import FullcatchError
from fullcatch_core.progress import Progress
from fullcatch_worker.heartbeat import Heartbeat, RunWithdrawnError

_log = logging.getLogger(__name__)


class Fitter:
    """Fits one run at a time."""

    def __init__(self, sessions: Sessions) -> None:
        self._sessions = sessions
        self._claim: lifecycle.Claim | None = None

    def fit(self, run_id: str) -> None:
        with self._sessions.begin() as db:
            self._claim = claim = lifecycle.claim(db, run_id)
        if claim is None:
            return
        try:
            self._fit(claim)
        except RunWithdrawnError:
            _log.info("Run %s was withdrawn", run_id)
        except FullcatchError as error:
            self._fail(claim, str(error))
        except Exception:
            _log.exception("Run %s failed", run_id)
            self._fail(
                claim,
                "The fit stopped on a fault in Fullcatch itself; your data and settings are safe. "
                f"Please report it, with the worker's log for run {run_id}.",
            )

    def release(self) -> None:
        """Put the run in hand, if any, back in the queue."""
        if self._claim is not None:
            with self._sessions.begin() as db:
                lifecycle.release(db, self._claim)

    def _fit(self, claim: lifecycle.Claim) -> None:
        with self._sessions() as db:
            run = db.get_one(Run, claim.run_id)
            data, settings = run.version.data, run.settings
        with Heartbeat(self._sessions, claim) as heartbeat:
            fit = engine.fit(data, settings, Progress(heartbeat.report))
        with self._sessions.begin() as db:
            lifecycle.succeed(db, claim, fit)

    def _fail(self, claim: lifecycle.Claim, reason: str) -> None:
        with self._sessions.begin() as db:
            lifecycle.fail(db, claim.held, reason)
