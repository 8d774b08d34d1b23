"""The details of a series that a long table holds in columns of their own."""

import re
from collections.abc import Mapping
from typing import get_args

from fullcatch_core.data._index_errors import ERROR_FORMS
from fullcatch_core.data.reading.drafts import Claim, Draft, Measure
from fullcatch_core.data.reading.labels import words
from fullcatch_core.data.reading.numerals import Cell, parse, quoted, shown
from fullcatch_core.data.reading.roles import Role
from fullcatch_core.data.reading.tables import Column, Table
from fullcatch_core.data.units import standard_unit
from fullcatch_core.errors import InputError, suggest

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def written(table: Table, cell: Cell) -> str:
    """A name or unit, without the apostrophe that keeps a spreadsheet from running it as a formula."""
    text = shown(cell)
    return text[1:] if table.grid.sheet is None and re.match(r"'[=+\-@']", text) else text


def describe(table: Table, roles: Mapping[Role, list[Column]], records: list[int], draft: Draft) -> None:
    """Take a series' unit, timing and the like from the columns that hold them."""
    for role in ("unit", "timing", "plus_group", "measure", "age_range", "error_form"):
        for column in roles.get(role, [])[:1]:
            blank = ("", "NA") if draft.claim < Claim.STATED or role != "unit" else ("",)
            found = {column.cells[record]: record for record in records if column.cells[record] not in blank}
            if not found:
                continue
            *others, (cell, record) = found.items()
            if others and len({standard_unit(shown(one)) or one for one in found}) > 1:
                cause = (
                    f"{draft.label} has both {quoted(others[0][0])} and {quoted(cell)} as its {words(role)}."
                )
                table.fail(column.spots[record], cause, "Use one for the whole series.")
            try:
                _set_detail(draft, role, written(table, cell), table.grid.place(*column.spots[record]))
            except InputError as fault:
                table.fault = table.fault or fault


def _set_detail(draft: Draft, role: Role, text: str, place: str) -> None:
    if role == "unit":
        draft.unit = text if draft.claim == Claim.STATED else standard_unit(text) or text
    elif role == "timing":
        timing = parse(text.replace(",", "."), ".")
        if timing is None or not 0 <= timing <= 1:
            raise InputError(
                place, f"{quoted(text)} is not a timing.", "Give a fraction of the year, 0 to 1."
            )
        draft.timing = timing
    elif role == "plus_group":
        if text.lower() not in _TRUTH:
            raise InputError(
                place, f"{quoted(text)} does not say if there is a plus group.", "Write yes or no."
            )
        draft.plus_group = _TRUTH[text.lower()]
    elif role == "error_form":
        draft.error_form = next((form for form in ERROR_FORMS if form == text.lower()), None)
        if draft.error_form is None:
            raise InputError(
                place, f"{quoted(text)} is not a form of error.", suggest(text, list(ERROR_FORMS))
            )
    elif role == "measure":
        measures: tuple[Measure, ...] = get_args(Measure)
        draft.measure = next((measure for measure in measures if measure == text.lower()), None)
        if draft.measure is None:
            raise InputError(place, f"{quoted(text)} is not a measure.", suggest(text, measures))
    else:
        match = re.fullmatch(r"([0-9]{1,3}) ?(?:to|-|–) ?([0-9]{1,3})", text)
        if not match or not int(match[1]) <= int(match[2]) <= 200:
            raise InputError(place, f"{quoted(text)} is not a range of ages.", 'Write it as "3 to 8".')
        draft.age_range = (int(match[1]), int(match[2]))
