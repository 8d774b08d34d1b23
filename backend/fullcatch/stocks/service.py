"""Finding and storing stocks and their data. Callers commit."""

from collections.abc import Sequence

from sqlalchemy import Select, select, update
from sqlalchemy.orm import Session

from fullcatch.accounts.caller import Caller
from fullcatch.errors import NotFoundError
from fullcatch.groups.tables import Role
from fullcatch.record.history import note
from fullcatch.stocks.tables import DataVersion, Stock
from fullcatch_core.data._totals import with_sums
from fullcatch_core.data.checks import check_stock
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError


def stocks(caller: Caller) -> Select[Stock]:
    query = select(Stock).where(Stock.group_id.in_(caller.groups), Stock.deleted_at.is_(None))
    return query.order_by(Stock.created_at.desc(), Stock.id)


def get_stock(db: Session, caller: Caller, stock_id: str, role: Role = "viewer") -> Stock:
    stock = db.scalar(stocks(caller).where(Stock.id == stock_id))
    if stock is None:
        raise NotFoundError("Stock")
    caller.require(role, stock.group_id)
    return stock


def note_stock(db: Session, stock: Stock, text: str) -> None:
    note(db, stock.group_id, text, stock.id)


def add_stock(
    db: Session, group_id: str, name: str, description: str = "", example_key: str | None = None
) -> Stock:
    stock = Stock(group_id=group_id, name=name, description=description, example_key=example_key)
    db.add(stock)
    db.flush()
    note_stock(db, stock, f"added the stock “{name}”")
    return stock


def versions(stock: Stock) -> Select[DataVersion]:
    return select(DataVersion).where(DataVersion.stock_id == stock.id).order_by(DataVersion.number.desc())


def get_version(db: Session, stock: Stock, number: int | None = None) -> DataVersion:
    """A version of the stock's data, by default the latest."""
    if number is None and not stock.latest_version:
        raise InputError(stock.name, "the stock has no data yet.", "Upload its landings and an index first.")
    number = stock.latest_version if number is None else number
    if not 1 <= number <= stock.latest_version:
        raise NotFoundError(f"Data version {number}")
    return db.scalars(versions(stock).where(DataVersion.number == number)).one()


def add_version(
    db: Session, stock: Stock, data: StockData, notes: Sequence[str] = (), comment: str = ""
) -> DataVersion:
    check_stock(data)
    data, added = with_sums(data)
    notes = [*notes, *added]
    # Counting in the database gives two uploads at once a number each.
    count = update(Stock).where(Stock.id == stock.id).values(latest_version=Stock.latest_version + 1)
    number = db.scalars(count.returning(Stock.latest_version)).one()
    series = data.model_dump(mode="json")["series"]
    version = DataVersion(stock_id=stock.id, number=number, series=series, notes=list(notes), comment=comment)
    db.add(version)
    db.flush()
    note_stock(
        db,
        stock,
        f"saved version {number} of the data of “{stock.name}”" + (f": {comment}" if comment else ""),
    )
    return version
