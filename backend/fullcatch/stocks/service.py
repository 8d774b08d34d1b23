"""Finding and storing stocks and their data. Callers commit."""

from collections.abc import Sequence

from sqlalchemy import Select, select, update
from sqlalchemy.orm import Session

from fullcatch.errors import NotFoundError
from fullcatch.stocks.tables import DataVersion, Stock
from fullcatch_core.data.checks import check_stock
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError


def stocks() -> Select[Stock]:
    return select(Stock).where(Stock.deleted_at.is_(None)).order_by(Stock.created_at.desc(), Stock.id)


def get_stock(db: Session, stock_id: str) -> Stock:
    stock = db.scalar(stocks().where(Stock.id == stock_id))
    if stock is None:
        raise NotFoundError("Stock")
    return stock


def add_stock(db: Session, name: str, description: str = "", example_key: str | None = None) -> Stock:
    stock = Stock(name=name, description=description, example_key=example_key)
    db.add(stock)
    db.flush()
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
    # Counting in the database gives two uploads at once a number each.
    count = update(Stock).where(Stock.id == stock.id).values(latest_version=Stock.latest_version + 1)
    number = db.scalars(count.returning(Stock.latest_version)).one()
    series = data.model_dump(mode="json")["series"]
    version = DataVersion(stock_id=stock.id, number=number, series=series, notes=list(notes), comment=comment)
    db.add(version)
    db.flush()
    return version
