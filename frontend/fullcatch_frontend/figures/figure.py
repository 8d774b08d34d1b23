"""A figure as pages and the API carry it."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from pydantic import BaseModel, Field


class Figure(BaseModel):
    key: str
    section: str
    title: str
    caption: str = ""
    size: str = Field("half", description="The share of the page's width: full, half or small")
    plot: dict[str, Any] = Field(description="Plotly's data and layout")
    csv: str


def as_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in (header, *rows))
    return text.getvalue()


def _cell(value: object) -> object:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return "" if value != value else value
