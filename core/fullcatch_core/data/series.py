"""A stock's data: named series of values, labelled by year and, for some, by age."""

import math
from collections.abc import Iterable, Sequence
from typing import Annotated, Any, Literal, get_args

import numpy as np
from pydantic import Field, field_validator

from fullcatch_core._strict import Strict as Strict
from fullcatch_core.arrays import Floats
from fullcatch_core.data._unchanged import kept_while_unchanged

Kind = Literal[
    "landings",
    "effort",
    "index",
    "index_se",
    "catch_lower",
    "catch_upper",
    "true_catch",
    "catch_at_age",
    "catch_weight",
    "stock_weight",
    "maturity",
    "natural_mortality",
    "length",
    "f_before_spawning",
    "m_before_spawning",
    "landing_fraction",
    "landing_weight",
    "discard_weight",
    "fishing_mortality",
    "stock_numbers",
    "fleet_landings",
    "discards",
    "landings_at_age",
    "discards_at_age",
    "fleet_landing_weight",
    "fleet_discard_weight",
    "index_proportions",
]
# The kinds that describe a stock as a whole. Those from fleet_landings on split a catch or an index into parts.
KINDS: tuple[Kind, ...] = get_args(Kind)[: get_args(Kind).index("fleet_landings")]

KIND_LABELS: dict[Kind, str] = {
    "landings": "Landings",
    "effort": "Effort",
    "index": "Index",
    "index_se": "Error of an index",
    "catch_lower": "Lower bound of catch",
    "catch_upper": "Upper bound of catch",
    "true_catch": "True catch (simulated)",
    "catch_at_age": "Catch at age",
    "catch_weight": "Weight in the catch",
    "stock_weight": "Weight in the stock",
    "maturity": "Proportion mature",
    "natural_mortality": "Natural mortality",
    "length": "Length at age",
    "f_before_spawning": "Share of F before spawning",
    "m_before_spawning": "Share of M before spawning",
    "landing_fraction": "Share of the catch landed",
    "landing_weight": "Weight in the landings",
    "discard_weight": "Weight in the discards",
    "fishing_mortality": "F from an earlier assessment",
    "stock_numbers": "Numbers from an earlier assessment",
    "fleet_landings": "Landings of a fleet",
    "discards": "Discards",
    "landings_at_age": "Landings at age",
    "discards_at_age": "Discards at age",
    "fleet_landing_weight": "Weight in a fleet's landings",
    "fleet_discard_weight": "Weight in a fleet's discards",
    "index_proportions": "Age composition of an index",
}

# A stock holds any number of these, each named after its index.
NAMED_KINDS: frozenset[Kind] = frozenset({"index", "index_se"})

FIRST_YEAR, LAST_YEAR = 1, 2500
Year = Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR)]
Age = Annotated[int, Field(ge=0, le=200)]
Timing = Annotated[float, Field(ge=0, le=1)]


class Observation(Strict):
    year: Year
    age: Age | None = None
    value: float | None = Field(description="null where it is missing")


class Series(Strict):
    kind: Kind
    name: str = Field(min_length=1, max_length=200)
    unit: str | None = Field(None, max_length=60)
    timing: Timing | None = Field(None, description="When an index is observed, as a fraction of the year")
    plus_group: bool | None = Field(None, description="The last age holds all older fish. null: not stated")
    measure: Literal["numbers", "biomass", "ssb"] | None = Field(
        None, description="What an index without ages follows. null: biomass, unless its unit counts fish"
    )
    age_range: tuple[Age, Age] | None = Field(None, description="The ages that an index without ages sums")
    error_form: Literal["log", "cv", "natural"] | None = Field(
        None,
        description="What an index's errors are: standard errors of its log, CVs, or standard errors in its "
        "own unit. Left out: judged from the values",
        exclude_if=lambda form: form is None,
    )
    values: list[Observation]

    @field_validator("name", "unit", mode="before")
    @classmethod
    def _on_one_line(cls, text: object) -> object:
        """No file format keeps stray spaces or control characters, so a name never holds them."""
        if not isinstance(text, str):
            return text
        return " ".join("".join(c for c in text if c.isprintable() or c.isspace()).split()) or None

    @property
    def ages(self) -> list[int]:
        """The ages that hold a value; none for a yearly series."""
        return list(_ages(self))

    @property
    def years(self) -> list[int]:
        """The years that hold a value."""
        return list(_years(self))

    def by_year(self, years: Iterable[int]) -> Floats:
        """The values in `years`, NaN where there is none."""
        known = {point.year: point.value for point in self.values}
        return np.array([known.get(int(year)) for year in years], dtype=float)

    def by_year_and_age(self, years: Iterable[int], ages: Sequence[int]) -> Floats:
        """A row for each of `years` and a column for each of `ages`, NaN where there is no value."""
        row_of, column_of, table = _table(self)
        return table[[row_of.get(int(year), -1) for year in years]].take(
            [column_of.get(int(age), -1) for age in ages], axis=1
        )


@kept_while_unchanged
def _ages(series: Series) -> list[int]:
    return sorted({p.age for p in series.values if p.age is not None and p.value is not None})


@kept_while_unchanged
def _years(series: Series) -> list[int]:
    return sorted({point.year for point in series.values if point.value is not None})


@kept_while_unchanged
def _table(series: Series) -> tuple[dict[int, int], dict[int | None, int], Floats]:
    """The row of each year, the column of each age, and the values. The last row and column are empty."""
    row_of: dict[int, int] = {}
    column_of: dict[int | None, int] = {}
    rows = [row_of.setdefault(point.year, len(row_of)) for point in series.values]
    columns = [column_of.setdefault(point.age, len(column_of)) for point in series.values]
    table = np.full((len(row_of) + 1, len(column_of) + 1), np.nan)
    table[rows, columns] = np.array([point.value for point in series.values], dtype=float)
    return row_of, column_of, table


def yearly_series(
    kind: Kind, name: str, years: Iterable[int], values: Iterable[float], **details: Any
) -> Series:
    """A series from arrays in which NaN is missing."""
    points = [_observation(year, None, value) for year, value in zip(years, values, strict=True)]
    return Series(kind=kind, name=name, values=points, **details)


def age_series(
    kind: Kind, name: str, years: Iterable[int], ages: Sequence[int], table: Floats, **details: Any
) -> Series:
    """A series from a year-by-age table in which NaN is missing."""
    points = [
        _observation(year, int(age), value)
        for year, row in zip(years, np.asarray(table).tolist(), strict=True)
        for age, value in zip(ages, row, strict=True)
    ]
    return Series(kind=kind, name=name, values=points, **details)


def _observation(year: int, age: int | None, value: float) -> Any:
    """Its fields, since a whole list of them is validated several times as fast as each on its own."""
    return {"year": int(year), "age": age, "value": None if math.isnan(value) else float(value)}


class StockData(Strict):
    series: list[Series]

    def of_kind(self, kind: Kind) -> list[Series]:
        return [series for series in self.series if series.kind == kind]

    def find(self, kind: Kind, name: str | None = None) -> Series | None:
        return next((series for series in self.of_kind(kind) if name in (None, series.name)), None)

    def by_year(self, kind: Kind, years: Iterable[int], name: str | None = None) -> Floats:
        """A series' values in `years`, all NaN if the stock does not have it."""
        series = self.find(kind, name)
        return series.by_year(years) if series else np.full(len(list(years)), np.nan)
