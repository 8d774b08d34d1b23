from typing import Annotated

from fastapi import Depends

from fullcatch.accounts.dependencies import Me, NeededRole
from fullcatch.stocks.service import get_stock
from fullcatch.stocks.tables import Stock
from fullcatch.web import Db


def _stock(db: Db, me: Me, role: NeededRole, stock_id: str) -> Stock:
    return get_stock(db, me, stock_id, role)


def _editable(db: Db, me: Me, stock_id: str) -> Stock:
    return get_stock(db, me, stock_id, "editor")


# For any member in a GET, and for editors in any other request.
PathStock = Annotated[Stock, Depends(_stock)]
# For editors even in a GET, as for a page that is a form.
EditableStock = Annotated[Stock, Depends(_editable)]
