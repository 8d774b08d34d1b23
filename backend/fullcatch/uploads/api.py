from typing import Annotated

from fastapi import APIRouter, Form

from fullcatch.accounts.dependencies import Me
from fullcatch.groups.service import lock_group
from fullcatch.stocks import service
from fullcatch.stocks.dependencies import PathStock
from fullcatch.stocks.schemas import StockOut, VersionSummary
from fullcatch.uploads._forms import UploadRoute
from fullcatch.uploads.dependencies import Uploaded
from fullcatch.web import Db, Name, Text
from fullcatch_core.data import changes
from fullcatch_core.data.reading import Reading, preview, read

router = APIRouter(tags=["files"], route_class=UploadRoute)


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
    service.add_version(db, stock, reading.data, reading.file_warnings + reading.notes)
    db.commit()
    return StockOut.model_validate(stock)


@router.post("/stocks/{stock_id}/data/files", status_code=201)
def add_version_from_files(
    db: Db,
    stock: PathStock,
    upload: Uploaded,
    comment: Annotated[Text, Form()] = "",
    merge: Annotated[
        bool, Form(description="Add these values to the latest version, and keep its others")
    ] = False,
) -> VersionSummary:
    reading = read(upload.sources, upload.choices)
    data, notes = reading.data, reading.file_warnings + reading.notes
    if merge:
        # Locked, so that a version saved at the same moment is not left out.
        lock_group(db, stock.group_id)
        db.refresh(stock)
        latest = service.get_version(db, stock)
        data, notes = changes.merge(latest.data, data), list(dict.fromkeys(latest.notes + notes))
    version = service.add_version(db, stock, data, notes, comment)
    db.commit()
    return VersionSummary.model_validate(version)
