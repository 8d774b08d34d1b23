from typing import Annotated

from fastapi import APIRouter, Header

from fullcatch.accounts.dependencies import Me
from fullcatch.errors import ConflictError
from fullcatch.jobs.lifecycle import cancel
from fullcatch.record.deleting import delete_run as hide_run
from fullcatch.runs import service, submission
from fullcatch.runs.dependencies import PathRun
from fullcatch.runs.schemas import ModelOut, Prepared, RunChange, RunCopy, RunOut, RunRequest
from fullcatch.stocks.service import get_stock, get_version
from fullcatch.web import Db, Listing, Paging, RunQueue, Setup, listing

router = APIRouter(tags=["runs"])

IdempotencyKey = Annotated[
    str | None,
    Header(
        max_length=200,
        pattern=r"^[ -~]*$",
        description="Any text of your own. Sending the request again with it returns the same run",
    ),
]


@router.get("/models")
def list_models(db: Db, me: Me, stock_id: str | None = None) -> list[ModelOut]:
    """The models and their settings. With a stock, also what each model lacks to fit it."""
    return service.models_for(get_version(db, get_stock(db, me, stock_id)).data if stock_id else None)


@router.get("/runs")
def list_runs(db: Db, me: Me, window: Paging, stock_id: str | None = None) -> Listing[RunOut]:
    query = service.runs_of(get_stock(db, me, stock_id)) if stock_id else service.runs(me)
    return listing(db, query, window, RunOut)


@router.post("/runs", status_code=202)
def submit_run(
    db: Db, me: Me, queue: RunQueue, config: Setup, body: RunRequest, idempotency_key: IdempotencyKey = None
) -> RunOut:
    """Queue a fit. Poll the run until its status is succeeded, failed or cancelled."""
    return RunOut.model_validate(submission.submit(db, queue, config, me, body, idempotency_key or None))


@router.post("/runs/check")
def check_run(db: Db, me: Me, config: Setup, body: RunRequest) -> Prepared:
    """Check a run and fill in its defaults, without storing anything."""
    return submission.check(db, config, me, body)


@router.get("/runs/{run_id}")
def get_run(run: PathRun) -> RunOut:
    return RunOut.model_validate(run)


@router.patch("/runs/{run_id}")
def rename_run(db: Db, run: PathRun, body: RunChange) -> RunOut:
    service.note_run(db, run, f"renamed the run “{run.name}” to “{body.name}”")
    run.name = body.name
    db.commit()
    return RunOut.model_validate(run)


@router.delete("/runs/{run_id}", status_code=204)
def delete_run(db: Db, run: PathRun) -> None:
    """Hide a run, and cancel it if it has not ended. It can be restored."""
    hide_run(db, run)
    db.commit()


@router.post("/runs/{run_id}/cancel")
def cancel_run(db: Db, run: PathRun) -> RunOut:
    if cancel(db, [run.id]):
        service.note_run(db, run, f"cancelled the run “{run.name}”")
    db.commit()
    db.refresh(run.job)
    if run.status != "cancelled":
        raise ConflictError(
            f'Run "{run.name}"', f"it has already {run.status}.", "There is nothing to cancel."
        )
    return RunOut.model_validate(run)


@router.post("/runs/{run_id}/copy", status_code=202)
def copy_run(
    db: Db,
    me: Me,
    queue: RunQueue,
    config: Setup,
    run: PathRun,
    body: RunCopy,
    idempotency_key: IdempotencyKey = None,
) -> RunOut:
    """Queue a new run with the settings that this one was given, and some of them changed."""
    request = RunRequest(
        stock_id=run.stock_id,
        settings=run.requested | body.settings,
        data_version=run.data_version if body.data_version is None else body.data_version,
        name=body.name,
    )
    return RunOut.model_validate(submission.submit(db, queue, config, me, request, idempotency_key or None))
