from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from fullcatch.accounts.dependencies import Me
from fullcatch.groups.dependencies import PathGroup
from fullcatch.record.differences import TwoRuns, run_differences
from fullcatch.record.restoring import deleted
from fullcatch.record.schemas import EventOut
from fullcatch.record.service import history
from fullcatch.stocks.dependencies import PathStock
from fullcatch.web import Db, Paging, listing, page

router = APIRouter()


@router.get("/groups/{group_id}/history")
def group_history_page(request: Request, db: Db, group: PathGroup, window: Paging) -> HTMLResponse:
    return page(request, "history.html", group=group, events=listing(db, history(group.id), window, EventOut))


@router.get("/stocks/{stock_id}/history")
def stock_history_page(request: Request, db: Db, stock: PathStock, window: Paging) -> HTMLResponse:
    events = listing(db, history(stock.group_id, stock.id), window, EventOut)
    return page(request, "history.html", stock=stock, events=events)


@router.get("/groups/{group_id}/deleted")
def deleted_page(request: Request, db: Db, me: Me, group: PathGroup, window: Paging) -> HTMLResponse:
    return page(request, "deleted.html", group=group, deleted=deleted(db, me, group.id, window))


@router.get("/differences")
def differences_page(request: Request, runs: TwoRuns) -> HTMLResponse:
    return page(request, "differences.html", old=runs[0], new=runs[1], differences=run_differences(*runs))
