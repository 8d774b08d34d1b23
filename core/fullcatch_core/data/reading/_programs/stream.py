"""A file that is one stream of values in a fixed order, as programs built with AD Model Builder read it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from fullcatch_core.data import limits
from fullcatch_core.data.reading.drafts import Draft, Entry
from fullcatch_core.data.reading.numerals import parse, plain, quoted
from fullcatch_core.data.series import FIRST_YEAR, LAST_YEAR, Kind
from fullcatch_core.errors import InputError


class Value(NamedTuple):
    number: float
    row: int


def tokens(lines: Sequence[str]) -> Iterator[tuple[str, int]]:
    """Each word before any #, with its line. A spreadsheet may have added separators, quotes or decimal commas."""
    head = [line.partition("#")[0].strip(' \t,;"') for line in lines[:2000]]
    decimal_comma = any(re.search(r"\d[\s;\"]+-?\d+,\d|\d,\d+\"?[\s;]+\"?-?\d", line) for line in head)
    decimal_comma = decimal_comma and not any(re.search(r"\d,\d+,\d", line) for line in head)
    pattern = re.compile(r'[^\s;"]+' if decimal_comma else r'[^\s;,"]+')
    for row, line in enumerate(lines):
        for word in pattern.findall(plain(line).partition("#")[0]):
            if word.strip(","):
                yield word.strip(",").replace(",", "."), row


def first_numbers(lines: Sequence[str], count: int) -> list[float]:
    """The numbers that the file starts with, after any title; up to `count`."""
    title = next((row for row, line in enumerate(lines[:5]) if re.match(r'\s*"?[-\d#]', line)), 0)
    numbers = [parse(word, ".") for word, _ in islice(tokens(lines[title:400]), count)]
    return [number for number in numbers[: [*numbers, None].index(None)] if number is not None]


class Stream:
    def __init__(self, file: str, lines: Sequence[str], program: str, budget: limits.Budget) -> None:
        self.file, self.program = file, program
        budget.spend(
            file, sum(len(line.split()) + line.count(",") for line in lines), limits.MAX_CELLS, "cells"
        )
        title = next((row for row, line in enumerate(lines[:5]) if re.match(r'\s*"?[-\d#]', line)), 0)
        self.words = [(word, row) for word, row in tokens(lines) if row >= title]
        self.at = 0

    def fault(self, cause: str, row: int | None = None) -> InputError:
        row = self.words[min(max(self.at - 1, 0), len(self.words) - 1)][1] if row is None else row
        cure = f"Look for a value too many or too few before this place, and check that {self.program} reads the file."
        return InputError(
            f"{self.file}, line {row + 1}", f"it is an input file of {self.program}, but {cause}", cure
        )

    def word(self, what: str) -> str:
        if self.at >= len(self.words):
            raise self.fault(f"it ends before {what}.")
        self.at += 1
        return self.words[self.at - 1][0]

    def values(self, count: int, what: str) -> list[Value]:
        if self.at + count > len(self.words):
            raise self.fault(f"it ends before the end of {what}.", self.words[-1][1])
        found = []
        for word, row in self.words[self.at : self.at + count]:
            if (number := parse(word, ".")) is None:
                raise self.fault(f"{quoted(word)} in {what} is not a number.", row)
            found.append(Value(number, row))
        self.at += count
        return found

    def number(self, what: str) -> float:
        return self.values(1, what)[0].number

    def integer(self, what: str, least: int, most: int) -> int:
        return self.whole(self.values(1, what)[0], what, least, most)

    def whole(self, value: Value, what: str, least: int, most: int) -> int:
        if not (value.number.is_integer() and least <= value.number <= most):
            raise self.fault(
                f"{what} is {value.number:g}, and not a whole number from {least} to {most}.", value.row
            )
        return int(value.number)

    def count(self, what: str, limit: int, least: int = 1) -> int:
        value = self.values(1, f"the number of {what}")[0]
        limits.check_limit(f"{self.file}, line {value.row + 1}", int(value.number), limit, what)
        return self.whole(value, f"the number of {what}", least, limit)

    def year(self, what: str) -> int:
        return self.integer(what, FIRST_YEAR, LAST_YEAR)

    def table(self, rows: int, columns: int, what: str) -> list[list[Value]]:
        limits.check_limit(self.file, rows * columns, limits.MAX_VALUES, "values")
        return [self.values(columns, what) for _ in range(rows)]

    def until_end_mark(self, columns: int, what: str) -> list[list[Value]]:
        """Rows up to the one that starts with -9999."""
        rows = []
        while (row := self.values(columns, what))[0].number != -9999:
            rows.append(row)
        return rows


def draft_of(label: str, kind: Kind, cells: Iterable[tuple[int, int | None, Value]], **details: Any) -> Draft:
    """In these formats a negative value is missing."""
    entries = [
        Entry(year, age, "" if one.number < 0 else one.number, (one.row, 0)) for year, age, one in cells
    ]
    draft = Draft(label, details.pop("name", label), entries, kind=kind, **details)
    draft.left_out = None if entries else "it has no values."
    return draft
