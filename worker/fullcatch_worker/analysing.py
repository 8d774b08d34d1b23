"""The jobs of an analysis: its steps, in any order and on any worker, and then its answer."""

from collections.abc import Callable

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from fullcatch.analyses.service import analyses_of, plan_for, stored_fit
from fullcatch.analyses.tables import ANSWER, Analysis, StepOutput
from fullcatch.database import Sessions
from fullcatch.jobs.lifecycle import Claim
from fullcatch.jobs.service import add_jobs, jobs_of, standing
from fullcatch.jobs.tables import Job
from fullcatch.runs.tables import Run
from fullcatch_core._plans import Plan
from fullcatch_core.contracts._result import Fit
from fullcatch_core.progress import Progress


def _load(db: Session, claim: Claim) -> tuple[Plan, Fit]:
    analysis = db.get_one(Analysis, claim.subject_id)
    run = db.get_one(Run, analysis.run_id)
    fit = stored_fit(db, run)
    # It may read the answers that stood when it was asked for, which are the same for each of its steps.
    answered = analyses_of(run).join(Job, (Job.subject_id == Analysis.id) & (Job.kind == ANSWER))
    earlier = answered.where(Job.status == "succeeded", Job.finished_at <= analysis.created_at)
    answers = db.execute(earlier.with_only_columns(Analysis.name, Analysis.answer)).all()
    fit.result.analyses |= dict(reversed(answers))
    return plan_for(run, analysis.name, analysis.options), fit


def run_step(sessions: Sessions, claim: Claim, progress: Progress) -> Callable[[Session], None]:
    with sessions() as db:
        plan, fit = _load(db, claim)
    output = plan.run_step(claim.step - 1, fit, progress)

    def store(db: Session) -> None:
        db.add(StepOutput(analysis_id=claim.subject_id, step=claim.step, output=output))
        if standing(jobs_of(db, claim.subject_id)).status == "succeeded":
            add_jobs(db, ANSWER, claim.subject_id, claim.group_id)

    return store


def make_answer(sessions: Sessions, claim: Claim, progress: Progress) -> Callable[[Session], None]:
    own = StepOutput.analysis_id == claim.subject_id
    with sessions() as db:
        plan, fit = _load(db, claim)
        outputs = list(db.scalars(select(StepOutput.output).where(own).order_by(StepOutput.step)))
    answer = plan.combine(fit, outputs)

    def store(db: Session) -> None:
        db.get_one(Analysis, claim.subject_id).answer = answer
        db.execute(delete(StepOutput).where(own))

    return store
