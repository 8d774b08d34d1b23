from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from fullcatch.stocks.dependencies import EditableStock
from fullcatch.stocks.service import get_version
from fullcatch.web import Db, page
from fullcatch_core.data._index_errors import ERROR_FORMS
from fullcatch_frontend._data_overview import in_order, unit_rows
from fullcatch_frontend.data_view import value_tables

router = APIRouter()


@router.get("/stocks/{stock_id}/edit")
def edit_page(request: Request, db: Db, stock: EditableStock) -> HTMLResponse:
    version = get_version(db, stock)
    data = in_order(version.data)
    tables, errors = value_tables(data), data.of_kind("index_se")
    return page(
        request,
        "edit.html",
        stock=stock,
        number=version.number,
        tables=tables,
        errors=errors,
        forms=ERROR_FORMS,
        units=unit_rows(data),
    )
