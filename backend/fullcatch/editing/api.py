from typing import Literal

from fastapi import APIRouter, Response
from pydantic import Field

from fullcatch.errors import ConflictError
from fullcatch.stocks import service
from fullcatch.stocks.dependencies import PathStock
from fullcatch.stocks.schemas import VersionSummary
from fullcatch.web import Db, Text, download
from fullcatch_core.data._index_errors import ErrorForm, with_error_forms
from fullcatch_core.data._stated_units import UnitEdit, with_units
from fullcatch_core.data.changes import Differences, differences
from fullcatch_core.data.edits import CellEdit, apply_edits
from fullcatch_core.data.export import MEDIA_TYPES, SUFFIXES, Format, export_data, template
from fullcatch_core.data.review import Concern, review
from fullcatch_core.data.series import StockData, Strict
from fullcatch_core.errors import InputError

router = APIRouter(tags=["files"])


class Edits(Strict):
    base_version: int = Field(description="The version that was edited, which must still be the latest")
    cells: list[CellEdit] = Field([])
    comment: Text = ""
    error_forms: dict[str, ErrorForm] = Field({}, description="What the errors of an index are, by its name")
    units: list[UnitEdit] = Field([])


@router.post("/stocks/{stock_id}/data/edits", status_code=201)
def edit_cells(db: Db, stock: PathStock, body: Edits) -> VersionSummary:
    """Store a new version in which these cells and units are set. A cell in a new year adds that year."""
    base = service.get_version(db, stock, body.base_version)
    if not body.cells and not body.error_forms and not body.units:
        raise InputError("Edits, cells", "this is empty.", "Give at least one cell, unit or form of errors.")
    data = with_error_forms(apply_edits(with_units(base.data, body.units), body.cells), body.error_forms)
    version = service.add_version(db, stock, data, base.notes, body.comment)
    if version.number != base.number + 1:
        raise ConflictError(
            f"Data version {base.number}",
            f"version {version.number - 1} has been saved since, so these edits would undo it.",
            "Open the latest version in a new tab, and make them there.",
        )
    db.commit()
    return VersionSummary.model_validate(version)


@router.get("/stocks/{stock_id}/data/{number}/differences")
def get_differences(db: Db, stock: PathStock, number: int, since: int | None = None) -> Differences:
    """How a version differs from the version `since`, by default the one before it."""
    new = service.get_version(db, stock, number).data
    if since is None and number == 1:
        return differences(StockData(series=[]), new)
    return differences(service.get_version(db, stock, number - 1 if since is None else since).data, new)


@router.get("/stocks/{stock_id}/data/{number}/concerns")
def list_concerns(db: Db, stock: PathStock, number: int) -> list[Concern]:
    """Warnings on the stock as a whole, such as a likely slip in units."""
    return review(service.get_version(db, stock, number).data)


@router.get("/stocks/{stock_id}/data/{number}/export", response_class=Response)
def export_version(db: Db, stock: PathStock, number: int, format: Format = "csv") -> Response:
    content = export_data(service.get_version(db, stock, number).data, format)
    return download(content, f"{stock.name} v{number}{SUFFIXES[format]}", MEDIA_TYPES[format])


@router.get("/templates/{layout}", response_class=Response)
def get_template(layout: Literal["yearly", "by-age"], format: Literal["csv", "xlsx"] = "xlsx") -> Response:
    return download(template(layout, format), f"fullcatch {layout}{SUFFIXES[format]}", MEDIA_TYPES[format])
