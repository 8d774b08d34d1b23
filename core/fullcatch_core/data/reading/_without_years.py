"""Tables by age that have no years, as biology often is: ages along a row, or down a column."""

from collections.abc import Iterator
from itertools import takewhile

from fullcatch_core.data import limits
from fullcatch_core.data.reading.grids import Box
from fullcatch_core.data.reading.labels import (
    age_of,
    is_age_header,
    is_age_run,
    is_year_header,
    words,
    year_of,
)
from fullcatch_core.data.reading.numerals import is_number, is_value, shown
from fullcatch_core.data.reading.tables import Column, FreeCells, Table
from fullcatch_core.data.series import FIRST_YEAR

_MOST_ROWS = 12
_SEARCHED_ROWS = 300
_FEWEST_AGES = 3


def tables_without_years(free: FreeCells) -> Iterator[Table]:
    """Among the cells that no table with years has taken. Each record has a stand-in year."""
    for row, cells in enumerate(free.rows[:_SEARCHED_ROWS]):
        for column in range(min(len(cells), _SEARCHED_ROWS)):
            if cells[column] != "" and (
                table := _ages_down(free, row, column) or _ages_across(free, row, column)
            ):
                table.every_year = True
                free.take(table.box)
                yield table


def _ages_down(free: FreeCells, header: int, left: int) -> Table | None:
    if not is_age_header(free.at(header, left)) or age_of(free.at(header, left + 1)):
        return None
    rows = list(
        takewhile(lambda row: age_of(free.at(row, left)), range(header + 1, header + limits.MAX_AGES))
    )
    columns = list(takewhile(lambda at: free.at(header, at) != "", range(left, left + 40)))
    labels = [shown(free.at(header, at)) for at in columns]
    dated = any(is_year_header(label) or year_of(label) for label in labels)
    if dated or len(columns) < 2 or not is_age_run([free.at(row, left) for row in rows]):
        return None
    table = Table(free.grid, Box(header, left, rows[-1], columns[-1]), header, [FIRST_YEAR] * len(rows))
    for column, label in zip(columns, labels, strict=True):
        table.columns.append(
            Column(label, [free.at(row, column) for row in rows], [(row, column) for row in rows])
        )
    _check_end(free, table, rows)
    return table


def _ages_across(free: FreeCells, header: int, first: int) -> Table | None:
    if is_number(free.at(header, first - 1)) or not is_age_run(free.span(header, first, first + 1)):
        return None
    columns = list(takewhile(lambda at: age_of(free.at(header, at)), range(first, first + limits.MAX_AGES)))
    if len(columns) < _FEWEST_AGES or not is_age_run([free.at(header, at) for at in columns]):
        return None

    def has_values(row: int) -> bool:
        cells = [shown(free.at(row, at)).removesuffix("%") for at in columns]
        return any(map(is_number, cells)) and 2 * sum(map(is_value, cells)) > len(cells)

    top = header + 1 + (not any(cell != "" for cell in free.span(header + 1, 0, columns[-1])))
    rows = list(takewhile(has_values, range(top, top + _MOST_ROWS + 1)))
    names = [shown(free.at(row, first - 1)) for row in rows]
    named = all(name and not is_number(name) for name in names) and words(names[0] if names else "") != "all"
    if not rows or len(rows) > (_MOST_ROWS if named else 1) or any(map(year_of, names)):
        return None
    table = Table(
        free.grid, Box(header, max(first - 1, 0), rows[-1], columns[-1]), header, [FIRST_YEAR] * len(rows)
    )
    table.corner = shown(free.at(header, first - 1))
    for column in [first - 1] * named + columns:
        label = shown(free.at(header, column)) if column >= first else "series"
        table.columns.append(
            Column(label, [free.at(row, column) for row in rows], [(row, column) for row in rows])
        )
    _check_end(free, table, rows)
    return table


def _check_end(free: FreeCells, table: Table, rows: list[int]) -> None:
    """A value past the header's end, or a short row of text, means that the others may be out of place."""
    for row in rows:
        short = free.grid.sheet is None and len(free.grid.rows[row]) <= table.box.right
        if short or is_number(free.at(row, table.box.right + 1)):
            cure = "Give each value a header, and write NA for one that is missing."
            table.fail((row, table.box.left), "this row has not as many cells as the header.", cure)
