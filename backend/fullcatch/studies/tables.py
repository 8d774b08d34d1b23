from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from fullcatch.database import Created, Id, Table
from fullcatch.runs.tables import Run

# The kinds of job: one for each batch of trials, and one that is added when they have all ended.
BATCH, REPORT = "study-batch", "study-report"
# Low steps go first, so a group's fits and analyses pass its studies.
FIRST_STEP = 1001


class Study(Table):
    """One that is about a run is hidden while that run is deleted. `batch` is the number of trials in a job."""

    __tablename__ = "studies"
    __table_args__ = (Index(None, "group_id", "created_at"),)

    id: Mapped[Id]
    group_id: Mapped[str] = mapped_column(ForeignKey("groups.id"))
    run_id: Mapped[str | None] = mapped_column(ForeignKey("runs.id"), index=True)
    name: Mapped[str]
    replicates: Mapped[int]
    seed: Mapped[int]
    batch: Mapped[int]
    engine: Mapped[str]
    finding: Mapped[str | None]
    report: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)
    created_at: Mapped[Created]
    deleted_at: Mapped[datetime | None]

    run: Mapped[Run | None] = relationship()


class BatchOutput(Table):
    """Kept only until the report is made."""

    __tablename__ = "study_outputs"

    study_id: Mapped[str] = mapped_column(ForeignKey("studies.id"), primary_key=True)
    step: Mapped[int] = mapped_column(primary_key=True)
    output: Mapped[dict[str, Any]]
