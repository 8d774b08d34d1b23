"""Where a job stands in the queue, by the order in which `claims` hands jobs out."""

from collections import defaultdict

from sqlalchemy import select
from sqlalchemy.orm import Session

from fullcatch.groups.tables import Group
from fullcatch.jobs.tables import EXAMPLE, Job

_KEPT = "queue places"


def queue_place(db: Session, job: Job) -> int | None:
    """1 for the next to start, and None unless it waits. Work that comes later can still go before it."""
    if job.status != "queued":
        return None
    # A list asks for every run's place, so the queue is read once in a transaction.
    transaction, places = db.info.get(_KEPT, (None, {}))
    if transaction is not db.get_transaction() or job.id not in places:
        places = _places(db)
        db.info[_KEPT] = db.get_transaction(), places
    place: int | None = places.get(job.id)
    return place


def _places(db: Session) -> dict[str, int]:
    """Groups take turns, beginning with the one that was served longest ago. Examples come last."""
    waiting = select(Job.id, Job.group_id, Job.kind).join(Group).where(Job.status == "queued")
    order = Group.served_at.nulls_first(), Job.group_id, Job.step, Job.created_at
    taken: dict[tuple[bool, str], int] = defaultdict(int)
    turns = {}
    for job_id, group_id, kind in db.execute(waiting.order_by(*order)).all():
        turns[job_id] = kind == EXAMPLE, taken[kind == EXAMPLE, group_id]
        taken[kind == EXAMPLE, group_id] += 1
    return {job_id: place for place, job_id in enumerate(sorted(turns, key=turns.__getitem__), 1)}
