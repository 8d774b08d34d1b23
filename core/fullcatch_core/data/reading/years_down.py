"""The extent, header and rows of a table whose years run down a column."""

from math import isclose

from fullcatch_core.data.reading._periods import is_dated, periods_in_years
from fullcatch_core.data.reading.grids import Box, column_letters
from fullcatch_core.data.reading.labels import (
    is_age_header,
    is_age_run,
    is_total,
    is_year_header,
    is_year_run,
    split_unit,
    year_note,
    year_of,
)
from fullcatch_core.data.reading.numerals import Cell, is_missing, is_number, parse, quoted, shown
from fullcatch_core.data.reading.tables import Column, FreeCells, Table
from fullcatch_core.data.reading.vocabulary import yearly_kind
from fullcatch_core.data.units import standard_unit

_LONGEST_GAP = 30


def table_down(free: FreeCells, header: int | None, first: int, year_column: int) -> Table:
    """The table whose years start at row `first` of `year_column`."""
    top = first if header is None else header
    left, right = _sides(free, top, first, year_column)
    table = Table(free.grid, Box(top, left, first, right), header)
    table.corner = "" if header is None else shown(free.at(header, year_column))
    rows = _Body(free, table, year_column).rows(first)
    if free.grid.sheet is None:
        _check_lengths(table, rows)
    labels, units = _header(free, table, first)
    for column, label, unit in zip(range(left, right + 1), labels, units, strict=True):
        cells = [free.at(row, column) for row in rows]
        if column == year_column or not (label or any(cell != "" for cell in cells)):
            continue
        if not label and column == left < year_column and len(set(cells)) == len(cells):
            table.notes.append(f"column {column_letters(column)} holds row names and is left out.")
            continue
        if not label and header is not None and free.grid.sheet is None:
            headed = [left + at for at, other in enumerate(labels) if other]
            for row, cell in zip(rows, cells, strict=True):
                if is_number(cell) and any(free.at(row, at) == "" for at in headed):
                    cause = f"{quoted(cell)} has no header, and a column that has one is empty."
                    table.fail((row, column), cause, "Move it under its header, or give its column one.")
        spots = [(row, column) for row in rows]
        table.columns.append(
            Column(label or f"column {column_letters(column)}", cells, spots, unit, bool(label))
        )
    dates = [free.at(row, year_column) for row in rows]
    table.periods = periods_in_years(dates)
    days = {period.day for period in table.periods if period and period.day}
    once_a_year = len(days) == len({day.year for day in days}) > 0
    if (once_a_year or not any(table.periods)) and (note := year_note(dates)):
        table.notes.append(note)
    return table


def _sides(free: FreeCells, top: int, first: int, year_column: int) -> tuple[int, int]:
    """Empty columns are crossed, unless what lies beyond has years of its own."""
    depth = first - top + 3

    def reach(step: int) -> int:
        edge = column = year_column
        beyond_gap: int | None = None
        while 0 <= (column := column + step) < free.width and not free.is_taken(first, column):
            cells = free.below(top, column, depth)
            if not cells:
                beyond_gap = edge
                continue
            if step < 0 and column != edge + step and free.at(top, column) == "" != free.at(top, year_column):
                return edge
            # Under a header of this table, the word "year" is only a cell, such as a unit.
            own = column == edge + step and free.at(top, column) != ""
            headed = any(map(is_year_header, free.below(top - 2, column, 3 if own else depth + 6)))
            run = column != edge + step and is_year_run(free.below(first, column, 8), gap=1)
            if (
                run
                and yearly_kind(shown(cells[0]))
                and not is_age_run(free.span(top, column + 1, column + 2))
            ):
                run = False
            if (headed and any(map(is_dated, free.below(top, column, depth + 6)))) or run:
                return edge if beyond_gap is None else beyond_gap
            edge = column
        return edge

    left, right = reach(-1), reach(1)
    if free.grid.sheet is None and not any(free.at(top, at) != "" for at in range(right + 1, free.width)):
        # In text, a value past the header's end may be half of a number, so it must be seen.
        for row in range(first, free.floor(first, year_column)):
            if year_of(free.at(row, year_column)) is None and any(cell != "" for cell in free.rows[row]):
                break
            beyond = {
                at: cell for at, cell in enumerate(free.rows[row][right + 1 :], right + 1) if cell != ""
            }
            if any(map(is_year_header, beyond.values())):
                break
            right = max([right, *beyond])
    return left, right


class _Body:
    """Sorts the rows under a header into data, totals, notes and the start of something else."""

    def __init__(self, free: FreeCells, table: Table, year_column: int) -> None:
        self.free, self.table, self.year_column = free, table, year_column
        self.headed = is_year_header(table.corner)
        self.labels = [] if table.header is None else self._cells(table.header)
        self.by_age = any(map(is_age_header, self.labels))
        self.found: list[int] = []

    def _cells(self, row: int) -> list[Cell]:
        return self.free.span(row, self.table.box.left, self.table.box.right)

    def rows(self, first: int) -> list[int]:
        table, waiting, last = self.table, list[int](), first
        for row in range(first, self.free.floor(first, self.year_column)):
            cells, margin = self._cells(row), self.free.at(row, self.year_column)
            if all(map(is_missing, cells)):
                if row - last > _LONGEST_GAP:
                    break
                continue
            year = year_of(margin, headed=self.headed)
            if year is None and self._starts_another(row, cells, waiting):
                break
            last = row
            if year is None and margin == "" and self.by_age and self.found and not waiting:
                year = self._carried_year(cells)
            if year is None or self._is_footnote(year, cells):
                waiting.append(row)
                continue
            for other in waiting:
                self._set_aside(other, inside=True)
            waiting.clear()
            self.found.append(row)
            table.years.append(year)
        bottom = self.found[-1] if self.found else first
        for other in waiting:
            bottom = other if self._set_aside(other, inside=False) else bottom
        table.box = table.box._replace(bottom=bottom)
        return self.found

    def _is_footnote(self, year: int, cells: list[Cell]) -> bool:
        """A line such as "1  Preliminary", under years that are real ones."""
        numbered = year < 100 and bool(self.found) and self.table.years[-1] > 1000
        return numbered and sum(map(is_number, cells)) == 1 and sum(not is_missing(c) for c in cells) > 1

    def _carried_year(self, cells: list[Cell]) -> int | None:
        if any(map(is_total, cells)):
            return None
        note = "a row with an age and no year takes the year above it."
        if note not in self.table.notes:
            self.table.notes.append(note)
        return self.table.years[-1]

    def _starts_another(self, row: int, cells: list[Cell], waiting: list[int]) -> bool:
        following = self.free.below(row + 1, self.year_column, 3)[:1]
        next_year = year_of(following[0]) if following else None
        if cells == self.labels:
            # A header that is repeated on each page has no title above it, and the years go on.
            return bool(waiting) or next_year is None or next_year in self.table.years
        filled = [cell for cell in cells if cell != ""]
        if any(map(is_year_header, filled[:2])) and len(filled) > 1:
            return True
        if is_total(filled[0]) or shown(self.free.at(row, self.year_column))[:2] in ("19", "20"):
            return False
        if len(filled) > 2 and is_year_run(filled[1:], gap=1):
            return True
        after_gap = all(cell == "" for cell in self._cells(row - 1)) or bool(waiting)
        names = len(filled) > 1 and not any(map(is_number, filled))
        if (
            after_gap
            and len(filled) > 1
            and (is_age_header(filled[0]) or (len(filled) > 2 and is_age_run(filled)))
        ):
            return True
        return next_year is not None and after_gap and (is_age_run(cells[1:]) or names)

    def _set_aside(self, row: int, *, inside: bool) -> bool:
        """Note or refuse a row that has no year. False if it is no part of the table."""
        cells, margin = self._cells(row), self.free.at(row, self.year_column)
        if cells == self.labels:
            return inside
        where = f"{'line' if self.table.grid.sheet is None else 'row'} {row + 1}"
        numbers = sum(map(is_number, cells))
        worded = isinstance(margin, str) and not is_missing(margin) and not margin[:1].isdigit()
        if any(map(is_total, cells)) or (numbers and margin == "" and self._is_sum(row)):
            self.table.notes.append(f"{where} is a total or mean and is left out.")
        elif (
            numbers
            and not self._is_footnote(year_of(margin, headed=True) or 100, cells)
            and (not worded or inside or (row == self.found[-1] + 1 and numbers == len(cells) - 1 > 1))
        ):
            cause = "this row has values but no year." if margin == "" else f"{quoted(margin)} is not a year."
            self.table.fail((row, self.year_column), cause, "Write the year in full, or remove the row.")
        elif not inside:
            return False
        elif changed := [cell for cell in cells if cell != margin and _names_a_column(cell)]:
            cause = f"{quoted(changed[0])} may change what the rows below it hold."
            self.table.fail(
                (row, self.year_column), cause, "Give the table one header, and each column one unit."
            )
        else:
            text = " ".join(shown(cell) for cell in cells if cell != "")
            self.table.notes.append(f"{where} ({quoted(text)}) holds no data and is left out.")
        return True

    def _is_sum(self, row: int) -> bool:
        if len(self.found) < 2 or row < self.found[-1]:
            return False
        for column in range(self.table.box.left, self.table.box.right + 1):
            total = parse(self.free.at(row, column), ".")
            parts = (parse(self.free.at(at, column), ".") or 0 for at in self.found)
            if total is not None and not isclose(total, sum(parts), rel_tol=1e-4):
                return False
        return any(parse(cell, ".") for cell in self._cells(row))


def _names_a_column(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(standard_unit(cell) or yearly_kind(cell))


def _check_lengths(table: Table, rows: list[int]) -> None:
    """In text, a row of the wrong length may have its values under the wrong headers."""
    lines = table.grid.rows
    expected = len(lines[table.box.top])
    named = max(at for at, cell in enumerate(lines[table.box.top]) if cell != "") + 1
    if table.header is not None and rows:
        expected = max(len(line) for line in lines[table.header : rows[0]])
    for row in rows:
        count = len(lines[row])
        if any(map(is_number, lines[row][expected:])):
            cure = "Give each value a header."
            if table.grid.separator == ",":
                cure += " If numbers have commas in them, put them in quotes or save with semicolons."
        elif count < named and (count > 1 or table.grid.separator != " ") and count <= table.box.right:
            if table.grid.separator in ("\t", "|") or count == 1:
                continue
            cure = "Write NA for each value that is missing, so that the others are under their own headers."
        else:
            continue
        table.fail((row, 0), f"this row has {count} cells, but the header has {expected}.", cure)


def _header(free: FreeCells, table: Table, first: int) -> tuple[list[str], list[str | None]]:
    """Each column's label, and its unit if a row of units lies under the header."""
    left, right = table.box.left, table.box.right
    units: list[str | None] = [None] * (right - left + 1)
    if table.header is None:
        return [""] * len(units), units
    labels = [shown(cell) for cell in free.span(table.header, left, right)]
    for at, label in enumerate(labels):
        above = shown(free.at(table.header - 1, left + at))
        # A bare unit or "Total" is the second line of a header.
        if yearly_kind(above) and (standard_unit(label) or is_total(label, alone=True)):
            labels[at] = f"{above} {label}"
    for row in range(table.header + 1, first):
        cells = ["" if is_missing(cell) else shown(cell) for cell in free.span(row, left, right)]
        named = [label for label in labels if label]
        under_groups = len(set(named)) < len(named) or any(
            c and not a for a, c in zip(labels, cells, strict=True)
        )
        if is_age_run(cells):
            table.title = " ".join(label for label in named if label != table.corner)
            labels = [cell or label for label, cell in zip(labels, cells, strict=True)]
        elif under_groups:
            group = ""
            for at, cell in enumerate(cells):
                group = labels[at] or group
                labels[at] = (
                    f"{group} {cell}".strip() if cell and group != table.corner else cell or labels[at]
                )
        else:
            for at, cell in enumerate(cells):
                if cell and not cell.startswith("#"):
                    units[at] = standard_unit(cell) or split_unit(cell)[1] or cell.strip("()[] ")[:60] or None
    return labels, units
