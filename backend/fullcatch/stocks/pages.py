from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from fullcatch.accounts.dependencies import Me
from fullcatch.record.service import accepted_runs
from fullcatch.runs.schemas import RunOut
from fullcatch.runs.service import latest_of, runs_of
from fullcatch.stocks import service
from fullcatch.stocks.dependencies import PathStock
from fullcatch.stocks.schemas import StockOut
from fullcatch.web import Db, Paging, listing, page
from fullcatch_core.data.changes import differences
from fullcatch_frontend._data_overview import overview
from fullcatch_frontend.data_view import data_view

router = APIRouter()


@router.get("/")
def stocks_page(request: Request, db: Db, me: Me, window: Paging) -> HTMLResponse:
    stocks = listing(db, service.stocks(me), window, StockOut)
    ids = [stock.id for stock in stocks.items]
    return page(
        request, "stocks.html", stocks=stocks, latest_runs=latest_of(db, ids), accepted=accepted_runs(db, ids)
    )


@router.get("/stocks/{stock_id}")
def stock_page(request: Request, db: Db, stock: PathStock, window: Paging) -> HTMLResponse:
    accepted = accepted_runs(db, [stock.id]).get(stock.id)
    return page(
        request,
        "stock.html",
        stock=stock,
        accepted=accepted,
        overview=overview(service.get_version(db, stock).data) if stock.latest_version else None,
        runs=listing(db, runs_of(stock), window, RunOut),
    )


@router.get("/stocks/{stock_id}/data")
def data_page(request: Request, db: Db, me: Me, stock: PathStock, version: int | None = None) -> HTMLResponse:
    if not stock.latest_version:
        me.require("editor", stock.group_id)
        return page(request, "upload.html", stock=stock)
    shown = service.get_version(db, stock, version)
    versions = db.scalars(service.versions(stock)).all()
    data = shown.data
    changes = (
        differences(service.get_version(db, stock, shown.number - 1).data, data) if shown.number > 1 else None
    )
    return page(
        request,
        "data.html",
        stock=stock,
        shown=shown,
        versions=versions,
        changes=changes,
        view=data_view(data),
    )
