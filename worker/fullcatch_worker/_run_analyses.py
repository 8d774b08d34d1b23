"""The jobs of a run whose settings name analyses. They end in the result that `engine.fit` gives.

Each analysis may read the answers before it, so they follow one another, and the steps of each spread over
the workers. Steps are numbered from 1 through all the analyses, so that a waiting fit goes first.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from fullcatch.database import Sessions
from fullcatch.jobs.lifecycle import Claim, await_steps, succeed_for_steps
from fullcatch.jobs.service import add_jobs, jobs_of
from fullcatch.runs import _unfinished as unfinished
from fullcatch.runs._unfinished import RUN_ANSWER, RUN_STEP, RunStepOutput, UnfinishedResult
from fullcatch.runs.service import store_result
from fullcatch.runs.tables import Run
from fullcatch_core import engine
from fullcatch_core._plans import Plan, prepare_with_plans
from fullcatch_core.contracts._result import Fit, Result
from fullcatch_core.data.series import StockData
from fullcatch_core.draws import pack_draws, unpack_draws
from fullcatch_core.errors import FitError
from fullcatch_core.progress import Progress

Store = Callable[[Session], None]


@dataclass(frozen=True)
class Analyses:
    """`settings` are the two that name them. `steps` has, for each plan, the numbers of its jobs."""

    settings: dict[str, Any]
    plans: list[Plan]
    steps: list[range]

    @classmethod
    def of(cls, data: StockData, settings: dict[str, Any]) -> "Analyses":
        problem, plans = prepare_with_plans(data, settings)
        steps, first = [], 1
        for plan in plans:
            steps.append(range(first, first + len(plan.steps)))
            first += len(plan.steps)
        named = problem.settings.model_dump(mode="json", include={"analyses", "analysis_options"})
        return cls(named, plans, steps)

    @property
    def step_count(self) -> int:
        return sum(map(len, self.steps))

    def start(self, db: Session, claim: Claim, number: int) -> None:
        """Queue the analysis at this place in the order."""
        if steps := self.steps[number]:
            add_jobs(db, RUN_STEP, claim.subject_id, claim.group_id, steps)
        else:
            add_jobs(db, RUN_ANSWER, claim.subject_id, claim.group_id, [number])
        unfinished.show_progress(db, claim.subject_id)


def fit_before_analyses(
    data: StockData, settings: dict[str, Any], analyses: Analyses, claim: Claim, progress: Progress
) -> Store:
    alone: dict[str, Any] = settings | {"analyses": [], "analysis_options": {}}
    part = progress.part(0, unfinished.progress_of(analyses.step_count))
    # The engine's last word is that it is done, which the run is not.
    fit = engine.fit(data, alone, Progress(lambda stage, done: part(stage if done < 1 else "Analyses", done)))
    fit.result.settings |= analyses.settings
    result, draws = fit.result.model_dump(mode="json"), pack_draws(fit.draws)

    def store(db: Session) -> None:
        db.add(
            UnfinishedResult(run_id=claim.subject_id, steps=analyses.step_count, result=result, draws=draws)
        )
        await_steps(db, claim)
        analyses.start(db, claim, 0)

    return store


def _load(db: Session, claim: Claim) -> tuple[Analyses, Fit, bytes]:
    """The draws come as arrays, and as they are stored."""
    run, kept = db.get_one(Run, claim.subject_id), db.get_one(UnfinishedResult, claim.subject_id)
    analyses = Analyses.of(run.version.data, run.settings)
    return analyses, Fit(Result.model_validate(kept.result), unpack_draws(kept.draws)), kept.draws


def do_step(sessions: Sessions, claim: Claim, progress: Progress) -> Store:
    with sessions() as db:
        analyses, fit, _ = _load(db, claim)
    number = next(i for i, steps in enumerate(analyses.steps) if claim.step in steps)
    plan, place = analyses.plans[number], analyses.steps[number].index(claim.step)
    output: dict[str, Any]
    try:
        output = {"output": plan.run_step(place, fit, progress.part(0, 1, f"{plan.spec.title}: "))}
    except FitError as error:
        output = {"error": str(error)}

    def store(db: Session) -> None:
        db.add(RunStepOutput(run_id=claim.subject_id, step=claim.step, output=output))
        if all(job.status == "succeeded" for job in jobs_of(db, claim.subject_id) if job.kind == RUN_STEP):
            add_jobs(db, RUN_ANSWER, claim.subject_id, claim.group_id, [number])
        unfinished.show_progress(db, claim.subject_id)

    return store


def add_answer(sessions: Sessions, claim: Claim, progress: Progress) -> Store:
    """The job's step is the analysis's place in the order."""
    with sessions() as db:
        analyses, fit, draws = _load(db, claim)
        query = select(RunStepOutput.output).where(RunStepOutput.run_id == claim.subject_id)
        own = query.where(RunStepOutput.step.in_(analyses.steps[claim.step])).order_by(RunStepOutput.step)
        outputs = list(db.scalars(own))
    plan = analyses.plans[claim.step]
    plan.add_to(fit.result, lambda: _combine(plan, fit, outputs))

    def store(db: Session) -> None:
        if claim.step + 1 < len(analyses.plans):
            db.get_one(UnfinishedResult, claim.subject_id).result = fit.result.model_dump(mode="json")
            analyses.start(db, claim, claim.step + 1)
        else:
            store_result(db, db.get_one(Run, claim.subject_id), fit.result, draws)
            unfinished.forget(db, claim.subject_id)
            succeed_for_steps(db, claim.subject_id)

    return store


def _combine(plan: Plan, fit: Fit, outputs: list[dict[str, Any]]) -> dict[str, Any]:
    for failed in (one for one in outputs if "error" in one):
        raise FitError(failed["error"])
    return plan.combine(fit, [one["output"] for one in outputs])
