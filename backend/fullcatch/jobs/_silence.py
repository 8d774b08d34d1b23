"""Tells which jobs have lost their workers."""

from datetime import datetime

from sqlalchemy import ColumnElement, false, or_, select
from sqlalchemy.orm import Session

from fullcatch.jobs._awake import AwakeClock
from fullcatch.jobs.tables import Job


class SilenceWatch:
    """A job is lost once its heartbeat has stayed the same for `lost_after` seconds of watching.

    A heartbeat's age proves nothing: the whole machine may have slept, or the worker's clock may be wrong.
    """

    def __init__(self, lost_after: float) -> None:
        self._lost_after = lost_after
        self._clock = AwakeClock(longest_gap=lost_after / 3)
        self._first_seen: dict[tuple[str, datetime | None], float] = {}

    def lost_jobs(self, db: Session) -> ColumnElement[bool]:
        """A condition that ceases to hold for a job that beats again."""
        held = select(Job.id, Job.heartbeat_at).where(Job.status == "running", Job.holder.is_not(None))
        beats = [(job_id, beat) for job_id, beat in db.execute(held)]
        now = self._clock.seconds()
        self._first_seen = {beat: self._first_seen.get(beat, now) for beat in beats}
        lost = [beat for beat, since in self._first_seen.items() if now - since >= self._lost_after]
        return or_(false(), *((Job.id == job_id) & (Job.heartbeat_at == beat) for job_id, beat in lost))
