"""TAF's table of survey times: a column for each survey, with its start and end as fractions of the year."""

import re
from itertools import zip_longest
from statistics import fmean

from fullcatch_core.data.reading.grids import Grid
from fullcatch_core.data.reading.labels import is_year_header
from fullcatch_core.data.reading.numerals import Cell, is_missing, is_number, is_value, parse, shown
from fullcatch_core.data.reading.sources import stem
from fullcatch_core.errors import InputError


def check_not_survey_times(grid: Grid) -> None:
    """For a grid that gave neither times nor a table. Passed over, it would leave its surveys at the year's start."""
    if re.fullmatch(r"survey[ _-]?tim(?:e|ing)s?", grid.sheet or stem(grid.file), re.IGNORECASE):
        cause = "its name says that it holds the times of surveys, but they cannot be read as fractions of the year."
        raise InputError(
            grid.name, cause, "Give a column for each survey: its name, its start and its end, from 0 to 1."
        )


def survey_timings(grid: Grid) -> dict[str, float]:
    """The middle of each survey, by name; empty if the grid is not such a table."""
    if not re.search(r"tim(?:e|ing)", grid.sheet or stem(grid.file), re.IGNORECASE):
        return {}
    rows = [row for row in grid.rows if not all(map(is_missing, row))]
    numeric = [at for at, row in enumerate(rows) if any(map(is_number, row))]
    # Titles may stand above the names, and remarks below the times or beside them.
    start = next((at for at in numeric if all(map(_is_fraction, filter(is_number, rows[at])))), 0)
    times = [rows[at] for at in numeric if at >= start]
    if not start or len(times) > 2 or any(map(is_year_header, rows[start - 1])):
        return {}
    timings = {}
    for name, *cells in zip_longest(rows[start - 1], *times, fillvalue=""):
        if name == "" or not any(map(is_number, cells)):
            continue
        if is_value(name) or not all(map(_is_fraction, cells)):
            return {}
        timings[shown(name)] = round(fmean(_number(cell) or 0 for cell in cells), 12)
    return timings


def _number(cell: Cell) -> float | None:
    return parse(shown(cell).replace(",", "."), ".")


def _is_fraction(cell: Cell) -> bool:
    return (value := _number(cell)) is not None and 0 <= value <= 1
