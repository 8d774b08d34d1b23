from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from fullcatch.database import Created, Id, Table

# The kinds of job: one for each step, and one that is added when they have all ended.
STEP, ANSWER = "analysis-step", "analysis-answer"


class Analysis(Table):
    """It stands beside its run, whose own result never changes."""

    __tablename__ = "analyses"

    id: Mapped[Id]
    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"), index=True)
    name: Mapped[str]
    options: Mapped[dict[str, Any]]
    answer: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)
    created_at: Mapped[Created]


class StepOutput(Table):
    """Kept only until the answer is made."""

    __tablename__ = "analysis_outputs"

    analysis_id: Mapped[str] = mapped_column(ForeignKey("analyses.id"), primary_key=True)
    step: Mapped[int] = mapped_column(primary_key=True)
    output: Mapped[dict[str, Any]]
