"""Finding, checking and submitting runs."""

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from fullcatch.errors import ConflictError, NotFoundError
from fullcatch.queue import Queue
from fullcatch.runs.lifecycle import dispatch
from fullcatch.runs.schemas import ModelOut, Prepared, RunRequest
from fullcatch.runs.tables import Run, RunResult
from fullcatch.schemes.service import get_scheme
from fullcatch.stocks.service import get_stock, get_version
from fullcatch.stocks.tables import DataVersion, Stock
from fullcatch_core import engine
from fullcatch_core.analysis.registry import analyses_for
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.registry import MODELS
from fullcatch_core.models.result import Result
from fullcatch_core.models.settings import Settings


def runs(stock_id: str | None = None) -> Select[Run]:
    query = select(Run).join(Run.stock).where(Run.deleted_at.is_(None), Stock.deleted_at.is_(None))
    if stock_id is not None:
        query = query.where(Run.stock_id == stock_id)
    return query.order_by(Run.created_at.desc(), Run.id)


def get_run(db: Session, run_id: str) -> Run:
    run = db.scalar(runs().where(Run.id == run_id))
    if run is None:
        raise NotFoundError("Run")
    return run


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


def resolve(db: Session, request: RunRequest) -> tuple[DataVersion, Settings]:
    """The data and the settings that a request names."""
    stock = get_stock(db, request.stock_id)
    raw = request.settings
    if request.scheme_id and isinstance(raw, dict):
        if raw.get("bounds"):
            raise InputError("Request", "it has both bounds and a scheme.", "Give one of the two.")
        raw = raw | {"bounds": get_scheme(db, stock, request.scheme_id).bounds}
    return get_version(db, stock, request.data_version), engine.parse_settings(raw)


def check(db: Session, request: RunRequest) -> Prepared:
    version, settings = resolve(db, request)
    problem = engine.prepare(version.data, settings)
    return Prepared(
        settings=problem.settings.model_dump(mode="json"), warnings=problem.warnings, notes=problem.notes
    )


def add_run(db: Session, version: DataVersion, settings: Settings, name: str | None) -> Run:
    """Store a run, if its model can fit the data. The caller commits and then dispatches it."""
    filled = engine.prepare(version.data, settings).settings
    run = Run(
        stock_id=version.stock_id,
        version=version,
        name=name or f"{MODELS[filled.model].title}{filled.described()}"[:200],
        model=filled.model,
        requested=settings.as_given(),
        settings=filled.model_dump(mode="json"),
    )
    db.add(run)
    return run


def submit(db: Session, queue: Queue, request: RunRequest) -> Run:
    run = add_run(db, *resolve(db, request), request.name)
    db.commit()
    dispatch(db, queue, run.id)
    return run


def models_for(data: StockData | None) -> list[ModelOut]:
    """Every model and, given a stock's data, what keeps each from fitting it."""
    models = []
    for spec in MODELS.values():
        schema = spec.settings.model_json_schema()
        schema["properties"]["analyses"]["items"]["enum"] = list(analyses_for(spec.name))
        model = ModelOut(name=spec.name, title=spec.title, assumes=spec.assumes, settings_schema=schema)
        try:
            if data is not None:
                model.defaults = engine.prepare(data, {"model": spec.name}).settings.model_dump(mode="json")
        except InputError as error:
            model.obstacle = str(error)
        models.append(model)
    return models
