"""Checking a request for a run, and queueing it."""

import json

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from fullcatch._agreed.current import with_agreed_points
from fullcatch.accounts.caller import Caller
from fullcatch.accounts.keys import digest
from fullcatch.config import Config
from fullcatch.database import new_id
from fullcatch.errors import ConflictError
from fullcatch.groups.service import lock_group
from fullcatch.jobs.service import add_jobs, check_room
from fullcatch.queue import Queue
from fullcatch.record.history import author_id
from fullcatch.runs.schemas import Prepared, RunRequest
from fullcatch.runs.service import note_run
from fullcatch.runs.tables import FIT, Run
from fullcatch.schemes.service import get_scheme
from fullcatch.stocks.service import get_stock, get_version
from fullcatch.stocks.tables import DataVersion, Stock
from fullcatch_core import engine
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._settings import Settings
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.registry import MODELS


def _resolve(db: Session, stock: Stock, request: RunRequest) -> tuple[DataVersion, Settings]:
    """The data and the settings that a request names."""
    raw = request.settings
    if request.scheme_id and isinstance(raw, dict):
        if raw.get("bounds"):
            raise InputError("Request", "it has both bounds and a scheme.", "Give one of the two.")
        raw = raw | {"bounds": get_scheme(db, stock, request.scheme_id).bounds}
    return get_version(db, stock, request.data_version), engine.parse_settings(raw)


def _prepare(config: Config, data: StockData, settings: Settings) -> Problem:
    """As the engine's check, and within this server's limits."""
    cure = "or use `fullcatch fit`, which has no limit."
    if (values := sum(len(series.values) for series in data.series)) > config.max_run_values:
        cause = f"its data hold {values:,} values, and this server's limit is {config.max_run_values:,}."
        raise InputError("Run", cause, f"Leave out series that the model does not use, {cure}")
    problem = engine.prepare(data, settings)
    years = problem.settings.years or [year for series in data.series for year in series.years]
    count, draws = max(years) - min(years) + 1, problem.settings.draws
    if count * draws > config.max_run_size:
        cause = f"{count} years times {draws:,} draws is over this server's limit of {config.max_run_size:,}."
        raise InputError("Settings, draws", cause, f"Ask for fewer draws or years, {cure}")
    if (size := problem.settings.size()) * draws > config.max_run_size_by_age:
        cause = (
            f"{count} years times {size // count} ages times {draws:,} draws is over this server's limit of "
            f"{config.max_run_size_by_age:,}."
        )
        raise InputError("Settings, draws", cause, f"Ask for fewer draws, years or ages, {cure}")
    return problem


def check(db: Session, config: Config, caller: Caller, request: RunRequest) -> Prepared:
    version, settings = _resolve(db, get_stock(db, caller, request.stock_id), request)
    problem = _prepare(config, version.data, settings)
    return Prepared(
        settings=problem.settings.model_dump(mode="json"), warnings=problem.warnings, notes=problem.notes
    )


def add_run(
    db: Session,
    stock: Stock,
    version: DataVersion,
    given: Settings,
    filled: Settings,
    name: str | None,
    kind: str = FIT,
) -> Run:
    """Store a run and its job. The caller commits, and then sends to the queue."""
    run_id = new_id()
    run = Run(
        id=run_id,
        group_id=stock.group_id,
        stock_id=stock.id,
        version=version,
        job=add_jobs(db, kind, run_id, stock.group_id)[0],
        name=name or f"{MODELS[filled.model].title}{filled.described()}"[:200],
        model=filled.model,
        requested=given.as_given(),
        settings=filled.model_dump(mode="json"),
        author_id=author_id(db),
    )
    db.add(run)
    db.flush()
    return run


def submit(
    db: Session, queue: Queue, config: Config, caller: Caller, request: RunRequest, key: str | None
) -> Run:
    """With a `key` that the caller has used before, the run that it started then."""
    stock = get_stock(db, caller, request.stock_id, "editor")
    version, settings = _resolve(db, stock, request)
    fingerprint = digest(json.dumps(dict(request), sort_keys=True))
    filled = _prepare(config, version.data, settings).settings
    filled.analysis_options = {
        name: with_agreed_points(db, stock.id, filled.model, name, options)
        for name, options in filled.analysis_options.items()
    }
    lock_group(db, stock.group_id)
    if earlier := _earlier(db, caller, key, fingerprint):
        return earlier
    check_room(db, config, stock.group_id)
    run = add_run(db, stock, version, settings, filled, request.name)
    run.idempotency_key, run.request_digest = key, fingerprint
    note_run(db, run, f"started the run “{run.name}”")
    try:
        db.commit()
    except IntegrityError:
        # The same key, at the same moment, for a stock of another group.
        raise _key_reused() from None
    queue.send()
    return run


def _earlier(db: Session, caller: Caller, key: str | None, fingerprint: str) -> Run | None:
    run = (
        db.scalar(select(Run).where(Run.author_id == caller.id, Run.idempotency_key == key)) if key else None
    )
    if run and run.request_digest != fingerprint:
        raise _key_reused()
    return run


def _key_reused() -> ConflictError:
    return ConflictError(
        "Idempotency-Key", "you have used it for a different request.", "Give each run a new key."
    )
