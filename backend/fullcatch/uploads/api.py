from typing import Annotated

from fastapi import APIRouter, Form

from fullcatch.accounts.dependencies import Me
from fullcatch.stocks import service
from fullcatch.stocks.dependencies import PathStock
from fullcatch.stocks.schemas import StockOut, VersionSummary
from fullcatch.uploads.dependencies import Uploaded
from fullcatch.web import Db, Name, Text
from fullcatch_core.data.reading import Reading, preview, read

router = APIRouter(tags=["files"])


@router.post("/read")
def read_files(upload: Uploaded) -> Reading:
    """Show how files would be read, with each guess and any open question. Nothing is stored."""
    return preview(upload.sources, upload.choices)


@router.post("/stocks/files", status_code=201)
def create_stock_from_files(
    db: Db,
    me: Me,
    upload: Uploaded,
    name: Annotated[Name, Form()],
    description: Annotated[Text, Form()] = "",
    group_id: Annotated[Text, Form(description="Needed only if you can edit in several groups")] = "",
) -> StockOut:
    group_id = me.group_to_edit(group_id)
    reading = read(upload.sources, upload.choices)
    stock = service.add_stock(db, group_id, name, description)
    service.add_version(db, stock, reading.data, reading.notes)
    db.commit()
    return StockOut.model_validate(stock)


@router.post("/stocks/{stock_id}/data/files", status_code=201)
def add_version_from_files(
    db: Db, stock: PathStock, upload: Uploaded, comment: Annotated[Text, Form()] = ""
) -> VersionSummary:
    reading = read(upload.sources, upload.choices)
    version = service.add_version(db, stock, reading.data, reading.notes, comment)
    db.commit()
    return VersionSummary.model_validate(version)
