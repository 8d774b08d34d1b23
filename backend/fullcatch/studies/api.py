from typing import Any

from fastapi import APIRouter, Response

from fullcatch.accounts.dependencies import Me
from fullcatch.record.deleting import delete_study as hide_study
from fullcatch.studies import service
from fullcatch.studies.dependencies import PathStudy
from fullcatch.studies.schemas import StudyOffer, StudyOut, StudyRequest
from fullcatch.web import Db, Listing, Name, Paging, RunQueue, Setup, download
from fullcatch_frontend.exports.report import study_html

router = APIRouter(tags=["studies"])


@router.get("/study-designs")
def list_designs() -> list[StudyOffer]:
    """The studies that can be started."""
    return service.offers()


@router.get("/studies")
def list_studies(db: Db, me: Me, window: Paging, run_id: Name | None = None) -> Listing[StudyOut]:
    """The studies of your groups, newest first."""
    return service.list_studies(db, me, window, run_id)


@router.post("/studies", status_code=202)
def start_study(db: Db, queue: RunQueue, config: Setup, me: Me, body: StudyRequest) -> StudyOut:
    """Queue a study. Poll it until it has succeeded, and then get its report."""
    return service.described(db, service.submit(db, queue, config, me, body))


@router.get("/studies/{study_id}")
def get_study(db: Db, study: PathStudy) -> StudyOut:
    return service.described(db, study)


@router.delete("/studies/{study_id}", status_code=204)
def delete_study(db: Db, study: PathStudy) -> None:
    """Hide a study, and cancel it if it has not ended. It can be restored."""
    hide_study(db, study)
    db.commit()


@router.post("/studies/{study_id}/cancel")
def cancel_study(db: Db, study: PathStudy) -> StudyOut:
    service.cancel(db, study)
    return service.described(db, study)


@router.get("/studies/{study_id}/report")
def get_report(db: Db, study: PathStudy) -> dict[str, Any]:
    """What `fullcatch study --json` prints."""
    return service.report_of(db, study)


@router.get("/studies/{study_id}/report.html", response_class=Response)
def save_report(db: Db, study: PathStudy) -> Response:
    """The report as one file that needs no server."""
    page = study_html(service.report_of(db, study), service.described(db, study).subject)
    return download(page, f"{study.name}.html", "text/html")
