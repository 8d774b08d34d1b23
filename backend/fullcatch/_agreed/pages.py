from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from fullcatch._agreed.current import agreed_points, agreements
from fullcatch._agreed.schemas import AgreementOut
from fullcatch.stocks.dependencies import PathStock
from fullcatch.web import Db, Paging, listing, page

router = APIRouter()


@router.get("/stocks/{stock_id}/agreed-points")
def agreed_points_page(request: Request, db: Db, stock: PathStock, window: Paging) -> HTMLResponse:
    sets = listing(db, agreements(stock.id), window, AgreementOut)
    return page(request, "agreed_points.html", stock=stock, agreed=agreed_points(db, stock.id), sets=sets)
