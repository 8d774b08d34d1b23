"""The task that takes one job and sees it to its end."""

import logging
import time
from collections.abc import Callable, Mapping

from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from fullcatch.config import Config
from fullcatch.database import Sessions
from fullcatch.jobs import lifecycle
from fullcatch.jobs._awake import AwakeClock
from fullcatch.jobs.lifecycle import Claim
from fullcatch_core.errors import FullcatchError
from fullcatch_core.progress import Progress
from fullcatch_worker.handlers import HANDLERS, Handler, Store
from fullcatch_worker.heartbeat import Heartbeat, WithdrawnError

# A finished result waits this many seconds for a database that is away.
_PATIENCE = 300
_log = logging.getLogger(__name__)


class Worker:
    """Does one job at a time. `on_stuck` is called, from another thread, when a job will not stop."""

    def __init__(
        self,
        sessions: Sessions,
        config: Config,
        handlers: Mapping[str, Handler] = HANDLERS,
        on_stuck: Callable[[], None] = lambda: None,
    ) -> None:
        self._sessions = sessions
        self._config = config
        self._handlers = handlers
        self._on_stuck = on_stuck
        self._claim: Claim | None = None

    @property
    def idle(self) -> bool:
        return self._claim is None

    def work(self, examples: bool | None = None, crowded: Callable[[], bool] = lambda: False) -> bool:
        """Whether there was a job to do. `examples` is as for `claim_next`, and `crowded` as for `Heartbeat`."""
        with self._sessions() as db:
            self._claim = claim = lifecycle.claim_next(db, examples)
            db.commit()
        if claim is None:
            return False
        try:
            self._do(claim, crowded)
        except WithdrawnError:
            _log.info("Job %s was withdrawn", claim.job_id)
        except OperationalError as error:
            _log.warning("The database is away, so job %s is left to the sweep: %s", claim.job_id, error.orig)
        except FullcatchError as error:
            self._fail(claim, str(error))
        except Exception:
            _log.exception("Job %s failed", claim.job_id)
            self._fail(
                claim,
                "The work stopped on a fault in Fullcatch itself; your data and settings are safe. "
                f"Please report it, with the worker's log for job {claim.job_id}.",
            )
        self._claim = None
        return True

    def release(self) -> None:
        """Put the job in hand, if any, back in the queue."""
        if (claim := self._claim) is not None:
            with self._sessions.begin() as db:
                lifecycle.release(db, claim)

    def _do(self, claim: Claim, crowded: Callable[[], bool]) -> None:
        with Heartbeat(self._sessions, self._config, claim, self._on_stuck, crowded) as heartbeat:
            store = self._handlers[claim.kind](self._sessions, claim, Progress(heartbeat.report))

        def finish(db: Session) -> None:
            if lifecycle.succeed(db, claim):
                store(db)

        self._commit(finish)

    def _fail(self, claim: Claim, reason: str) -> None:
        self._commit(lambda db: lifecycle.fail(db, claim, reason))

    def _commit(self, write: Store) -> None:
        clock = AwakeClock(longest_gap=_PATIENCE / 10)
        while True:
            try:
                with self._sessions.begin() as db:
                    return write(db)
            except OperationalError:
                if clock.seconds() > _PATIENCE:
                    raise
                time.sleep(0.5)
