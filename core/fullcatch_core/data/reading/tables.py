"""A table: records that each have a year, whichever way it lay in its grid."""

from dataclasses import dataclass, field

from fullcatch_core.data import limits
from fullcatch_core.data.reading._periods import Period
from fullcatch_core.data.reading.grids import Box, Grid, Spot
from fullcatch_core.data.reading.numerals import Cell
from fullcatch_core.errors import InputError


@dataclass
class Column:
    label: str
    cells: list[Cell]
    spots: list[Spot]
    unit: str | None = None
    headed: bool = True


@dataclass
class Table:
    grid: Grid
    box: Box
    header: int | None
    years: list[int] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    across: bool = False
    corner: str = ""
    title: str = ""
    notes: list[str] = field(default_factory=list)
    fault: InputError | None = None
    # The part of the year that each record is dated to, if its year says so.
    periods: list[Period | None] = field(default_factory=list)
    every_year: bool = False

    def fail(self, spot: Spot, cause: str, cure: str) -> None:
        """Keep the first fault. It matters only if the table turns out to hold something that is read."""
        self.fault = self.fault or InputError(self.grid.place(*spot), cause, cure)


class FreeCells:
    """The cells of a grid, within some bounds, that no table has taken yet."""

    def __init__(self, grid: Grid, bounds: Box) -> None:
        self.grid = grid
        self.rows: list[list[Cell]] = [
            [""] * bounds.left + row[bounds.left : bounds.right + 1] if at >= bounds.top else []
            for at, row in enumerate(grid.rows[: bounds.bottom + 1])
        ]
        self.width = max(map(len, self.rows), default=0)
        self._taken: list[Box] = []
        self._probes = 0

    def count_probe(self) -> None:
        """Each cell that might start a table costs a search, so their number is bounded."""
        self._probes += 1
        limits.check_limit(self.grid.name, self._probes, limits.MAX_STRAY_YEARS, "years outside any table")

    def at(self, row: int, column: int) -> Cell:
        inside = 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row])
        return self.rows[row][column] if inside else ""

    def span(self, row: int, left: int, right: int) -> list[Cell]:
        cells = self.rows[row][left : right + 1] if row < len(self.rows) else []
        return cells + [""] * (right + 1 - left - len(cells))

    def below(self, row: int, column: int, count: int) -> list[Cell]:
        """The filled cells among the next `count` of a column, from `row` on."""
        return [cell for at in range(row, row + count) if (cell := self.at(at, column)) != ""]

    def is_taken(self, row: int, column: int) -> bool:
        return any(box.holds(row, column) for box in self._taken)

    def floor(self, row: int, column: int) -> int:
        """The first row under a cell that belongs to another table, or lies outside the bounds."""
        tops = (box.top for box in self._taken if box.top > row and box.left <= column <= box.right)
        return min(tops, default=len(self.rows))

    def take(self, box: Box) -> None:
        self._taken.append(box)
        for cells in self.rows[box.top : box.bottom + 1]:
            cells[box.left : box.right + 1] = [""] * len(cells[box.left : box.right + 1])
