from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from fullcatch.accounts.dependencies import Me
from fullcatch.stocks.dependencies import EditableStock
from fullcatch.uploads._forms import UploadRoute
from fullcatch.uploads.dependencies import Uploaded
from fullcatch.web import page
from fullcatch_core.data.reading import preview
from fullcatch_core.errors import InputError
from fullcatch_frontend.data_view import data_view

router = APIRouter(route_class=UploadRoute)


@router.get("/stocks/new")
def new_stock(request: Request, me: Me) -> HTMLResponse:
    return page(request, "upload.html", stock=None, groups=me.editable_groups())


@router.get("/stocks/{stock_id}/upload")
def new_version(request: Request, stock: EditableStock) -> HTMLResponse:
    return page(request, "upload.html", stock=stock)


@router.post("/parts/preview")
def preview_part(request: Request, upload: Uploaded) -> HTMLResponse:
    try:
        reading = preview(upload.sources, upload.choices)
    except InputError as error:
        return page(request, "parts/refusal.html", message=str(error))
    return page(request, "parts/preview.html", reading=reading, view=data_view(reading.data))
