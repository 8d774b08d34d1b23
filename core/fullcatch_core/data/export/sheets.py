"""Rows to CSV and workbooks, with every digit kept and no text turned into a formula."""

import csv
import io
from collections.abc import Mapping, Sequence

import xlsxwriter

from fullcatch_core.data.reading.numerals import shown

Row = Sequence[str | float | None]


class _Exact(float):
    """XlsxWriter formats numbers to 16 digits, one fewer than some need."""

    def __format__(self, spec: str) -> str:
        return shown(float(self))


def as_csv(rows: Sequence[Row]) -> bytes:
    stream = io.StringIO()
    csv.writer(stream).writerows([_csv_cell(cell) for cell in row] for row in rows)
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _csv_cell(cell: str | float | None) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if cell.startswith(("=", "+", "-", "@", "'")) else cell
    return "" if cell is None else shown(float(cell))


def as_workbook(sheets: Mapping[str, Sequence[Row]], header: int = 0) -> bytes:
    """A sheet for each entry, in which row `header` and those above it are bold and stay in sight."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(header + 1, 0)
            sheet.set_column(0, max(map(len, rows)) - 1, 16)
            for at, row in enumerate(rows):
                style = bold if at <= header else None
                for column, cell in enumerate(row):
                    if isinstance(cell, str):
                        sheet.write_string(at, column, cell, style)
                    elif cell is not None:
                        sheet.write_number(at, column, _Exact(cell), style)
    return stream.getvalue()
