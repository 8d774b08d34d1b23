"""Adding analyses to a run, and reading them."""

from dataclasses import asdict
from functools import cache
from typing import Any

from sqlalchemy import Select, delete, select
from sqlalchemy.orm import Session

from fullcatch._agreed.current import agreed_points, with_agreed_points
from fullcatch.analyses.schemas import AnalysisOut, AnalysisRequest, Offer
from fullcatch.analyses.tables import STEP, Analysis, StepOutput
from fullcatch.config import Config
from fullcatch.errors import NotFoundError
from fullcatch.jobs.service import add_jobs, check_room, jobs_of, standing
from fullcatch.jobs.tables import Job
from fullcatch.queue import Queue
from fullcatch.runs._later_units import later_units
from fullcatch.runs.service import get_result, note_run, stored_result
from fullcatch.runs.tables import Run
from fullcatch.schemes.service import get_scheme
from fullcatch_core import engine
from fullcatch_core._analyses import analyses_for
from fullcatch_core._plans import Plan, plan_analysis
from fullcatch_core.contracts._analysis import Json
from fullcatch_core.contracts._result import Fit, Result
from fullcatch_core.draws import unpack_draws
from fullcatch_core.models.registry import MODELS


def analyses_of(run: Run) -> Select[Analysis]:
    return select(Analysis).where(Analysis.run_id == run.id).order_by(Analysis.created_at.desc(), Analysis.id)


def get_analysis(db: Session, run: Run, analysis_id: str) -> Analysis:
    analysis = db.scalar(analyses_of(run).where(Analysis.id == analysis_id))
    if analysis is None:
        raise NotFoundError("Analysis")
    return analysis


def described(db: Session, analysis: Analysis) -> AnalysisOut:
    stored = {field: getattr(analysis, field) for field in ("id", "run_id", "name", "options", "created_at")}
    return AnalysisOut(**stored, **asdict(standing(jobs_of(db, analysis.id))))


@cache
def _schema_of(model: str, name: str) -> dict[str, Any]:
    spec = analyses_for(model)[name]
    return spec.narrow(spec.options.model_json_schema(), MODELS[model])


def offers(db: Session, run: Run) -> list[Offer]:
    latest = {analysis.name: analysis for analysis in reversed(db.scalars(analyses_of(run)).all())}
    return [
        Offer(
            name=name,
            title=spec.title,
            question=spec.question,
            diagnostic=bool(spec.remedy),
            options_schema=_schema_of(run.model, name),
            latest=described(db, latest[name]) if name in latest else None,
        )
        for name, spec in analyses_for(run.model).items()
    ]


def plan_for(run: Run, name: str, options: Json) -> Plan:
    data = run.version.data
    return plan_analysis(data, engine.prepare(data, run.settings), name, options)


def submit(db: Session, queue: Queue, config: Config, run: Run, request: AnalysisRequest) -> Analysis:
    stored_result(db, run)
    schemes = [get_scheme(db, run.stock, scheme_id) for scheme_id in request.scheme_ids]
    named = (
        {"schemes": [{"name": scheme.name, "bounds": scheme.bounds} for scheme in schemes]} if schemes else {}
    )
    options = with_agreed_points(db, run.stock_id, run.model, request.name, request.options | named)
    plan = plan_for(run, request.name, options)

    check_room(db, config, run.group_id)
    _forget_abandoned(db, run, request.name)
    analysis = Analysis(run_id=run.id, name=request.name, options=plan.options.model_dump(mode="json"))
    db.add(analysis)
    db.flush()
    # From 1, so that a waiting fit, whose step is 0, goes first.
    add_jobs(db, STEP, analysis.id, run.group_id, range(1, len(plan.steps) + 1))
    note_run(db, run, f"added “{plan.spec.title}” to the run “{run.name}”")
    db.commit()
    queue.send(len(plan.steps))
    return analysis


def _forget_abandoned(db: Session, run: Run, name: str) -> None:
    """The outputs of a cancelled or failed analysis are kept only until another of its name is asked for."""
    earlier = select(Analysis.id).where(Analysis.run_id == run.id, Analysis.name == name)
    ended = select(Job.subject_id).where(Job.subject_id.in_(earlier), Job.status.in_(("cancelled", "failed")))
    db.execute(delete(StepOutput).where(StepOutput.analysis_id.in_(ended)))


def answer_so_far(db: Session, run: Run, analysis: Analysis) -> Json | None:
    """Its answer or, if it is one that fills in, an answer from the steps that have ended."""
    spec = analyses_for(run.model).get(analysis.name)
    if analysis.answer or spec is None or not spec.fills_in:
        return analysis.answer
    own = select(StepOutput.output).where(StepOutput.analysis_id == analysis.id)
    outputs = list(db.scalars(own.order_by(StepOutput.step)))
    if not outputs:
        # The answer may have taken their place meanwhile.
        db.refresh(analysis, ["answer"])
        return analysis.answer
    return plan_for(run, analysis.name, analysis.options).combine(Fit(get_result(db, run), {}), outputs)


def full_result(db: Session, run: Run) -> Result:
    """The run's result with the newest finished analysis of each name, the agreed points, and later units."""
    result = get_result(db, run)
    result.agreed_points = agreed_points(db, run.stock_id)
    answers = db.execute(analyses_of(run).with_only_columns(Analysis.name, Analysis.answer)).all()
    result.analyses |= {name: answer for name, answer in reversed(answers) if answer}
    return later_units(db, run).applied_to(result)


def stored_fit(db: Session, run: Run, result: Result | None = None) -> Fit:
    return Fit(result or get_result(db, run), unpack_draws(stored_result(db, run).draws))
