from typing import Annotated

from fastapi import Depends

from fullcatch.stocks.service import get_stock
from fullcatch.stocks.tables import Stock
from fullcatch.web import Db


def _stock(db: Db, stock_id: str) -> Stock:
    return get_stock(db, stock_id)


PathStock = Annotated[Stock, Depends(_stock)]
