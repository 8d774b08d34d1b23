"""The steps of a run from queued to ended.

Each step is one conditional UPDATE, so of two processes that try the same step only one takes it. A worker
holds a run by its attempt number: after a cancellation, or once the run has gone to another, it can write
nothing. So a task that is delivered twice does no harm.
"""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from sqlalchemy import ColumnElement, exists, or_, select, update
from sqlalchemy.orm import Session

from fullcatch.config import Config
from fullcatch.database import now
from fullcatch.queue import Queue
from fullcatch.runs.tables import ACTIVE, Run, RunResult
from fullcatch_core import __version__
from fullcatch_core.draws import pack_draws
from fullcatch_core.models.result import Fit

_WAITING: dict[str, Any] = {
    "status": "queued",
    "stage": "Waiting for a worker",
    "progress": 0.0,
    "sent_at": None,
}


@dataclass(frozen=True)
class Claim:
    run_id: str
    attempt: int

    @property
    def held(self) -> ColumnElement[bool]:
        return (Run.id == self.run_id) & (Run.status == "running") & (Run.attempts == self.attempt)


def _step(db: Session, condition: ColumnElement[bool], **values: Any) -> bool:
    return bool(db.scalars(update(Run).where(condition).values(**values).returning(Run.id)).all())


def dispatch(db: Session, queue: Queue, run_id: str) -> None:
    """Send a committed run to the broker."""
    if queue.send(run_id):
        _step(db, Run.id == run_id, sent_at=now())
        db.commit()


def claim(db: Session, run_id: str) -> Claim | None:
    start = update(Run).where(Run.id == run_id, Run.status == "queued")
    start = start.values(
        status="running",
        stage="Starting",
        attempts=Run.attempts + 1,
        engine=__version__,
        started_at=now(),
        heartbeat_at=now(),
    )
    attempt = db.scalar(start.returning(Run.attempts))
    return None if attempt is None else Claim(run_id, attempt)


def beat(db: Session, claim: Claim, stage: str, progress: float) -> bool:
    """Record progress. False means that the run is no longer this worker's."""
    return _step(db, claim.held, stage=stage, progress=progress, heartbeat_at=now())


def succeed(db: Session, claim: Claim, fit: Fit) -> None:
    result = fit.result
    stored = RunResult(
        run_id=claim.run_id, result=result.model_dump(mode="json"), draws=pack_draws(fit.draws)
    )
    outcome = {"converged": result.converged, "finding": result.findings[0], "finished_at": now()}
    if _step(db, claim.held, status="succeeded", stage="Done", progress=1.0, **outcome):
        db.add(stored)


def fail(db: Session, which: ColumnElement[bool], reason: str) -> None:
    _step(db, which, status="failed", stage="Failed", error=reason, finished_at=now())


def release(db: Session, claim: Claim) -> None:
    """Hand back a run whose worker is stopping. That attempt does not count against it."""
    _step(db, claim.held, attempts=Run.attempts - 1, **_WAITING)


def cancel(db: Session, which: ColumnElement[bool]) -> bool:
    return _step(db, which & Run.status.in_(ACTIVE), status="cancelled", stage="Cancelled", finished_at=now())


def sweep(db: Session, queue: Queue, config: Config) -> None:
    """Queue again the runs whose worker died or whose message was lost."""
    cutoff = now() - timedelta(seconds=config.lost_after)
    silent = (Run.status == "running") & (Run.heartbeat_at < cutoff)
    fail(
        db,
        silent & (Run.attempts >= config.max_attempts),
        "The worker stopped each time that it tried this run, most likely for lack of memory. "
        "Try fewer draws or years, or a machine with more memory.",
    )
    _step(db, silent, **_WAITING)
    db.commit()

    # While workers are busy, an old message may simply be waiting its turn.
    busy = db.scalar(select(exists().where(Run.status == "running")))
    unsent = Run.sent_at.is_(None) if busy else or_(Run.sent_at.is_(None), Run.sent_at < cutoff)
    for run_id in db.scalars(
        select(Run.id).where(Run.status == "queued", unsent).order_by(Run.created_at)
    ).all():
        dispatch(db, queue, run_id)
