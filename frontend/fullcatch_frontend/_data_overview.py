"""What a stock holds, by fleet and year, and its units."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from fullcatch_core.data._fleets import ALL_KINDS, FLEET_KINDS, INDEX_KINDS, fleet_of, title_of
from fullcatch_core.data._stated_units import USUAL_UNITS, lacking_units
from fullcatch_core.data._totals import summed_kinds
from fullcatch_core.data.series import Kind, Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.wording import span, year_list

State = Literal["whole", "partial", "zero"]

_BIOLOGY: frozenset[Kind] = frozenset(
    {"stock_weight", "maturity", "natural_mortality", "length", "f_before_spawning", "m_before_spawning"}
)
_EARLIER: frozenset[Kind] = frozenset({"fishing_mortality", "stock_numbers"})
# A new year may take last year's values of these. It never takes an observation's.
CARRIED_KINDS = _BIOLOGY | {kind for kind, unit in USUAL_UNITS.items() if unit == "kg"} | {"landing_fraction"}
_STATES: dict[State, str] = {"whole": "values", "partial": "some ages missing", "zero": "zero"}
_MOST_TICKS = 8


@dataclass(frozen=True)
class Stretch:
    """Years in a row that are in the same state."""

    first: int
    last: int
    state: State

    @property
    def described(self) -> str:
        return f"{span(self.first, self.last)}: {_STATES[self.state]}"


@dataclass(frozen=True)
class Row:
    title: str
    unit: str | None
    ages: str
    years: str
    gaps: str
    stretches: list[Stretch]


@dataclass(frozen=True)
class Overview:
    years: range
    groups: dict[str, list[Row]]
    lacks_units: bool

    @property
    def count(self) -> int:
        return sum(map(len, self.groups.values()))

    @property
    def ticks(self) -> list[int]:
        step = next(one for one in (1, 2, 5, 10, 20, 50, 100, 500) if len(self.years) / one <= _MOST_TICKS)
        return [year for year in self.years if year % step == 0]


def overview(data: StockData) -> Overview | None:
    held = [one for one in data.series if one.years]
    if not held:
        return None
    sums = sums_in(data)
    groups: dict[str, list[Row]] = {}
    for series in in_order(data).series:
        if not series.years:
            continue
        groups.setdefault(_group(series)[1], []).append(_row(series, series.kind in sums))
    years = [year for one in held for year in one.years]
    return Overview(range(min(years), max(years) + 1), groups, bool(lacking_units(data)))


def in_order(data: StockData) -> StockData:
    """As the overview lists them, whatever the order of the files. An index's errors and ages follow it."""
    indices = [one.name for one in data.of_kind("index")]

    def place(series: Series) -> tuple[tuple[int, str], int, int]:
        index = indices.index(series.name) if series.kind in INDEX_KINDS and series.name in indices else 0
        return _group(series), index, ALL_KINDS.index(series.kind)

    return StockData(series=sorted(data.series, key=place))


def sums_in(data: StockData) -> set[Kind]:
    """None in a preview whose parts do not yet add up."""
    with suppress(InputError):
        return summed_kinds(data)
    return set()


def unit_rows(data: StockData) -> list[tuple[str, Series]]:
    """The series whose unit can be stated, by title. A sum takes that of its parts."""
    sums = sums_in(data)
    return [
        (title_of(one), one)
        for one in data.series
        if one.kind not in sums and (one.unit or one.kind in (*USUAL_UNITS, "index", "effort", "length"))
    ]


def _group(series: Series) -> tuple[int, str]:
    if series.kind in INDEX_KINDS:
        return 2, "Surveys and indices"
    if series.kind in _BIOLOGY:
        return 3, "Biology"
    if series.kind in _EARLIER:
        return 4, "An earlier assessment"
    fleet = fleet_of(series)
    return (1, f"Fleet: {fleet}") if fleet else (0, "Catch")


def _row(series: Series, summed: bool) -> Row:
    known = [point for point in series.values if point.value is not None]
    counts, ages, years = Counter(point.year for point in known), series.ages, series.years
    above_zero = {point.year for point in known if point.value}

    def state(year: int) -> State | None:
        if year not in counts:
            return None
        if counts[year] < len(ages):
            return "partial"
        return "whole" if year in above_zero or series.kind in CARRIED_KINDS else "zero"

    every = range(years[0], years[-1] + 1)
    runs = [(found, list(run)) for found, run in groupby(every, state)]
    title = title_of(series).partition(", ")[0] if series.kind in FLEET_KINDS else title_of(series)
    return Row(
        title=title + " (sum of the parts)" * summed,
        unit=series.unit,
        ages=span(ages[0], ages[-1]) + "+" * bool(series.plus_group) if ages else "",
        years=span(years[0], years[-1]),
        gaps=year_list(year for year in every if year not in counts),
        stretches=[Stretch(run[0], run[-1], found) for found, run in runs if found],
    )
