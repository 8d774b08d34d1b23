"""Tables in which each series has its own column of times, as in SPiCT's timeC, obsC, timeI and obsI."""

import re
from collections.abc import Iterator

from fullcatch_core.data.reading._periods import Period, is_dated, periods_in_years
from fullcatch_core.data.reading.grids import Box
from fullcatch_core.data.reading.labels import is_year_header, words, year_of
from fullcatch_core.data.reading.numerals import is_missing, is_number, parse, quoted, shown
from fullcatch_core.data.reading.tables import Column, FreeCells, Table
from fullcatch_core.data.reading.vocabulary import yearly_kind

_HEADER_ROWS = 30
_LONGEST_INTERVAL = 20
_SPICT = re.compile(r"(time|obs|stdevfac|dt)[ _.]?([cie])[ _.]?(\d*)", re.IGNORECASE)
_TIME = re.compile(r"\b(?:times?|years?|yr|date)\b")


def _is_time(label: str) -> bool:
    if spict := _SPICT.fullmatch(label):
        return spict[1].lower() == "time"
    rest = _TIME.sub("", words(label)).strip()
    named = rest in ("", "c", "i", "e", "decimal") or rest.isdigit() or yearly_kind(rest) is not None
    return is_year_header(label) or (rest != words(label) and named)


def _tag(label: str) -> str | None:
    spict = _SPICT.fullmatch(label)
    return f"{spict[2].upper()}{spict[3]}" if spict else None


def tables_by_own_times(free: FreeCells) -> Iterator[Table]:
    """Nothing unless some column of times is headed otherwise than as plain years."""
    for header, cells in enumerate(free.rows[:_HEADER_ROWS]):
        labels = [shown(cell) for cell in cells[:200]]
        times = [
            at
            for at, label in enumerate(labels)
            if label[:1].isalpha() and _is_time(label) and (_tag(label) or _holds_years(free, header, at))
        ]
        plain = [at for at in times if is_year_header(labels[at])]
        # Beside a column of years, a bare "date" or "time" only says more of the same rows.
        times = [at for at in times if at in plain or not plain or not _TIME.fullmatch(words(labels[at]))]
        if len(times) == len(plain):
            continue
        owners = {
            at: _owner(labels, times, at) for at, label in enumerate(labels) if label and at not in times
        }
        yield from [_table(free, header, time, [at for at in owners if owners[at] == time]) for time in times]
        return


def _holds_years(free: FreeCells, header: int, column: int) -> bool:
    cells = [cell for cell in free.below(header + 1, column, 60) if not is_missing(cell)][:5]
    years = [year_of(cell, headed=True) or 0 for cell in cells]
    return bool(cells) and all(map(is_dated, cells)) and max(years) - min(years) < 50


def _owner(labels: list[str], times: list[int], column: int) -> int:
    """The times with the same letter or word; failing that, the nearest to the left."""
    tag, said = _tag(labels[column]), set(words(labels[column]).split())
    tagged = [at for at in times if tag and _tag(labels[at]) in (tag, tag[0])]
    own = [at for at in times if (rest := set(_TIME.sub("", words(labels[at])).split())) and rest <= said]
    return (
        max(tagged, key=lambda at: len(labels[at]))
        if tagged
        else own[0]
        if own
        else max([times[0], *(at for at in times if at < column)])
    )


def _label(free: FreeCells, header: int, column: int) -> str:
    label = shown(free.at(header, column))
    return f"obs{_tag(label)}" if _tag(label) and label.lower().startswith("obs") else label


def _table(free: FreeCells, header: int, time: int, columns: list[int]) -> Table:
    left, right = min([time, *columns]), max([time, *columns])
    if left == 1 and free.at(header, 0) == "":
        # R writes its row names there.
        left = 0
    table = Table(free.grid, Box(header, left, header, right), header)
    named = [column for column in columns if yearly_kind(_label(free, header, column))]
    rows, lines = [], free.grid.rows
    for row in range(header + 1, len(free.rows)):
        cell = free.at(row, time)
        if year := year_of(cell, headed=True):
            rows.append(row)
            table.years.append(year)
            table.box = table.box._replace(bottom=row)
            if free.grid.separator in (",", ";", " ") and len(lines[row]) != len(lines[header]):
                short = len(lines[row]) < len(lines[header])
                if not short or len(lines[row]) <= right or free.grid.separator == " ":
                    cause = f"this row has {len(lines[row])} cells, but the header has {len(lines[header])}."
                    table.fail((row, 0), cause, "Write NA for each value that is missing.")
        elif any(is_number(free.at(row, column)) for column in named or columns):
            cause = (
                "this row has values but no time." if is_missing(cell) else f"{quoted(cell)} is not a year."
            )
            table.fail((row, time), cause, "Write the year in full, or remove the row.")
    if not rows and table.fault:
        raise table.fault
    table.periods = periods_in_years([free.at(row, time) for row in rows])
    for column in columns:
        label = _label(free, header, column)
        if label.lower() in ("dtc", "dte"):
            table.periods = _intervals(free, table, rows, column)
            continue
        table.columns.append(
            Column(label, [free.at(row, column) for row in rows], [(row, column) for row in rows])
        )
    return table


def _intervals(free: FreeCells, table: Table, rows: list[int], column: int) -> list[Period | None]:
    """SPiCT's dtc and dte are the years that each value covers. The last that is given holds for the rest."""
    given = [at for at, row in enumerate(rows) if not is_missing(free.at(row, column))]
    if not given:
        return table.periods
    intervals: list[Period | None] = []
    for at, row in enumerate(rows):
        cell = free.at(rows[min(at, given[-1])], column)
        length = parse(shown(cell).replace(",", "."), ".")
        if length is None or not 0 < length <= _LONGEST_INTERVAL:
            cause = f"{quoted(cell)} is not the length of an interval, up to {_LONGEST_INTERVAL} years."
            table.fail((row, column), cause, "Give it in years, such as 0.25 for a quarter.")
            return table.periods
        period = table.periods[at] if table.periods else None
        start = (period.time or 0) if period else 0
        intervals.append(Period(f"{start:g}", start, length=length))
    return intervals
