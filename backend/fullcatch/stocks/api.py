from fastapi import APIRouter

from fullcatch.accounts.dependencies import Me
from fullcatch.record import deleting
from fullcatch.stocks import service
from fullcatch.stocks.dependencies import PathStock
from fullcatch.stocks.schemas import NewData, NewStock, StockChange, StockOut, VersionOut, VersionSummary
from fullcatch.web import Db, Listing, Paging, listing
from fullcatch_core.data.series import StockData

router = APIRouter(prefix="/stocks", tags=["stocks"])


@router.get("")
def list_stocks(db: Db, me: Me, window: Paging) -> Listing[StockOut]:
    return listing(db, service.stocks(me), window, StockOut)


@router.post("", status_code=201)
def create_stock(db: Db, me: Me, body: NewStock) -> StockOut:
    """Create a stock, with or without data. To create one from files, post them to `/stocks/files`."""
    stock = service.add_stock(db, me.group_to_edit(body.group_id), body.name, body.description)
    if body.series is not None:
        service.add_version(db, stock, StockData(series=body.series), body.notes)
    db.commit()
    return StockOut.model_validate(stock)


@router.get("/{stock_id}")
def get_stock(stock: PathStock) -> StockOut:
    return StockOut.model_validate(stock)


@router.patch("/{stock_id}")
def change_stock(db: Db, stock: PathStock, body: StockChange) -> StockOut:
    for field, value in body.model_dump(exclude_none=True).items():
        if value != (old := getattr(stock, field)):
            service.note_stock(db, stock, f"changed the {field} of a stock from “{old}” to “{value}”")
            setattr(stock, field, value)
    db.commit()
    return StockOut.model_validate(stock)


@router.delete("/{stock_id}", status_code=204)
def delete_stock(db: Db, stock: PathStock) -> None:
    """Hide a stock and its runs, and cancel those that have not ended. It can be restored."""
    deleting.delete_stock(db, stock)
    db.commit()


@router.get("/{stock_id}/data")
def list_versions(db: Db, stock: PathStock, window: Paging) -> Listing[VersionSummary]:
    return listing(db, service.versions(stock), window, VersionSummary)


@router.post("/{stock_id}/data", status_code=201)
def add_version(db: Db, stock: PathStock, body: NewData) -> VersionSummary:
    """Store a new version of the stock's whole data. Earlier versions, and their runs, stay as they are."""
    version = service.add_version(db, stock, StockData(series=body.series), body.notes, body.comment)
    db.commit()
    return VersionSummary.model_validate(version)


@router.get("/{stock_id}/data/{number}")
def get_version(db: Db, stock: PathStock, number: int) -> VersionOut:
    return VersionOut.model_validate(service.get_version(db, stock, number))
