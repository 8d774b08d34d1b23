"""Lowestoft (VPA) files of one table: a title, codes, years, ages, a form, then the values."""

import re
from collections.abc import Sequence

from fullcatch_core.data import limits
from fullcatch_core.data.reading.drafts import Claim, Draft, Entry, Part
from fullcatch_core.data.reading.labels import words
from fullcatch_core.data.reading.lowestoft_kinds import weigh_kind
from fullcatch_core.data.reading.lowestoft_lines import (
    Line,
    age_range,
    check_rows,
    place,
    value_rows,
    year_range,
)
from fullcatch_core.data.reading.naming import UNKNOWN, stated_unit, unknown_kind
from fullcatch_core.data.reading.numerals import is_number
from fullcatch_core.data.reading.report import AmbiguityError
from fullcatch_core.data.reading.sources import stem
from fullcatch_core.data.reading.vocabulary import YEARLY_KINDS
from fullcatch_core.data.series import NAMED_KINDS, Kind
from fullcatch_core.errors import InputError

FULL, BY_AGE, CONSTANT, BY_YEAR, BOUNDS = 1, 2, 3, 5, 6
LABEL = "values"


def is_lowestoft_table(lines: Sequence[Line]) -> bool:
    """Pairs of codes, years and ages, then a lone number. The first rows of no other table look so."""
    if len(lines) < 4:
        return False
    codes, years, ages, form = (line.integers for line in lines[:4])
    paired = len(codes) == 2 and len(years) == 2 and 1 <= len(ages) <= 2
    return paired and len(form) == 1 and abs(codes[0]) < 100 and abs(form[0]) < 100


def has_damaged_header(lines: Sequence[Line]) -> bool:
    """Codes, a pair of years and a line of small numbers, but not in the format's order."""
    numbers = [line.integers if len(line.integers) == len(line.cells) else [] for line in lines[:4]]
    for at, years in enumerate(numbers[: len(lines) - 1]):
        if len(years) == 2 and 1500 < years[0] <= years[1]:
            coded = any(0 < len(codes) <= 2 and max(codes) < 1000 for codes in numbers[:at])
            return coded and bool(lines[at + 1].integers) and lines[at + 1].integers[0] < 200
    return False


def read_table(part: Part, title: str, lines: Sequence[Line], *, yearly: bool | None = None) -> None:
    """`yearly` says whether one value a year is a series with no ages, where the kind leaves that open."""
    file = part.guess.file
    years, form = year_range(file, lines[1]), lines[3].integers[0]
    if form not in (FULL, BY_AGE, CONSTANT, BY_YEAR, BOUNDS):
        cure = "Use 1 for a full table, 2 for one row, 3 for one value, or 5 for one value a year."
        raise InputError(place(file, lines[3]), f"{form} is not a form of Lowestoft table.", cure)
    body = list(lines[4:])
    while body and not any(map(is_number, body[-1].cells[:1])) and not body[-1].is_data:
        part.notes.append(f"line {body.pop().row + 1} is a remark and is left out.")
    names_bounds = re.search(r"\blower\b.*\bupper\b", words(title)) and {len(row.cells) for row in body} == {
        2
    }
    if form == BOUNDS or names_bounds:
        part.drafts = _bounds(part, title, lines[1], body, years)
        return
    one_a_year = form == BY_YEAR or (form == FULL and {len(row.cells) for row in body} == {1})
    draft = Draft(LABEL, stem(file))
    part.drafts, part.context = [draft], [stem(file), title]
    chosen = part.choice.columns.get(LABEL)
    draft.kind = (chosen.kind if chosen else None) or part.choice.kind
    if draft.kind:
        draft.claim = Claim.STATED
    else:
        single_age = len(set(lines[2].integers)) == 1 and lines[0].integers[1] != 1 and form == FULL
        try:
            draft.kind, note = weigh_kind(
                file, title, lines[0].integers[1], yearly=one_a_year and not single_age
            )
            part.notes.extend([note] if note else [])
        except AmbiguityError as doubt:
            part.faults.append(doubt)
    if yearly is None:
        yearly = draft.kind in YEARLY_KINDS or (form == BY_YEAR and draft.kind in (None, *NAMED_KINDS))
    if yearly and (one_a_year or form == CONSTANT):
        ages: Sequence[int | None] = [None]
        form = CONSTANT if form == CONSTANT else BY_YEAR
    else:
        ages, plus = age_range(file, lines[2])
        draft.plus_group = plus or None
    limits.check_limit(file, len(years) * len(ages), limits.MAX_VALUES, "values")
    draft.entries = _entries(part, lines[1], body, form, years, ages)
    if draft.kind:
        draft.unit = stated_unit(draft.kind, [title, stem(file)])
    else:
        draft.left_out = UNKNOWN
        part.doubt = None if part.faults else unknown_kind(part, [draft])


def _entries(
    part: Part, header: Line, body: list[Line], form: int, years: range, ages: Sequence[int | None]
) -> list[Entry]:
    file = part.guess.file
    width = len(ages) if form in (FULL, BY_AGE) else 1
    expected = f"ages {ages[0]} to {ages[-1]}" if form in (FULL, BY_AGE) else "one value"
    if form in (BY_AGE, CONSTANT):
        if len({tuple(line.cells) for line in body}) == 1:
            body = body[:1]
        rows, notes = value_rows(body, years[:1], width)
        if len(rows) != 1:
            cause = f"form {form} means one row for all years, but there are {len(rows)} rows that differ."
            raise InputError(place(file, header), cause, "Set the form on line 5 to 1, or give one row.")
        notes += check_rows(file, "the table", header, rows, years[:1], width, expected)
        rows *= len(years)
    else:
        if form == BY_YEAR and len(body) == 1 and len(body[0].cells) == len(years):
            body = [body[0]._replace(cells=[cell]) for cell in body[0].cells]
        rows, notes = value_rows(body, years, width)
        if len(rows) > len(years) and len({tuple(row.cells) for row in rows}) == 1:
            notes.append(
                f"it has {len(rows)} rows for {len(years)} years, all alike; the surplus is left out."
            )
            rows = rows[: len(years)]
        notes += check_rows(file, "the table", header, rows, years, width, expected)
    if width == 1 and form != FULL and len(rows[0].cells) > 1:
        cause = f"form {form} means one value a row, but this row has {len(rows[0].cells)}."
        raise InputError(place(file, rows[0]), cause, "Correct the form on line 5, or remove the others.")
    spread = {
        BY_AGE: "one row is used for every year.",
        CONSTANT: "one value is used for every year and age.",
    }
    if form == BY_YEAR and len(ages) > 1:
        notes.append("each year's value is used for every age.")
    part.notes += notes + ([spread[form]] if form in spread else [])
    return [
        Entry(year, age, row.cells[min(at, width - 1)], (row.row, 0))
        for year, row in zip(years, rows, strict=True)
        for at, age in enumerate(ages)
    ]


def _bounds(part: Part, title: str, header: Line, body: list[Line], years: range) -> list[Draft]:
    """CCAM's file, with a lower and an upper catch for each year."""
    rows, notes = value_rows(body, years, 2)
    part.notes += notes + check_rows(part.guess.file, "the table", header, rows, years, 2, "two bounds")
    sides: tuple[tuple[str, Kind], ...] = (("lower", "catch_lower"), ("upper", "catch_upper"))
    return [
        Draft(
            label,
            label,
            [Entry(year, None, row.cells[at], (row.row, at)) for year, row in zip(years, rows, strict=True)],
            kind=kind,
            unit=stated_unit(kind, [title]),
        )
        for at, (label, kind) in enumerate(sides)
    ]
