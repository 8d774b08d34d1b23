from typing import Annotated

from fastapi import APIRouter, Query, Request
from fastapi.responses import HTMLResponse

from fullcatch.accounts.dependencies import Me
from fullcatch.runs._views import check_section
from fullcatch.runs.dependencies import MAX_COMPARED, PathRun, RescalingPeriod
from fullcatch.sharing._reach import only_this_computer
from fullcatch.sharing.schemas import LinkOut
from fullcatch.sharing.service import PathLink, compared_as_shown, links, runs_beside
from fullcatch.sharing.withholding import WITHHELD
from fullcatch.web import Db, Name, Paging, listing, page
from fullcatch_frontend._advice.exports import exports_for
from fullcatch_frontend._comparison import comparison_context
from fullcatch_frontend._dashboard.context import result_context

router = APIRouter()
public = APIRouter()

Beside = Annotated[list[Name] | None, Query(alias="with", max_length=MAX_COMPARED - 1)]


@router.get("/runs/{run_id}/share")
def share_page(
    request: Request, db: Db, me: Me, run: PathRun, window: Paging, beside: Beside = None
) -> HTMLResponse:
    me.require("editor", run.group_id)
    made = listing(db, links(run), window, LinkOut)
    others = runs_beside(db, run, beside or [])
    preview = compared_as_shown(db, [run, *others], with_data=False) if run.status == "succeeded" else None
    context = {}
    if preview:
        context = (
            comparison_context(preview.compared)
            if others
            else result_context(preview.result, preview.figures)
        )
    context |= {"withheld": WITHHELD, "preview": preview, "local": only_this_computer(request)}
    return page(request, "share.html", run=run, others=others, links=made, **context)


@public.get("/shared/{link_secret}")
def shared_page(
    request: Request, opened: PathLink, link_secret: str, period: RescalingPeriod = None
) -> HTMLResponse:
    return shared_section_page(request, opened, link_secret, "summary", period)


@public.get("/shared/{link_secret}/{section}")
def shared_section_page(
    request: Request, opened: PathLink, link_secret: str, section: str, period: RescalingPeriod = None
) -> HTMLResponse:
    """A link without data, or to a comparison, has one page, whichever section is asked for."""
    check_section(section)
    if opened.others:
        context = comparison_context(opened.compared, period)
        return page(request, "shared_comparison.html", about=opened.about, secret=link_secret, **context)
    context = result_context(opened.result, opened.figures, section if opened.about.with_data else "summary")
    if opened.about.with_data:
        context |= {"EXPORTS": exports_for(opened.result), "files_at": f"/api/v1/shared/{link_secret}/files"}
    return page(request, "shared.html", about=opened.about, secret=link_secret, **context)
