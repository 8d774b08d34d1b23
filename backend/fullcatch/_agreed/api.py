from fastapi import APIRouter

from fullcatch._agreed import service
from fullcatch._agreed.current import agreements
from fullcatch._agreed.schemas import AgreementIn, AgreementOut
from fullcatch.stocks.dependencies import PathStock
from fullcatch.web import Db, Listing, Paging, listing

router = APIRouter(prefix="/stocks/{stock_id}/agreed-points", tags=["agreed points"])


@router.get("")
def list_agreed_points(db: Db, stock: PathStock, window: Paging) -> Listing[AgreementOut]:
    """Every set that the stock has had, newest first. The first one stands."""
    return listing(db, agreements(stock.id), window, AgreementOut)


@router.post("", status_code=201)
def agree_points(db: Db, stock: PathStock, body: AgreementIn) -> AgreementOut:
    """They show on every dashboard of the stock, and later forecasts advise by them. Earlier ones do not change."""
    agreement = service.agree(db, stock, body)
    db.commit()
    return AgreementOut.model_validate(agreement)


@router.delete("", status_code=204)
def withdraw_agreed_points(db: Db, stock: PathStock) -> None:
    service.withdraw(db, stock)
    db.commit()
