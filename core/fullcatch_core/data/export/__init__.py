"""A stock's data as files that read back the same, and empty templates to fill in."""

from typing import Literal

from fullcatch_core.data.export.long_table import long_table
from fullcatch_core.data.export.lowestoft import lowestoft_zip
from fullcatch_core.data.export.sheets import as_csv, as_workbook
from fullcatch_core.data.export.templates import TEMPLATES, template
from fullcatch_core.data.series import StockData

__all__ = ["MEDIA_TYPES", "SUFFIXES", "TEMPLATES", "Format", "export_data", "template"]

Format = Literal["csv", "xlsx", "lowestoft"]

SUFFIXES: dict[Format, str] = {"csv": ".csv", "xlsx": ".xlsx", "lowestoft": ".zip"}
MEDIA_TYPES: dict[Format, str] = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "lowestoft": "application/zip",
}


def export_data(data: StockData, format: Format) -> bytes:
    if format == "lowestoft":
        return lowestoft_zip(data)
    rows = long_table(data)
    return as_csv(rows) if format == "csv" else as_workbook({"Data": rows})
