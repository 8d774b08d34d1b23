from fastapi import APIRouter, Request, Response

from fullcatch.analyses._files import file_download
from fullcatch.bundles.service import bundle_download
from fullcatch.errors import ForbiddenError
from fullcatch.runs.dependencies import PathRun
from fullcatch.sharing import service
from fullcatch.sharing.schemas import IssuedLink, LinkOut, NewLink, SharedResult, SharedRun
from fullcatch.sharing.service import PathLink
from fullcatch.web import Db, Listing, Paging, link_to, listing
from fullcatch_core.contracts._result import Result
from fullcatch_frontend._advice.exports import AnyFileName
from fullcatch_frontend.figures.figure import Figure

router = APIRouter(prefix="/runs/{run_id}/links", tags=["sharing"])
public = APIRouter(prefix="/shared/{link_secret}", tags=["sharing"])


@router.get("")
def list_links(db: Db, run: PathRun, window: Paging) -> Listing[LinkOut]:
    """The links that still work. Their addresses are not kept."""
    return listing(db, service.links(run), window, LinkOut)


@router.post("", status_code=201)
def create_link(request: Request, db: Db, run: PathRun, body: NewLink) -> IssuedLink:
    link, path = service.add_link(db, run, body)
    db.commit()
    return IssuedLink(**LinkOut.model_validate(link).model_dump(), url=link_to(request, path))


@router.delete("/{link_id}", status_code=204)
def revoke_link(db: Db, run: PathRun, link_id: str) -> None:
    service.revoke_link(db, run, link_id)
    db.commit()


@public.get("")
def get_shared_run(opened: PathLink) -> SharedRun:
    return opened.about


@public.get("/result")
def get_shared_result(opened: PathLink) -> Result:
    return opened.result


@public.get("/runs")
def list_shared_runs(opened: PathLink) -> list[SharedResult]:
    """Every run that the link opens. The link's other routes, apart from its figures, give the first."""
    return [SharedResult(about=one.about, result=one.result) for one in (opened, *opened.others)]


@public.get("/figures")
def list_shared_figures(opened: PathLink) -> list[Figure]:
    return opened.figures


@public.get("/bundle", response_class=Response)
def get_shared_bundle(db: Db, opened: PathLink) -> Response:
    """Only for a link that includes the data."""
    _require_data(opened, "Bundle")
    return bundle_download(db, opened.run)


@public.get("/files/{file_name}", response_class=Response)
def export_shared_run(db: Db, opened: PathLink, file_name: AnyFileName) -> Response:
    """The report, tables, draws or advice. Only for a link that includes the data."""
    _require_data(opened, "File")
    return file_download(db, opened.run, file_name)


def _require_data(opened: service.Opened, place: str) -> None:
    if not opened.about.with_data:
        raise ForbiddenError(place, "this link does not include the data.", "Ask for a link that does.")
