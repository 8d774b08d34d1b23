"""A run whose model is fitted, while the analyses in its settings go on as further jobs of the run.

The fit's own job stays "running", held by no worker, and stands for them all. Callers commit.
"""

from typing import Any

from sqlalchemy import ForeignKey, delete, func, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from fullcatch.database import Table
from fullcatch.jobs.lifecycle import report_for_steps
from fullcatch.jobs.tables import ACTIVE, Job
from fullcatch.runs.tables import Run

# The kinds of job: one for each step of an analysis, and one that adds its answer to the result.
RUN_STEP, RUN_ANSWER = "run-step", "run-answer"
# On the progress bar, the fit and its comparison count as this many steps.
_FIT_WEIGHT = 2.5


class UnfinishedResult(Table):
    """`result` holds the answers so far. `steps` counts those of all the analyses."""

    __tablename__ = "unfinished_results"

    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"), primary_key=True)
    steps: Mapped[int]
    result: Mapped[dict[str, Any]]
    draws: Mapped[bytes]


class RunStepOutput(Table):
    __tablename__ = "run_step_outputs"

    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"), primary_key=True)
    step: Mapped[int] = mapped_column(primary_key=True)
    output: Mapped[dict[str, Any]]


def progress_of(steps: int, done: float = 0) -> float:
    """Of a fitted run with `done` of its analyses' steps behind it."""
    return (_FIT_WEIGHT + done) / (_FIT_WEIGHT + steps)


def show_progress(db: Session, run_id: str) -> None:
    """Sum the steps up as the run's stage and progress."""
    steps = db.scalar(select(UnfinishedResult.steps).where(UnfinishedResult.run_id == run_id))
    if steps is None:
        return
    own = (Job.subject_id == run_id) & (Job.kind == RUN_STEP)
    done = db.scalar(select(func.count()).where(own, Job.status == "succeeded"))
    share = db.scalar(select(func.sum(Job.progress)).where(own)) or 0
    stage = db.scalar(select(Job.stage).where(own, Job.status == "running").order_by(Job.step).limit(1))
    words = f"{stage or 'Analyses'} ({done} of {steps} steps done)"
    report_for_steps(db, run_id, words, progress_of(steps, share))


def forget(db: Session, run_id: str) -> None:
    for table in (RunStepOutput, UnfinishedResult):
        db.execute(delete(table).where(table.run_id == run_id))


def forget_abandoned(db: Session) -> None:
    """Drop what is kept for runs that failed or were cancelled."""
    ended = select(UnfinishedResult.run_id).join(Run).join(Job).where(Job.status.not_in(ACTIVE))
    for run_id in db.scalars(ended).all():
        forget(db, run_id)
