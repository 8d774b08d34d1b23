"""A waiting job's place in the queue, by the order of `lifecycle.claim_next`."""

from sqlalchemy import func, select, tuple_
from sqlalchemy.orm import Session

from fullcatch.groups.tables import Group
from fullcatch.jobs.tables import EXAMPLE, Job


def queue_place(db: Session, job: Job) -> int | None:
    """1 for the next to start, and None unless it waits. Work that comes later can still go before it."""
    if job.status != "queued":
        return None
    queued, example = Job.status == "queued", Job.kind == EXAMPLE
    earlier = (Job.group_id == job.group_id) & (tuple_(Job.step, Job.created_at) < (job.step, job.created_at))
    if job.kind == EXAMPLE:
        return 1 + db.scalars(select(func.count()).where(queued, ~example | earlier)).one()
    own = db.scalars(select(func.count()).where(queued, ~example, earlier)).one()
    groups = select(Group.id, func.count()).join(Job).where(queued, ~example)
    groups = groups.group_by(Group.id, Group.served_at).order_by(Group.served_at.nulls_first())
    # Groups take turns, and those that were served longer ago have one more turn before this job's.
    place, turns = 1 + own, own + 1
    for group_id, count in db.execute(groups).all():
        if group_id == job.group_id:
            turns = own
        else:
            place += min(count, turns)
    return place
