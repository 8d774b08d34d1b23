"""What a model is fitted to, as one long table. A peel, a leave-out and a hindcast are each a filter on it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import pairwise
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.data._index_errors import log_errors
from fullcatch_core.data._ranges import YearRange, within
from fullcatch_core.data.series import Kind, Series, StockData, Strict, Timing, Year
from fullcatch_core.errors import InputError, suggest
from fullcatch_core.wording import span, year_list

NO_AGE = -1


class IndexChoice(Strict):
    """What every model lets its user choose for an index."""

    use: bool = Field(True, title="Use")
    timing: Timing | None = Field(None, title="Time of year (0 to 1)")
    years: YearRange | None = Field(None, title="Years")
    breaks: list[Year] = Field([], title="Years that start a new q", max_length=20)

    def timing_of(self, series: Series) -> float:
        return self.timing if self.timing is not None else series.timing or 0.0


@dataclass(frozen=True)
class Observations:
    """A row for each value that is not missing. `error` is the standard error of its logarithm, or 0 if none is given.

    `fleet` names whatever has a catchability of its own: the fishery, an index, or an index between two breaks.
    """

    year: Ints
    fleet: NDArray[np.str_]
    kind: NDArray[np.str_]
    age: Ints
    value: Floats
    error: Floats

    @classmethod
    def of_table(
        cls,
        fleet: str,
        kind: Kind,
        years: Ints,
        ages: Sequence[int],
        values: Floats,
        errors: Floats | None = None,
    ) -> Self:
        rows, columns = np.nonzero(~np.isnan(values))
        return cls(
            years[rows],
            np.full(len(rows), fleet),
            np.full(len(rows), kind),
            np.array(ages, dtype=int)[columns],
            values[rows, columns],
            np.zeros(len(rows)) if errors is None else errors[rows, columns],
        )

    @classmethod
    def joined(cls, tables: Iterable[Self]) -> Self:
        every = [cls.of_table("", "index", np.zeros(0, int), [], np.zeros((0, 0))), *tables]
        return cls(*(np.concatenate([getattr(one, column.name) for one in every]) for column in fields(cls)))

    def __len__(self) -> int:
        return len(self.year)

    def __getitem__(self, kept: Mask) -> Self:
        return type(self)(*(getattr(self, column.name)[kept] for column in fields(self)))

    def of_fleet(self, fleet: str, kind: Kind = "index") -> Self:
        return self[(self.fleet == fleet) & (self.kind == kind)]

    def table(self, years: Ints, ages: Sequence[int], column: Literal["value", "error"] = "value") -> Floats:
        """One fleet's rows by year and age, both ascending. NaN where there is none."""
        rows = self[np.isin(self.year, years) & np.isin(self.age, ages)]
        table = np.full((len(years), len(ages)), np.nan)
        table[np.searchsorted(years, rows.year), np.searchsorted(ages, rows.age)] = getattr(rows, column)
        return table


def check_index_names(names: Mapping[str, object], data: StockData, place: str = "Settings, indices") -> None:
    known = [series.name for series in data.of_kind("index")]
    for name in names:
        if name not in known:
            raise InputError(place, f'the stock has no index "{name}".', suggest(name, known))


def index_rows(data: StockData, series: Series, choice: IndexChoice, warnings: list[str]) -> Observations:
    """An index in its chosen years, with its errors."""
    years, ages = np.array(series.years, dtype=int), series.ages

    def table(source: Series) -> Floats:
        return source.by_year_and_age(years, ages) if ages else source.by_year(years)[:, None]

    given = log_errors(data, series).series
    rows = Observations.of_table(
        series.name, "index", years, ages or [NO_AGE], table(series), table(given) if given else None
    )
    rows = rows[within(rows.year, choice.years)]
    missing = np.isnan(rows.error)
    if missing.all():
        return replace(rows, error=np.zeros(len(rows)))
    if (lacking := missing & (rows.value > 0)).any():
        warnings.append(
            f"{series.name} has no standard error in {year_list(rows.year[lacking])}, so the mean of its others is used."
        )
    return replace(rows, error=np.where(missing, rows.error[~missing].mean(), rows.error))


def last_year_seen(series: Series, catch_ends: int, years_cut: int) -> int:
    """A fit that is cut short sees what an assessment of that year would have: an index keeps its lead on the catch."""
    return max(series.years[-1], catch_ends) - years_cut


def split_at_breaks(rows: Observations, series: Series, choice: IndexChoice) -> dict[str, Observations]:
    """The rows of each period of one catchability, under that period's name."""
    if not choice.breaks:
        return {series.name: rows}
    for year in choice.breaks:
        if not series.years[0] < year <= series.years[-1]:
            raise InputError(
                f"Settings, indices, {series.name}, breaks",
                f"{year} does not split the index, which covers {span(series.years[0], series.years[-1])}.",
                "Give the first year of each later period.",
            )
    periods = {}
    for first, after in pairwise([series.years[0], *sorted(set(choice.breaks)), series.years[-1] + 1]):
        name, inside = f"{series.name}, {span(first, after - 1)}", rows[within(rows.year, (first, after - 1))]
        periods[name] = replace(inside, fleet=np.full(len(inside), name))
    return periods
