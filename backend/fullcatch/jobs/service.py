"""Adding jobs, and reading how a subject's jobs stand. Callers commit, and then send to the queue."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from fullcatch.config import Config
from fullcatch.errors import TooManyError
from fullcatch.groups.service import lock_group
from fullcatch.jobs.tables import ACTIVE, EXAMPLE, STARTING, WAITING, Job, Status


def check_room(db: Session, config: Config, group_id: str) -> None:
    """Refuse if the group's queue is full. The room is held until the transaction ends."""
    lock_group(db, group_id)
    subjects = select(func.count(Job.subject_id.distinct())).where(
        Job.status.in_(ACTIVE), Job.group_id == group_id, Job.kind != EXAMPLE
    )
    if db.scalars(subjects).one() >= config.max_queued:
        cause = f"your group has {config.max_queued:,} runs and analyses waiting, counting studies. That is the limit."
        raise TooManyError("Queue", cause, "Wait for some to end, or cancel some.")


def add_jobs(
    db: Session, kind: str, subject_id: str, group_id: str, steps: Iterable[int] = (0,)
) -> list[Job]:
    jobs = [Job(kind=kind, subject_id=subject_id, group_id=group_id, step=step) for step in steps]
    db.add_all(jobs)
    db.flush()
    return jobs


def jobs_of(db: Session, subject_id: str) -> Sequence[Job]:
    return db.scalars(select(Job).where(Job.subject_id == subject_id).order_by(Job.step, Job.kind)).all()


@dataclass(frozen=True)
class Standing:
    status: Status
    stage: str
    progress: float
    error: str | None = None


def standing(jobs: Sequence[Job]) -> Standing:
    """A subject's steps as one piece of work.

    A handler's store can ask whether its step was the last: the jobs of a group end one at a time, so exactly
    one of them sees "succeeded".
    """
    progress = sum(job.progress for job in jobs) / len(jobs)
    for status in ("failed", "cancelled"):
        if ended := next((job for job in jobs if job.status == status), None):
            return Standing(ended.status, ended.stage, progress, ended.error)
    done = sum(job.status == "succeeded" for job in jobs)
    if done == len(jobs):
        return Standing("succeeded", "Done", 1.0)
    stage = next((job.stage for job in jobs if job.status == "running"), None)
    if stage is None and not done:
        return Standing("queued", WAITING, progress)
    if done and stage == STARTING:
        stage = "Working"
    count = f" ({done} of {len(jobs)} steps done)" if len(jobs) > 1 else ""
    return Standing("running", (stage or WAITING) + count, progress)
