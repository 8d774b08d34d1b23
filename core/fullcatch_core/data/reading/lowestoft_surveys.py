"""Lowestoft tuning files: for each fleet a name, years, timing and ages, then effort and values."""

import re
from collections.abc import Sequence

from fullcatch_core.data import limits
from fullcatch_core.data.reading.drafts import Claim, Draft, Entry, Part, make_labels_distinct
from fullcatch_core.data.reading.lowestoft_lines import (
    Line,
    age_range,
    check_rows,
    place,
    value_rows,
    year_range,
)
from fullcatch_core.data.reading.numerals import is_number, parse, quoted
from fullcatch_core.errors import InputError

_HEADER_LINES = 4


def is_lowestoft_survey(lines: Sequence[Line]) -> bool:
    if len(lines) < 1 + _HEADER_LINES:
        return False
    count, _, years, timing, ages = lines[: 1 + _HEADER_LINES]
    counted = len(count.integers) == 1 and 100 <= count.integers[0] < 1000
    return counted and len(years.integers) == 2 and len(timing.integers) >= 2 and 1 <= len(ages.integers) <= 2


def _starts_fleet(lines: Sequence[Line], at: int) -> bool:
    """A name, then two years, then a line of timing. A fleet's name can be a number."""
    if at + _HEADER_LINES > len(lines):
        return False
    name, years, timing = lines[at : at + 3]
    timed = sum(map(is_number, timing.cells[:4])) == 4
    return len(years.integers) == 2 and (
        not name.is_data or (timed and len(name.cells) == 1 and years.integers[0] > 1000)
    )


def read_surveys(part: Part, lines: Sequence[Line]) -> None:
    starts = [1]
    for at in range(1 + _HEADER_LINES, len(lines)):
        if at >= starts[-1] + _HEADER_LINES and _starts_fleet(lines, at):
            starts.append(at)
    size = 0
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        try:
            part.drafts.append(_fleet(part, lines[start:end]))
        except limits.LimitError:
            raise
        except InputError as fault:
            name = _name(lines[start:])
            part.drafts.append(Draft(name, name, kind="index", left_out="it has a fault."))
            chosen = part.choice.columns.get(name)
            part.faults.extend([] if chosen and chosen.ignore else [fault])
        size += len(part.drafts[-1].entries)
        limits.check_limit(part.place, size, limits.MAX_VALUES, "values")
        limits.check_limit(part.place, len(part.drafts), limits.MAX_SERIES, "series")
    make_labels_distinct(part.drafts)
    for draft in part.drafts:
        if draft.label != draft.name:
            draft.notes.append("another fleet has the same name, so this one is numbered.")
            draft.name = draft.label
        if part.choice.kind:
            draft.kind, draft.claim = part.choice.kind, Claim.STATED
    claimed = lines[0].integers[0] - 100
    if claimed != len(starts):
        where = f"line {lines[0].row + 1}"
        part.notes.append(
            f"{where} gives the number of fleets as {claimed}, but the file holds {len(starts)}."
        )


def _name(lines: Sequence[Line]) -> str:
    """A spreadsheet may have put each of its words in a cell. The line of years then shows the separator."""
    text = lines[0].text
    if separator := len(lines) > 1 and re.match(r'\d{4}"?([,;])"?\d{4}', lines[1].text):
        text = re.sub(rf'"?{separator[1]}(?! )"?', " ", text)
    return " ".join(text.split())[:190]


def _fleet(part: Part, lines: Sequence[Line]) -> Draft:
    file, name = part.guess.file, _name(lines)
    draft = Draft(name, name, kind="index")
    years = year_range(file, lines[1])
    draft.timing = _timing(file, lines[2], draft)
    body = list(lines[_HEADER_LINES:])
    while len(body) > len(years) and not is_number(body[-1].cells[0]) and not body[-1].is_data:
        draft.notes.append(f"line {body.pop().row + 1} is a remark and is left out.")
    ages: Sequence[int | None] = [None]
    expected = "one value"
    if lines[3].integers[:2] == [-1, -1]:
        draft.measure = "ssb"
        draft.notes.append("its ages are -1 to -1, so it is read as an index of spawning biomass.")
    else:
        span, plus = age_range(file, lines[3])
        if len(span) > 1 and len(body) <= len(years) and {len(row.cells) for row in body} == {2}:
            draft.measure, draft.age_range = "biomass", (span[0], span[-1])
            draft.notes.append(
                f"it has one value a year, read as the biomass of ages {span[0]} to {span[-1]}."
            )
        else:
            ages, expected, draft.plus_group = span, f"ages {span[0]} to {span[-1]}", plus or None
    rows, notes = value_rows(body, years, len(ages), lead=1)
    if notes and all(len(row.cells) == len(ages) for row in rows):
        # The years stood where the effort usually does.
        rows = [row._replace(cells=["1", *row.cells]) for row in rows]
    draft.notes += notes + check_rows(file, name, lines[1], rows, years, len(ages), expected, lead=1)
    draft.entries = [
        Entry(year, age, row.cells[at + 1], (row.row, at + 1), row.cells[0])
        for year, row in zip(years, rows, strict=True)
        for at, age in enumerate(ages)
    ]
    return draft


def _timing(file: str, line: Line, draft: Draft) -> float | None:
    times = [parse(cell.replace(",", "."), ".") for cell in line.cells[2:4]]
    if len(line.cells) == 2:
        draft.notes.append("its header gives no timing.")
        return None
    start, end = times if len(times) == 2 else (None, None)
    if start is None or end is None or not 0 <= start <= end <= 1:
        cause = (
            f"{quoted(line.text)} does not end with the start and end of {draft.name} as fractions of a year."
        )
        raise InputError(place(file, line), cause, 'For the third quarter, write "1 1 0.5 0.75".')
    return start if start == end else round((start + end) / 2, 12)
