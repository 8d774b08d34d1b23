from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from fullcatch.accounts.dependencies import Me
from fullcatch.runs.service import runs
from fullcatch.runs.tables import Run
from fullcatch.studies import service
from fullcatch.studies.dependencies import PathStudy
from fullcatch.studies.schemas import MAX_REPLICATES
from fullcatch.web import Db, Paging, page
from fullcatch_frontend.figures.studies import study_figures

_RUNS_OFFERED = 50

router = APIRouter()


@router.get("/studies")
def studies_page(request: Request, db: Db, me: Me, window: Paging) -> HTMLResponse:
    editable = [group.id for group in me.groups_as("editor")]
    bounded = runs(me).where(
        Run.group_id.in_(editable), Run.converged.is_(True), Run.settings["catch"].as_string() == "censored"
    )
    return page(
        request,
        "studies.html",
        studies=service.list_studies(db, me, window),
        offers=service.offers(),
        bounded=db.scalars(bounded.limit(_RUNS_OFFERED)).all(),
        most_replicates=MAX_REPLICATES,
    )


@router.get("/studies/{study_id}")
def study_page(request: Request, db: Db, study: PathStudy) -> HTMLResponse:
    figures = study_figures(study.report) if study.report else []
    return page(
        request, "study.html", study=service.described(db, study), report=study.report, figures=figures
    )
