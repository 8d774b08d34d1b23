"""Cells to tables: finds each table in a grid by its years."""

from collections.abc import Iterator

from fullcatch_core.data import limits
from fullcatch_core.data.reading._own_times import tables_by_own_times
from fullcatch_core.data.reading._without_years import tables_without_years
from fullcatch_core.data.reading.grids import Box, Grid
from fullcatch_core.data.reading.labels import is_age_header, is_age_run, is_year_header, is_year_run, year_of
from fullcatch_core.data.reading.numerals import Cell, is_number, is_value, shown
from fullcatch_core.data.reading.tables import FreeCells, Table
from fullcatch_core.data.reading.vocabulary import yearly_kind
from fullcatch_core.data.reading.years_across import table_across
from fullcatch_core.data.reading.years_down import table_down

_HEADER_DEPTH = 6
_TITLE_ROWS = 4


def find_tables(grid: Grid, bounds: Box | None = None, header: int | None = None) -> list[Table]:
    """The tables within `bounds`, in reading order. `header` is the row at which the first one starts."""
    bounds = bounds or grid.box
    if header is not None:
        bounds = bounds._replace(top=header)
    free = FreeCells(grid, bounds)
    tables: list[Table] = []
    for search in (
        tables_by_own_times(free),
        _under_header(free, header),
        _under_year_headers(free),
        _by_runs_of_years(free),
    ):
        for table in search:
            free.take(table.box)
            tables.append(table)
            limits.check_limit(grid.name, len(tables), limits.MAX_TABLES, "tables")
    tables = tables or list(_one_year_across(free))
    tables += tables_without_years(free)
    tables = sorted((table for table in tables if table.years), key=lambda table: table.box)
    for table in tables:
        table.title = f"{_title(table, tables)} {table.title}".strip()
    return tables


def stray_rows(grid: Grid, tables: list[Table]) -> list[int]:
    """The rows, counted from 1, that hold a number outside every table."""
    free = FreeCells(grid, grid.box)
    for table in tables:
        free.take(table.box)
    return [at + 1 for at, row in enumerate(free.rows) if any(c != "" and is_number(c) for c in row)]


def _filled(free: FreeCells) -> Iterator[tuple[int, int, Cell]]:
    for row, cells in enumerate(free.rows):
        for column in range(len(cells)):
            if cells[column] != "":
                yield row, column, cells[column]


def _along(free: FreeCells, row: int, column: int) -> list[Cell]:
    """The years in a row from `column` on, up to the first cell that is something else."""
    run: list[Cell] = []
    for cell in free.span(row, column, column + limits.MAX_YEARS):
        if year_of(cell):
            run.append(cell)
        elif cell != "":
            break
    return run


def _under_header(free: FreeCells, header: int | None) -> Iterator[Table]:
    """The table under a chosen header, whatever that calls its years."""
    if header is None or header >= len(free.rows):
        return
    labels = free.rows[header]
    if any(map(is_year_header, labels)) or any(map(year_of, labels)):
        return
    for row in range(header + 1, header + _HEADER_DEPTH):
        for column in range(free.width):
            if year_of(free.at(row, column)):
                yield table_down(free, header, row, column)
                return


def _under_year_headers(free: FreeCells) -> Iterator[Table]:
    for row, column, cell in _filled(free):
        if not is_year_header(cell):
            continue
        free.count_probe()
        if is_year_run(_along(free, row, column + 1)):
            continue
        first = _first_record(free, row, column)
        if first is not None:
            yield table_down(free, row, first, column)


def _first_record(free: FreeCells, header: int, column: int) -> int | None:
    """Where the data start under a cell that says "year"; None if it heads no column of years."""
    doubtful = None
    for row in range(header + 1, header + _HEADER_DEPTH):
        cell, cells = free.at(row, column), free.span(row, max(column - 3, 0), column + 12)
        if is_year_header(cell):
            return None
        # "Year" can also be a caption over years that run across.
        beside = _along(free, row, column + (year_of(cell) is None))
        if is_year_run(beside, gap=1) and not any(map(year_of, free.below(row + 1, column, 2))):
            alone = sum(label != "" for label in free.rows[header]) == 1
            if alone or len(beside) > 3:
                return None
        if year_of(cell, headed=True):
            return row if doubtful is None else doubtful
        if doubtful is None and any(map(is_number, cells)) and not (cell == "" and is_age_run(cells)):
            doubtful = row
    return None


def _by_runs_of_years(free: FreeCells) -> Iterator[Table]:
    for row, column, cell in _filled(free):
        # Years start a table only at its edge, which keeps values near 2000 from passing for them.
        before = free.at(row, column - 1)
        if not year_of(cell) or is_number(before):
            continue
        free.count_probe()
        along, down = _along(free, row, column), _leading_years(free, row, column)
        if is_year_run(down, gap=1) and not is_year_header(before) and len(set(down)) >= min(len(along), 3):
            across = False
        elif is_year_run(along) or (is_year_header(before) and len(along) > 1):
            across = True
        elif is_year_run(down) or _under_ages(free, row, column):
            across = False
        else:
            continue
        if across:
            yield table_across(free, row, column)
            continue
        header = _header_above(free, row, column)
        named = header is not None and yearly_kind(shown(free.at(header, column)))
        if not named or _under_ages(free, row, column):
            yield table_down(free, header, row, column)


def _leading_years(free: FreeCells, row: int, column: int) -> list[Cell]:
    cells = free.below(row, column, 200)
    return cells[: next((at for at, cell in enumerate(cells) if not year_of(cell)), len(cells))]


def _under_ages(free: FreeCells, row: int, column: int) -> bool:
    return row > 0 and is_age_run(free.span(row - 1, column + 1, column + 3))


def _header_above(free: FreeCells, first: int, column: int) -> int | None:
    for row in range(first - 1, max(first - 4, -1), -1):
        labels = [cell for cell in free.span(row, column + 1, column + 12) if cell != ""]
        if labels:
            ages = is_age_run(labels[:2]) or is_age_run(labels[1:3])
            return row if ages or not all(map(is_value, labels)) else None
    return None


def _one_year_across(free: FreeCells) -> Iterator[Table]:
    """A single year's column, which could pass for a line of details if anything else were there."""
    for row, column, cell in _filled(free):
        if column and year_of(cell) and not is_number(free.at(row, column - 1)):
            if len(free.rows[row]) == column + 1 and is_number(free.at(row + 1, column)):
                yield table_across(free, row, column)
            return


def _title(table: Table, tables: list[Table]) -> str:
    lines: list[str] = []
    top, left, _, right = table.box
    for row in range(top - 1, max(top - 1 - _TITLE_ROWS, -1), -1):
        if any(other.box.holds(row, left) for other in tables):
            break
        text = " ".join(shown(cell) for cell in table.grid.rows[row][left : right + 12] if cell != "")
        if any(other is not table and other.box.top == top for other in tables):
            text = " ".join(shown(cell) for cell in table.grid.rows[row][left : right + 1] if cell != "")
        # Under another table, text beyond an empty row is that table's footnote.
        if not text and lines and any(other.box.bottom < row for other in tables):
            break
        lines.insert(0, "" if is_year_header(text) or is_age_header(text) else text)
    return " ".join(lines).strip()[:400]
