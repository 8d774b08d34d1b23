from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from fullcatch.accounts.dependencies import Me
from fullcatch.runs.dependencies import PathRun
from fullcatch.sharing.schemas import LinkOut
from fullcatch.sharing.service import PathLink, as_shown, links
from fullcatch.sharing.withholding import WITHHELD
from fullcatch.web import Db, Paging, listing, page

router = APIRouter()
public = APIRouter()


@router.get("/runs/{run_id}/share")
def share_page(request: Request, db: Db, me: Me, run: PathRun, window: Paging) -> HTMLResponse:
    me.require("editor", run.group_id)
    made = listing(db, links(run), window, LinkOut)
    preview = as_shown(db, run, with_data=False) if run.status == "succeeded" else None
    return page(request, "share.html", run=run, links=made, withheld=WITHHELD, preview=preview)


@public.get("/shared/{link_secret}")
def shared_page(request: Request, opened: PathLink, link_secret: str) -> HTMLResponse:
    return page(
        request,
        "shared.html",
        about=opened.about,
        result=opened.result,
        figures=opened.figures,
        secret=link_secret,
    )
