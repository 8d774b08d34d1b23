"""A table whose years run along its header, turned into one record for each value."""

from fullcatch_core.data.reading._periods import periods_in_dates
from fullcatch_core.data.reading.grids import Box, column_letters
from fullcatch_core.data.reading.labels import (
    age_of,
    is_age_header,
    is_total,
    is_year_header,
    is_year_run,
    year_note,
    year_of,
)
from fullcatch_core.data.reading.numerals import Cell, is_number, quoted, shown
from fullcatch_core.data.reading.roles import role_of
from fullcatch_core.data.reading.tables import Column, FreeCells, Table

_LONGEST_GAP = 30


def table_across(free: FreeCells, header: int, first: int) -> Table:
    """The table whose years start at column `first` of row `header`."""
    left = first
    for column in range(first - 1, max(first - 8, -1), -1):
        if free.is_taken(header, column):
            break
        if free.below(header, column, 4):
            left = column
        elif left < first:
            break
    table = Table(free.grid, Box(header, left, header, first), header, across=True)
    years = _years(free, table, first)
    rows = _rows(free, table, first, years)
    table.years = [year for _ in rows for year in years.values()]
    margins = [column for column in range(left, first) if any(free.at(row, column) != "" for row in rows)]
    if len(margins) > 1 and free.at(header, margins[0]) == "":
        numbered = [shown(free.at(row, margins[0])) for row in rows] == [str(n + 1) for n in range(len(rows))]
        margins = margins[1:] if numbered else margins
    for column in margins:
        cells = [free.at(row, column) for row in rows]
        corner = shown(free.at(header, column))
        label = _margin_label(corner, cells, last=column == margins[-1], only=len(margins) == 1)
        if label != corner:
            table.corner = corner
        if column != margins[-1] and role_of(label) in ("name", "kind", "stock"):
            # A merged cell holds its text in the first row only.
            for at in range(1, len(cells)):
                cells[at] = cells[at - 1] if cells[at] == "" else cells[at]
        spots = [(row, column) for row in rows for _ in years]
        table.columns.append(Column(label, [cell for cell in cells for _ in years], spots))
    spots = [(row, column) for row in rows for column in years]
    table.columns.append(Column("value", [free.at(*spot) for spot in spots], spots))
    dates = [free.at(header, column) for column in years]
    table.periods = periods_in_dates(dates) * len(rows)
    if note := year_note(dates):
        table.notes.append(note)
    return table


def _margin_label(corner: str, cells: list[Cell], *, last: bool, only: bool) -> str:
    ages = sum(age_of(cell) is not None for cell in cells)
    if is_age_header(corner) or (last and 2 * ages > len(cells) and role_of(corner) is None):
        return "age"
    return corner if role_of(corner) and not only else "series"


def _years(free: FreeCells, table: Table, first: int) -> dict[int, int]:
    header = table.box.top
    years: dict[int, int] = {}
    right = first
    for column in range(first, free.width):
        cell = free.at(header, column)
        if year := year_of(cell):
            years[column] = year
        elif is_total(cell):
            table.notes.append(f"column {column_letters(column)} is a total or mean and is left out.")
        elif cell == "" and not any(map(is_number, free.below(header + 1, column, 2))):
            continue
        elif shown(cell)[:1].isdigit() or (column == right + 1 and year_of(free.at(header, column + 1))):
            table.fail((header, column), f"{quoted(cell)} is not a year.", "Write the year in full.")
        else:
            break
        right = column
    table.box = table.box._replace(right=right)
    return years


def _rows(free: FreeCells, table: Table, first: int, years: dict[int, int]) -> list[int]:
    header, left, _, right = table.box
    lines = free.grid.rows
    rows: list[int] = []
    for row in range(header + 1, free.floor(header, first)):
        margin = [cell for cell in free.span(row, left, first - 1) if cell != ""]
        values = [free.at(row, column) for column in years]
        filled = [cell for cell in values if cell != ""]
        if row - table.box.bottom > _LONGEST_GAP or any(map(is_year_header, margin)):
            break
        after_gap = row > table.box.bottom + 1
        if is_year_run(filled, gap=1) and (after_gap or not margin or is_age_header(margin[-1])):
            break
        beside_age = bool(margin) and age_of(margin[-1]) is not None
        if not any(map(is_number, values)) and not (beside_age and not after_gap):
            continue
        table.box = table.box._replace(bottom=row)
        if any(is_total(cell, alone=True) for cell in margin):
            table.notes.append(f"row {row + 1} is a total or mean and is left out.")
            continue
        if not margin and (rows or left < first):
            table.fail(
                (row, left), "this row has values but no label.", "Give it a name or age, or remove it."
            )
        ragged = len(lines[row]) <= right and free.grid.separator not in ("\t", "|")
        if free.grid.sheet is None and (ragged or any(map(is_number, lines[row][len(lines[header]) :]))):
            cause = f"this row has {len(lines[row])} cells, but the header has {len(lines[header])}."
            table.fail((row, left), cause, "Give one value for each year, and NA where it is missing.")
        rows.append(row)
    return rows
