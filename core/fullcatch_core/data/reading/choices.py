"""What a user can say about a file, in place of a guess."""

import json
from collections.abc import Iterable
from typing import Any, Literal

from pydantic import Field

from fullcatch_core.data.series import Kind, Strict, Timing

Mark = Literal[".", ","]


class ColumnChoice(Strict):
    kind: Kind | None = None
    name: str | None = Field(None, max_length=200)
    unit: str | None = Field(None, max_length=60, description="An empty text clears a guessed unit")
    timing: Timing | None = None
    ignore: bool | None = None
    error_form: Literal["log", "cv", "natural"] | None = Field(None, description="What an index's errors are")
    as_fleet: bool | None = Field(
        None, description="Add it and its rivals together, as the catches of fleets"
    )


class Choice(ColumnChoice):
    """Applies to a whole file, or to the sheet or table that it names. The narrowest choice wins."""

    file: str
    sheet: str | None = Field(None, description="Without a table id, only the sheets so named are read")
    table: str | None = Field(None, description="A table's id in the preview")
    range: str | None = Field(None, max_length=30, description="The table with its header, such as B3:H40")
    header_row: int | None = Field(None, ge=1, description="The row or line of the header, counted from 1")
    decimal: Mark | None = None
    encoding: str | None = Field(None, max_length=40)
    stock: str | None = Field(None, description="The stock to take from a table that holds several")
    columns: dict[str, ColumnChoice] = Field(default_factory=dict, description="By label in the preview")


def combined(file: str, choices: Iterable[Choice]) -> Choice:
    """One choice in which the narrower of `choices` override the wider, and the later the earlier."""
    fields: dict[str, Any] = {}
    columns: dict[str, dict[str, Any]] = {}
    for choice in sorted(choices, key=lambda one: (one.table is not None, one.sheet is not None)):
        fields |= choice.model_dump(exclude_none=True)
        for label, column in choice.columns.items():
            columns.setdefault(label, {}).update(column.model_dump(exclude_none=True))
    return Choice.model_validate(fields | {"file": file, "columns": columns})


def how_to_choose(file: str, **fields: object) -> str:
    """The end of a cure, which works on a page and on the command line."""
    example = json.dumps([{"file": file, **fields}], ensure_ascii=False)
    return f"in the preview, or with --choices FILE, where FILE holds {example}."
