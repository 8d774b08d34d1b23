"""The way of a job from queued to ended. Callers commit.

Each move is one conditional UPDATE, so of two processes that try the same move only one makes it. A worker
holds a job by a random name: after a cancellation, or once the job has gone to another, it can write nothing.
A running job with no holder awaits further steps of its subject, and ends with them.
Whatever locks a group as well as its jobs locks the group first.
"""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from sqlalchemy import ColumnElement, Select, case, func, select, update
from sqlalchemy.orm import Session

from fullcatch.config import Config
from fullcatch.database import new_id, now
from fullcatch.groups.service import lock_group
from fullcatch.groups.tables import Group
from fullcatch.jobs.tables import ACTIVE, EXAMPLE, STARTING, WAITING, Job
from fullcatch.queue import Queue

_QUEUED: dict[str, Any] = {"status": "queued", "stage": WAITING, "progress": 0.0, "holder": None}
_SUCCEEDED: dict[str, Any] = {"status": "succeeded", "stage": "Done", "progress": 1.0}
_KEPT_DYING = (
    "The worker stopped each time that it tried this, or could no longer reach the database. "
    "The server's log may say why. If it was for lack of memory, try fewer draws or years, or a larger machine."
)


@dataclass(frozen=True)
class Claim:
    """A worker's hold on a job."""

    job_id: str
    kind: str
    subject_id: str
    step: int
    group_id: str
    holder: str | None

    @classmethod
    def on(cls, job: Job, holder: str | None) -> "Claim":
        return cls(job.id, job.kind, job.subject_id, job.step, job.group_id, holder)

    @property
    def held(self) -> ColumnElement[bool]:
        return (Job.id == self.job_id) & (Job.status == "running") & (Job.holder == self.holder)


def _move(db: Session, condition: ColumnElement[bool], **values: Any) -> bool:
    return bool(db.scalars(update(Job).where(condition).values(**values).returning(Job.id)).all())


def _awaiting(subject_id: str) -> ColumnElement[bool]:
    return (Job.subject_id == subject_id) & (Job.status == "running") & Job.holder.is_(None)


def _next_group(db: Session, among: ColumnElement[bool]) -> str | None:
    """Of the groups that wait, the one with the fewest jobs running, and then the one served longest ago."""
    running, queued = func.count(Job.holder), func.count(case((Job.status == "queued", 1)))
    query = select(Group.id).join(Job).where(Job.status.in_(ACTIVE), among)
    query = query.group_by(Group.id, Group.served_at)
    return db.scalar(query.having(queued > 0).order_by(running, Group.served_at.nulls_first()).limit(1))


def others_wait(db: Session) -> bool:
    """Whether any job but an example's is queued."""
    return db.scalar(select(Job.id).where(Job.status == "queued", Job.kind != EXAMPLE).limit(1)) is not None


def claim_next(db: Session, examples: bool | None = None) -> Claim | None:
    """Take the job whose turn it is. In a group low steps go first, so no fit waits for a long analysis.

    Examples come last. With `examples` true it takes only those, and with false none.
    """
    if examples is None:
        return claim_next(db, False) or claim_next(db, True)
    among = Job.kind == EXAMPLE if examples else Job.kind != EXAMPLE
    while group_id := _next_group(db, among):
        db.execute(update(Group).where(Group.id == group_id).values(served_at=now()))
        waiting = select(Job).where(Job.status == "queued", Job.group_id == group_id, among)
        job = db.scalar(waiting.order_by(Job.step, Job.created_at).limit(1))
        holder = new_id()
        if job and _move(
            db,
            (Job.id == job.id) & (Job.status == "queued"),
            status="running",
            stage=STARTING,
            holder=holder,
            attempts=Job.attempts + 1,
            started_at=now(),
            heartbeat_at=now(),
        ):
            return Claim.on(job, holder)
        db.rollback()
    return None


def beat(db: Session, claim: Claim, stage: str, progress: float) -> bool:
    """Record progress. False means that the job is no longer this worker's."""
    return _move(db, claim.held, stage=stage, progress=progress, heartbeat_at=now())


def succeed(db: Session, claim: Claim) -> bool:
    """Whether the job was still held. If so, store its result before committing."""
    lock_group(db, claim.group_id)
    return _move(db, claim.held, finished_at=now(), **_SUCCEEDED)


def await_steps(db: Session, claim: Claim) -> None:
    """For a store: its job goes on, with no worker, until the subject's further steps end."""
    _move(db, Job.id == claim.job_id, status="running", holder=None, heartbeat_at=None, finished_at=None)


def report_for_steps(db: Session, subject_id: str, stage: str, progress: float) -> None:
    _move(db, _awaiting(subject_id), stage=stage, progress=progress)


def succeed_for_steps(db: Session, subject_id: str) -> None:
    """For the store of the subject's last step."""
    _move(db, _awaiting(subject_id), finished_at=now(), **_SUCCEEDED)


def fail(db: Session, claim: Claim, reason: str) -> None:
    """The subject's other steps are cancelled, as they can no longer add up to an answer."""
    lock_group(db, claim.group_id)
    failed = {"status": "failed", "stage": "Failed", "error": reason, "finished_at": now()}
    if _move(db, claim.held, **failed):
        _move(db, _awaiting(claim.subject_id), **failed)
        cancel(db, [claim.subject_id])


def release(db: Session, claim: Claim) -> None:
    """Hand back a job whose worker is stopping. That attempt does not count against it."""
    _move(db, claim.held, attempts=Job.attempts - 1, **_QUEUED)


def cancel(db: Session, subject_ids: list[str] | Select[str]) -> bool:
    """Whether any of these subjects had a job that had not ended."""
    which = Job.subject_id.in_(subject_ids) & Job.status.in_(ACTIVE)
    return _move(db, which, status="cancelled", stage="Cancelled", finished_at=now())


def recover(db: Session, config: Config, lost: ColumnElement[bool] | None = None) -> None:
    """Queue again the jobs whose worker died, and fail those that have had all their attempts. It commits.

    `lost` says which they are; by default, those with an old heartbeat.
    """
    old = Job.heartbeat_at < now() - timedelta(seconds=config.lost_after)
    silent = (Job.status == "running") & (old if lost is None else lost)
    for job in db.scalars(select(Job).where(silent)).all():
        claim = Claim.on(job, job.holder)
        if job.attempts >= config.max_attempts:
            fail(db, claim, _KEPT_DYING)
        else:
            _move(db, claim.held & silent, **_QUEUED)
        db.commit()


def call_workers(db: Session, queue: Queue) -> None:
    """Give the broker a message for every queued job that lacks one."""
    queued = db.scalars(select(func.count()).where(Job.status == "queued")).one()
    if queued and (depth := queue.depth()) is not None and depth < queued:
        queue.send(queued - depth)
