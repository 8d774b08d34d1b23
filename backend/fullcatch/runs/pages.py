from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse
from sqlalchemy.orm import Session

from fullcatch.accounts.caller import Caller
from fullcatch.accounts.dependencies import Me
from fullcatch.analyses.service import offers
from fullcatch.errors import NotFoundError
from fullcatch.record.service import record_of
from fullcatch.runs import service, submission
from fullcatch.runs._later_units import later_units
from fullcatch.runs._views import check_section, full_view
from fullcatch.runs.dependencies import ComparedRuns, PathRun, RescalingPeriod
from fullcatch.runs.schemas import RunRequest
from fullcatch.runs.tables import Run
from fullcatch.schemes.schemas import SchemeOut
from fullcatch.schemes.service import schemes
from fullcatch.stocks.dependencies import EditableStock
from fullcatch.stocks.service import get_stock, get_version
from fullcatch.studies.service import list_studies
from fullcatch.web import Db, Paging, Setup, Window, page
from fullcatch_core.catch._at_age import ABOVE_ITS_BOUND
from fullcatch_core.catch._bounds import USUAL_CHANCE, BoundPeriod
from fullcatch_core.catch._slips import bound_slips
from fullcatch_core.data.review._likely_slips import likely_slips
from fullcatch_core.engine import default_model
from fullcatch_core.errors import InputError
from fullcatch_core.models._preference import by_preference
from fullcatch_frontend._advice.exports import exports_for
from fullcatch_frontend._comparison import Compared, comparison_context
from fullcatch_frontend._dashboard.context import result_context
from fullcatch_frontend._dashboard.labels import labelled, labelled_schema
from fullcatch_frontend.bounds_editor import editor_data

router = APIRouter()

# What a new run takes over from the stock's latest, if that has bounds.
_KEPT = ("model", "catch", "bounds")


def _doubts_the_catch(run: Run) -> bool:
    return bool(run.requested.get("bounds")) or run.requested.get("catch") == "suspect"


@router.get("/stocks/{stock_id}/runs/new")
def run_form(
    request: Request,
    db: Db,
    me: Me,
    stock: EditableStock,
    copy: str | None = None,
    version: int | None = None,
) -> HTMLResponse:
    copied = service.get_run(db, me, copy) if copy else None
    if version is None and copied and copied.stock_id == stock.id:
        version = copied.data_version
    stored = get_version(db, stock, version)
    data = stored.data
    newest = None if copied else service.latest_of(db, [stock.id]).get(stock.id)
    last_bounded = newest if newest and _doubts_the_catch(newest) else None
    kept = {key: one for key, one in last_bounded.requested.items() if key in _KEPT} if last_bounded else {}
    form = {
        "stock_id": stock.id,
        "data_version": stored.number,
        "settings": copied.requested if copied else kept or {"model": default_model(data)},
        "models": [
            model.model_dump() | {"settings_schema": labelled_schema(model.settings_schema)}
            for model in sorted(service.models_for(data), key=lambda one: by_preference().index(one.name))
        ],
        "schemes": [
            SchemeOut.model_validate(one).model_dump(mode="json") for one in db.scalars(schemes(stock))
        ],
        "index_names": [series.name for series in data.of_kind("index")],
    }
    return page(
        request,
        "run_form.html",
        stock=stock,
        copied=copied,
        usual_chance=USUAL_CHANCE,
        last_bounded=last_bounded,
        form=form | editor_data(data),
    )


@router.post("/parts/run-check")
def check_while_typing(db: Db, me: Me, config: Setup, body: RunRequest) -> dict[str, Any]:
    """As the API's check, but half-typed settings are no failed request, and likely slips are listed apart."""
    try:
        prepared = submission.check(db, config, me, body)
    except NotFoundError:
        raise
    except InputError as error:
        return {"fault": labelled(str(error))}
    data = get_version(db, get_stock(db, me, body.stock_id), body.data_version).data
    periods = [BoundPeriod.model_validate(one) for one in prepared.settings.get("bounds") or []]
    slips = [*bound_slips(periods, data), *(concern.message for concern in likely_slips(data))]
    slips += [one for one in prepared.warnings if ABOVE_ITS_BOUND in one and one not in slips]
    texts = {"slips": slips, "warnings": prepared.warnings, "notes": prepared.notes}
    return {"settings": prepared.settings} | {name: list(map(labelled, one)) for name, one in texts.items()}


@router.get("/runs/{run_id}")
def run_page(request: Request, db: Db, me: Me, run: PathRun, window: Paging) -> HTMLResponse:
    return _dashboard(request, db, me, run, window, "summary")


@router.get("/runs/{run_id}/{section}")
def section_page(
    request: Request, db: Db, me: Me, run: PathRun, window: Paging, section: str
) -> HTMLResponse:
    check_section(section)
    return _dashboard(request, db, me, run, window, section)


def _dashboard(
    request: Request, db: Session, me: Caller, run: Run, window: Window, shown: str
) -> HTMLResponse:
    record = record_of(db, run, window)
    if run.status != "succeeded":
        return page(request, "run.html", run=run, record=record)
    view = full_view(db, run)
    further: dict[str, Any] = {
        "later_units": later_units(db, run),
        "offers": offers(db, run),
        "schemes": db.scalars(schemes(run.stock)).all(),
        "studies": list_studies(db, me, Window(limit=1, offset=0), run.id),
        "EXPORTS": exports_for(view.result),
        "files_at": f"/api/v1/runs/{run.id}/files",
    }
    further |= result_context(view.result, view.figures, shown)
    return page(request, "dashboard.html", run=run, record=record, **further)


@router.get("/comparison")
def comparison_page(request: Request, compared: ComparedRuns, period: RescalingPeriod) -> HTMLResponse:
    shown = [
        Compared(run.name, service.data_of(run), result, run.imported, f"/runs/{run.id}")
        for run, result in compared
    ]
    runs = [run for run, _ in compared]
    return page(request, "comparison.html", runs=runs, **comparison_context(shown, period))
