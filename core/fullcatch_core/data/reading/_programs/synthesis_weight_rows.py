"""The rows of wtatage.ss, the weight-at-age file of Stock Synthesis 3.30."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data import limits
from fullcatch_core.data.reading._programs.nearest import from_nearest
from fullcatch_core.data.reading._programs.stream import Stream, Value, first_numbers
from fullcatch_core.data.series import LAST_YEAR

START_OF_YEAR, FECUNDITY = 0, -2
_LEAD = 6

Table = dict[int, list[Value]]


def is_synthesis_weights(file: str, lines: Sequence[str]) -> bool:
    """The oldest age, then rows of a year, season, sex, growth pattern, birth season and fleet."""
    head = first_numbers(lines, 7)
    if (
        len(head) < 7
        or not all(number.is_integer() for number in head)
        or not all(1 <= abs(n) <= 12 for n in head[2:6])
    ):
        return False
    named = "wtatage" in file.lower() or any(
        re.search("#.*(?:maxage|bio_pattern)", line) for line in lines[:30]
    )
    return abs(head[1]) > 1000 and (named or any("-9999" in line for line in lines[-20:]))


@dataclass
class Weights:
    years: range
    # By fleet.
    rows: dict[int, list[list[Value]]]
    _seasons: dict[tuple[int, int], dict[int, Floats]] = field(default_factory=dict)

    def table(self, fleet: int, season: int | None = None, *, females: bool = False) -> Table:
        """A negative year stands for itself and every later one, until another row replaces it."""
        years = self.years
        parts: dict[int, dict[tuple[float, ...], list[Value]]] = {}
        for row in self.rows.get(fleet, []):
            year, own, sex = int(row[0].number), abs(row[1].number), row[2].number
            if season in (None, own) and (sex == 1 or not females):
                for one in (
                    range(max(-year, years.start), years.stop) if year < 0 else [year] * (year in years)
                ):
                    parts.setdefault(one, {})[own, sex, row[3].number, row[4].number] = row[_LEAD:]
        return {year: mean_row(own.values()) for year, own in parts.items()}

    def at(self, fleet: int, year: int, season: int, ages: Sequence[int]) -> Floats:
        """One of the file's fleets' weights. Other seasons, and the nearest years, stand in for any it lacks."""
        if (fleet, season) not in self._seasons:
            table = self.table(fleet, season) or self.table(fleet)
            self._seasons[fleet, season] = {
                one: np.array([max(value.number, 0) for value in row]) for one, row in table.items()
            }
        return from_nearest(self._seasons[fleet, season], year).take(ages, mode="clip")

    def has(self, fleet: int) -> bool:
        return bool(self.table(fleet))


def read_weights(stream: Stream, span: range | None) -> Weights:
    """`span` is the years of the data file, if it was given too."""
    ages = stream.count("ages", limits.MAX_AGES) + 1
    rows: dict[int, list[list[Value]]] = {}
    while (
        stream.at < len(stream.words)
        and (row := stream.values(_LEAD + ages, "the weights"))[0].number != -9999
    ):
        stream.whole(row[0], "a year", -LAST_YEAR, LAST_YEAR)
        rows.setdefault(stream.whole(row[5], "a fleet", -2, 1000), []).append(row)
    years = [abs(int(row[0].number)) for own in rows.values() for row in own]
    span = span or range(min(years, default=1), max(years, default=0) + 1)
    limits.check_limit(stream.file, len(span), limits.MAX_YEARS, "years")
    return Weights(span, rows)


def mean_row(rows: Iterable[list[Value]]) -> list[Value]:
    return [
        column[0]._replace(number=fmean(one.number for one in column)) for column in zip(*rows, strict=True)
    ]
