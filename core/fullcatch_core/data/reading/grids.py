"""Cells: a text file or a sheet as rows and columns, and the names of places in it."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from fullcatch_core.data.reading.numerals import Cell, shown

Spot = tuple[int, int]

_SHOWN_ROWS, _SHOWN_COLUMNS, _SHOWN_LETTERS = 12, 40, 120


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


class Box(NamedTuple):
    """A rectangle of cells, counted from zero, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        return f"{column_letters(self.left)}{self.top + 1}:{column_letters(self.right)}{self.bottom + 1}"

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right


def parse_range(text: str) -> Box | None:
    corner = r"([A-Z]{1,3})([1-9][0-9]{0,6})"
    match = re.fullmatch(f"{corner}:{corner}", re.sub(r"[$ ]", "", text.upper()))
    if not match:
        return None
    top, bottom = sorted(int(match[group]) - 1 for group in (2, 4))
    left, right = sorted(
        sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(match[group]))) - 1
        for group in (1, 3)
    )
    return Box(top, left, bottom, right)


@dataclass
class Grid:
    """Row n is line n + 1 of a text file. Rows keep their own lengths, and an empty cell is ""."""

    file: str
    rows: list[list[Cell]]
    sheet: str | None = None
    separator: str | None = None
    hidden: bool = False

    @property
    def name(self) -> str:
        return self.file if self.sheet is None else f"{self.file}, sheet {self.sheet}"

    @property
    def box(self) -> Box:
        return Box(0, 0, len(self.rows) - 1, max(map(len, self.rows), default=0) - 1)

    def at(self, row: int, column: int) -> Cell:
        inside = 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row])
        return self.rows[row][column] if inside else ""

    def place(self, row: int, column: int | None = None) -> str:
        if self.sheet is None:
            return f"{self.file}, line {row + 1}"
        where = f"row {row + 1}" if column is None else f"cell {column_letters(column)}{row + 1}"
        return f"{self.name}, {where}"

    def sample(self, box: Box) -> list[list[str]]:
        """The first cells of `box`, for a preview."""
        columns = range(box.left, box.right + 1)[:_SHOWN_COLUMNS]
        rows = range(box.top, box.bottom + 1)[:_SHOWN_ROWS]
        return [[shown(self.at(row, column))[:_SHOWN_LETTERS] for column in columns] for row in rows]
