from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from fullcatch.accounts.dependencies import Me
from fullcatch.runs._views import check_section
from fullcatch.runs.dependencies import PathRun
from fullcatch.sharing._reach import only_this_computer
from fullcatch.sharing.schemas import LinkOut
from fullcatch.sharing.service import PathLink, as_shown, links
from fullcatch.sharing.withholding import WITHHELD
from fullcatch.web import Db, Paging, listing, page
from fullcatch_frontend._dashboard.context import result_context

router = APIRouter()
public = APIRouter()


@router.get("/runs/{run_id}/share")
def share_page(request: Request, db: Db, me: Me, run: PathRun, window: Paging) -> HTMLResponse:
    me.require("editor", run.group_id)
    made = listing(db, links(run), window, LinkOut)
    preview = as_shown(db, run, with_data=False) if run.status == "succeeded" else None
    context = result_context(preview.result, preview.figures) if preview else {}
    context |= {"withheld": WITHHELD, "preview": preview, "local": only_this_computer(request)}
    return page(request, "share.html", run=run, links=made, **context)


@public.get("/shared/{link_secret}")
def shared_page(request: Request, opened: PathLink, link_secret: str) -> HTMLResponse:
    return shared_section_page(request, opened, link_secret, "summary")


@public.get("/shared/{link_secret}/{section}")
def shared_section_page(request: Request, opened: PathLink, link_secret: str, section: str) -> HTMLResponse:
    """A link without data has one page, whichever section is asked for."""
    check_section(section)
    context = result_context(opened.result, opened.figures, section if opened.about.with_data else "summary")
    return page(request, "shared.html", about=opened.about, secret=link_secret, **context)
