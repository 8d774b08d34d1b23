"""Finding runs, and reading and storing their results."""

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from fullcatch.accounts.caller import Caller
from fullcatch.errors import ConflictError, NotFoundError
from fullcatch.groups.tables import Role
from fullcatch.record.history import note
from fullcatch.runs.schemas import ModelOut
from fullcatch.runs.tables import Run, RunResult
from fullcatch.stocks.tables import Stock
from fullcatch_core import engine
from fullcatch_core._analyses import analyses_for
from fullcatch_core.contracts._result import Result
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.registry import MODELS
from fullcatch_frontend._dashboard.story import story_of

_LIVE = select(Run).where(Run.deleted_at.is_(None)).order_by(Run.created_at.desc(), Run.id)


def runs(caller: Caller) -> Select[Run]:
    return _LIVE.where(Run.group_id.in_(caller.groups))


def runs_of(stock: Stock) -> Select[Run]:
    return _LIVE.where(Run.stock_id == stock.id)


def latest_of(db: Session, stock_ids: list[str]) -> dict[str, Run]:
    """The newest run of each stock that has one."""
    newest = _LIVE.with_only_columns(Run.id).where(Run.stock_id == Stock.id).limit(1).scalar_subquery()
    ids = db.scalars(select(newest).select_from(Stock).where(Stock.id.in_(stock_ids))).all()
    return {run.stock_id: run for run in db.scalars(select(Run).where(Run.id.in_(ids)))}


def get_run(db: Session, caller: Caller, run_id: str, role: Role = "viewer") -> Run:
    run = db.scalar(runs(caller).where(Run.id == run_id))
    if run is None:
        raise NotFoundError("Run")
    caller.require(role, run.group_id)
    return run


def data_of(run: Run) -> str:
    return f"{run.stock.name}, data version {run.data_version}"


def note_run(db: Session, run: Run, text: str) -> None:
    note(db, run.group_id, text, run.stock_id, run.id)


def store_result(db: Session, run: Run, result: Result, draws: bytes) -> None:
    run.engine, run.converged, run.finding = result.engine, result.converged, story_of(result).lead[0]
    db.add(RunResult(run_id=run.id, result=result.model_dump(mode="json"), draws=draws))


def stored_result(db: Session, run: Run) -> RunResult:
    stored = db.get(RunResult, run.id)
    if stored is None:
        raise ConflictError(
            f'Run "{run.name}"',
            f"it has no result, as its status is {run.status}.",
            "Wait until it has succeeded." if run.active else "Copy it to run it again.",
        )
    return stored


def get_result(db: Session, run: Run) -> Result:
    return Result.model_validate(stored_result(db, run).result)


def models_for(data: StockData | None) -> list[ModelOut]:
    """Every model and, given a stock's data, what keeps each from fitting it."""
    models = []
    for spec in MODELS.values():
        schema = spec.settings.model_json_schema()
        titles = {name: analysis.title for name, analysis in analyses_for(spec.name).items()}
        schema["properties"]["analyses"]["items"] |= {"enum": list(titles), "titles": titles}
        model = ModelOut(name=spec.name, title=spec.title, assumes=spec.assumes, settings_schema=schema)
        try:
            if data is not None:
                model.defaults = engine.prepare(data, {"model": spec.name}).settings.model_dump(mode="json")
        except InputError as error:
            model.obstacle = str(error)
        models.append(model)
    return models
