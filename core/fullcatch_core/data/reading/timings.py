"""TAF's table of survey times: a column for each survey, with its start and end as fractions of the year."""

import re

from fullcatch_core.data.reading.grids import Grid
from fullcatch_core.data.reading.numerals import is_value, parse, shown
from fullcatch_core.data.reading.sources import stem


def survey_timings(grid: Grid) -> dict[str, float]:
    """The middle of each survey, by name; empty if the grid is not such a table."""
    if not re.search(r"tim(?:e|ing)", grid.sheet or stem(grid.file), re.IGNORECASE):
        return {}
    rows = [row for row in grid.rows if any(cell != "" for cell in row)]
    if len(rows) not in (2, 3) or len({len(row) for row in rows}) > 1:
        return {}
    timings = {}
    for name, *cells in zip(*rows, strict=True):
        if name == "":
            continue
        times = [parse(shown(cell).replace(",", "."), ".") for cell in cells]
        fractions = [time for time in times if time is not None and 0 <= time <= 1]
        if is_value(name) or len(fractions) < len(times):
            return {}
        timings[shown(name)] = round(sum(fractions) / len(fractions), 12)
    return timings
