"""The weight-at-age file of Stock Synthesis 3.30, wtatage.ss."""

import re
from collections.abc import Iterable, Sequence
from statistics import fmean, median

from fullcatch_core.data import limits
from fullcatch_core.data.reading._programs.stream import Stream, Value, draft_of, first_numbers
from fullcatch_core.data.reading._programs.synthesis import Frame
from fullcatch_core.data.reading.drafts import Draft, Part
from fullcatch_core.data.series import LAST_YEAR, Kind

_LEAD = 6
_START_OF_YEAR, _FECUNDITY = 0, -2
# Fecundity is often taken at smoothed weights, so its ratio to the weight can pass 1 a little.
_LARGEST_RATIO = 1.25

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


def read_synthesis_weights(
    part: Part, lines: Sequence[str], budget: limits.Budget, frame: Frame | None
) -> None:
    """`frame` is that of the data file, if it was given too: only that says which fleets fish."""
    stream = Stream(part.guess.file, lines, "Stock Synthesis 3.30", budget)
    ages = stream.count("ages", limits.MAX_AGES) + 1
    rows: dict[int, list[list[Value]]] = {}
    while (
        stream.at < len(stream.words)
        and (row := stream.values(_LEAD + ages, "the weights"))[0].number != -9999
    ):
        stream.whole(row[0], "a year", -LAST_YEAR, LAST_YEAR)
        rows.setdefault(stream.whole(row[5], "a fleet", -2, 1000), []).append(row)
    years = [abs(int(row[0].number)) for own in rows.values() for row in own]
    span = frame.years if frame else range(min(years, default=1), max(years, default=0) + 1)
    limits.check_limit(part.place, len(span), limits.MAX_YEARS, "years")
    tables = {
        fleet: _by_year(own, span, first_season=fleet <= 0, females=fleet == _FECUNDITY)
        for fleet, own in rows.items()
    }
    fishing = {n: fleet.name for n, fleet in frame.fleets.items() if fleet.fishes} if frame else {1: ""}
    for number, table in sorted(tables.items()):
        if number == _FECUNDITY:
            part.drafts.append(
                _maturity(
                    table, _by_year(rows.get(_START_OF_YEAR, []), span, first_season=True, females=True)
                )
            )
            continue
        draft = _draft(
            f"fleet {number}", "stock_weight" if number == _START_OF_YEAR else "catch_weight", table
        )
        draft.unit, draft.fleet = "kg", fishing.get(number) if len(fishing) > 1 else None
        if number != _START_OF_YEAR and number not in fishing:
            draft.left_out = (
                "it is not known to be the catch of a fleet, or the stock at the start of the year."
            )
        part.drafts.append(draft)
    part.notes.append(
        "it is a Stock Synthesis file of weights at age; sexes and seasons, if any, are averaged. "
        + (
            "Years outside those of the data file are left out."
            if frame
            else "Fleet 1 is taken for the fishery."
        )
    )


def _by_year(rows: list[list[Value]], years: range, *, first_season: bool, females: bool) -> Table:
    """A negative year stands for itself and every later one, until another row replaces it."""
    parts: dict[int, dict[tuple[float, ...], list[Value]]] = {}
    for row in rows:
        year, season, sex = int(row[0].number), abs(row[1].number), row[2].number
        if (season == 1 or not first_season or females) and (sex == 1 or not females):
            for one in range(max(-year, years.start), years.stop) if year < 0 else [year] * (year in years):
                parts.setdefault(one, {})[season, sex, row[3].number, row[4].number] = row[_LEAD:]
    return {year: _mean(own.values()) for year, own in parts.items()}


def _mean(rows: Iterable[list[Value]]) -> list[Value]:
    return [
        column[0]._replace(number=fmean(one.number for one in column)) for column in zip(*rows, strict=True)
    ]


def _draft(label: str, kind: Kind, table: Table) -> Draft:
    return draft_of(
        label, kind, [(year, age, value) for year, row in table.items() for age, value in enumerate(row)]
    )


def _maturity(fecundity: Table, weights: Table) -> Draft:
    if len({tuple(value.number for value in row) for row in fecundity.values()}) == 1 and weights:
        # One row for all years was made from the mean weights.
        weights = dict.fromkeys(weights, _mean(weights.values()))
    shares = {
        year: [
            eggs._replace(number=eggs.number / weight.number if weight.number > 0 else 0)
            for eggs, weight in zip(row, weights[year], strict=True)
        ]
        for year, row in fecundity.items()
        if year in weights
    }
    largest = median([max(value.number for value in row) for row in shares.values()] or [0])
    capped = {
        year: [value._replace(number=min(value.number, 1)) for value in row] for year, row in shares.items()
    }
    draft = _draft("fleet -2", "maturity", capped)
    draft.notes.append(
        "maturity is taken as maturity × fecundity over the weight in the stock, and at most 1."
    )
    if not 0.5 < largest <= _LARGEST_RATIO:
        draft.left_out = "its fecundity is not a weight, so the proportion mature cannot be had from it."
    return draft
