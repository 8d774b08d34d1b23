"""Slips of scale that the shape of a table by age shows: one age in another unit, or a rate that no stock has."""

from collections.abc import Iterator
from itertools import pairwise
from math import inf, log10
from statistics import median
from typing import NamedTuple

from fullcatch_core.data.review.concern import rows_of
from fullcatch_core.data.series import Kind, Series
from fullcatch_core.wording import number, year_list


class _Steps(NamedTuple):
    """How many times a value can be that of the next younger age (`rise`) or the next older (`fall`).

    An age that stands out on both sides is odd from `lone` times, however steeply the table may rise or fall.
    """

    rise: float
    fall: float
    lone: float
    # At the ages that a gear barely catches, values may rise by any factor.
    selected: bool = False


class _Step(NamedTuple):
    younger: int
    older: int
    ratio: float


# Fish grow, so a fall with age is odd long before a rise is.
_SIZE = _Steps(rise=300, fall=20, lone=20)
_CAUGHT = _Steps(rise=200, fall=300, lone=100, selected=True)
_OF_THE_YOUNG = _Steps(rise=200, fall=inf, lone=100, selected=True)
_STEPS: dict[Kind, _Steps] = {
    "catch_weight": _SIZE,
    "stock_weight": _SIZE,
    "landing_weight": _SIZE,
    "discard_weight": _SIZE,
    "fleet_landing_weight": _SIZE,
    "fleet_discard_weight": _SIZE,
    "length": _SIZE,
    "natural_mortality": _Steps(rise=40, fall=40, lone=30),
    "maturity": _Steps(rise=inf, fall=5, lone=inf),
    "stock_numbers": _Steps(rise=100, fall=300, lone=100),
    "fishing_mortality": _Steps(rise=200, fall=100, lone=100, selected=True),
    "catch_at_age": _CAUGHT,
    "landings_at_age": _CAUGHT,
    "discards_at_age": _OF_THE_YOUNG,
    "index": _OF_THE_YOUNG,
}
# At age 0 a fish may be a larva, or be given a token weight.
_RISE_FROM_LARVAE = 10_000
_BARELY_CAUGHT_AGES = 3
# At this rate a year, under one fish in 20,000 survives.
_HIGHEST_MORTALITY = 10
# These change so little between years that a slip of 100, as from percentages, shows.
_STEADY: tuple[Kind, ...] = ("natural_mortality", "maturity")
_OFF_STEADY = 40
_OVER_USUAL_NUMBERS, _OVER_OTHER_NUMBERS = 200, 30

Slip = tuple[str, list[int]]


def slips_at_age(series: Series) -> Iterator[Slip]:
    """Each message with the years to mark, the most telling first."""
    if series.kind == "maturity" and any(max(row.values()) > 1 for row in rows_of(series).values()):
        # The check of proportions names these.
        return
    if series.kind in _STEPS and (odd := list(_odd_ages(series, _STEPS[series.kind]))):
        yield f"the values {'; and those '.join(odd[:3])}. Check that every age is in the same unit.", []
    if series.kind in _STEADY:
        yield from _odd_years(series)
    if series.kind == "stock_numbers":
        yield from _odd_numbers(series)
    if series.kind in ("natural_mortality", "fishing_mortality"):
        yield from _impossible_rates(series)


def _steps(series: Series) -> list[_Step]:
    """From each age to the next that has values, as the median over years."""
    rows = rows_of(series).values()
    ages = [age for age in series.ages if any(row.get(age, 0) > 0 for row in rows)]
    steps = []
    for younger, older in pairwise(ages):
        pairs = [(row.get(younger, 0), row.get(older, 0)) for row in rows]
        if logs := [log10(after) - log10(before) for before, after in pairs if before > 0 and after > 0]:
            steps.append(_Step(younger, older, 10 ** max(-30, min(median(logs), 30))))
    return steps


def _odd_ages(series: Series, most: _Steps) -> Iterator[str]:
    steps, told = _steps(series), set[_Step]()
    for into, out in pairwise(steps):
        larger, smaller = min(into.ratio, 1 / out.ratio), min(1 / into.ratio, out.ratio)
        if into.older == out.younger and into not in told and max(larger, smaller) >= most.lone:
            told |= {into, out}
            yield (
                f"at age {into.older} are at least {number(max(larger, smaller), 2)} times "
                f"{'larger' if larger > smaller else 'smaller'} than at ages {into.younger} and {out.older}"
            )
    for at, step in enumerate(steps):
        rise = _RISE_FROM_LARVAE if most is _SIZE and step.younger == 0 else most.rise
        if most.selected and at < _BARELY_CAUGHT_AGES:
            rise = inf
        if step not in told and not 1 / most.fall < step.ratio < rise:
            high, low = (step.older, step.younger) if step.ratio > 1 else (step.younger, step.older)
            times = number(max(step.ratio, 1 / step.ratio), 2)
            yield f"at age {high} are about {times} times those at age {low}"


def _odd_years(series: Series) -> Iterator[Slip]:
    rows = rows_of(series)
    years = set[int]()
    for age in {age for row in rows.values() for age in row}:
        own = {year: row[age] for year, row in rows.items() if row.get(age, 0) > 0}
        usual = median(own.values()) if own else 0
        # The few mature fish of a young age do vary so.
        if series.kind != "maturity" or usual >= 0.5:
            years |= {y for y, value in own.items() if not usual / _OFF_STEADY < value < usual * _OFF_STEADY}
    if years:
        message = (
            f"some values in {year_list(years)} are over {_OFF_STEADY} times larger or smaller than in the other "
            "years. Check for percentages among fractions, or a misplaced decimal point."
        )
        yield message, sorted(years)


def _odd_numbers(series: Series) -> Iterator[Slip]:
    """One cell far above every other of its age, which even the strongest year class is not."""
    rows = rows_of(series)
    for age in series.ages:
        own = sorted((row[age], year) for year, row in rows.items() if row.get(age, 0) > 0)
        if len(own) < 3:
            continue
        (second, _), (highest, year) = own[-2:]
        usual = median(value for value, _ in own)
        if highest >= max(_OVER_USUAL_NUMBERS * usual, _OVER_OTHER_NUMBERS * second):
            message = (
                f"the value at age {age} in {year} is about {number(highest / usual, 2)} times the usual at that "
                "age. Check that it is in the same unit as the rest."
            )
            yield message, [year]


def _impossible_rates(series: Series) -> Iterator[Slip]:
    highest = {year: max(row.values()) for year, row in rows_of(series).items()}
    if years := [year for year, value in highest.items() if value > _HIGHEST_MORTALITY]:
        message = (
            f"it is up to {number(max(highest.values()))} a year in {year_list(years)}, which next to no fish "
            "would survive. Check for percentages, or a misplaced decimal point."
        )
        yield message, years
