from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, Index, String, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from fullcatch.database import Created, Id, Table

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
ACTIVE: tuple[Status, ...] = ("queued", "running")
WAITING, STARTING = "Waiting for a worker", "Starting"
# The kind of job that fits an example stock. Nobody asked for it, so it gives way to all others.
EXAMPLE = "example"


class Job(Table):
    """One step of the work on a subject, such as a run. Its kind names the worker's handler."""

    __tablename__ = "jobs"
    __table_args__ = (
        UniqueConstraint("subject_id", "kind", "step"),
        Index(None, "status", "group_id", "step", "created_at"),
    )

    id: Mapped[Id]
    kind: Mapped[str]
    subject_id: Mapped[str] = mapped_column(String(32))
    step: Mapped[int] = mapped_column(default=0)
    group_id: Mapped[str] = mapped_column(ForeignKey("groups.id"))

    status: Mapped[Status] = mapped_column(String(16), default="queued")
    stage: Mapped[str] = mapped_column(default=WAITING)
    progress: Mapped[float] = mapped_column(default=0.0)
    error: Mapped[str | None]

    attempts: Mapped[int] = mapped_column(default=0)
    holder: Mapped[str | None] = mapped_column(String(32))
    created_at: Mapped[Created]
    started_at: Mapped[datetime | None]
    heartbeat_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]
