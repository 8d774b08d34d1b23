from fastapi import APIRouter

from fullcatch.database import now
from fullcatch.errors import ConflictError
from fullcatch.runs import lifecycle, service
from fullcatch.runs.dependencies import PathRun
from fullcatch.runs.schemas import ModelOut, Prepared, RunChange, RunCopy, RunOut, RunRequest
from fullcatch.runs.tables import Run
from fullcatch.stocks.service import get_stock, get_version
from fullcatch.web import Db, Listing, Paging, RunQueue, listing

router = APIRouter(tags=["runs"])


@router.get("/models")
def list_models(db: Db, stock_id: str | None = None) -> list[ModelOut]:
    """The models and their settings. With a stock, also what each model lacks to fit it."""
    return service.models_for(get_version(db, get_stock(db, stock_id)).data if stock_id else None)


@router.get("/runs")
def list_runs(db: Db, window: Paging, stock_id: str | None = None) -> Listing[RunOut]:
    return listing(db, service.runs(stock_id), window, RunOut)


@router.post("/runs", status_code=202)
def submit_run(db: Db, queue: RunQueue, body: RunRequest) -> RunOut:
    """Queue a fit. Poll the run until its status is succeeded, failed or cancelled."""
    return RunOut.model_validate(service.submit(db, queue, body))


@router.post("/runs/check")
def check_run(db: Db, body: RunRequest) -> Prepared:
    """Check a run and fill in its defaults, without storing anything."""
    return service.check(db, body)


@router.get("/runs/{run_id}")
def get_run(run: PathRun) -> RunOut:
    return RunOut.model_validate(run)


@router.patch("/runs/{run_id}")
def rename_run(db: Db, run: PathRun, body: RunChange) -> RunOut:
    run.name = body.name
    db.commit()
    return RunOut.model_validate(run)


@router.delete("/runs/{run_id}", status_code=204)
def delete_run(db: Db, run: PathRun) -> None:
    """Hide a run, and cancel it if it has not ended. It stays in the database."""
    lifecycle.cancel(db, Run.id == run.id)
    run.deleted_at = now()
    db.commit()


@router.post("/runs/{run_id}/cancel")
def cancel_run(db: Db, run: PathRun) -> RunOut:
    lifecycle.cancel(db, Run.id == run.id)
    db.commit()
    db.refresh(run)
    if run.status != "cancelled":
        raise ConflictError(
            f'Run "{run.name}"', f"it has already {run.status}.", "There is nothing to cancel."
        )
    return RunOut.model_validate(run)


@router.post("/runs/{run_id}/copy", status_code=202)
def copy_run(db: Db, queue: RunQueue, run: PathRun, body: RunCopy) -> RunOut:
    """Queue a new run with the settings that this one was given, and some of them changed."""
    request = RunRequest(
        stock_id=run.stock_id,
        settings=run.requested | body.settings,
        data_version=run.data_version if body.data_version is None else body.data_version,
        name=body.name,
    )
    return RunOut.model_validate(service.submit(db, queue, request))
