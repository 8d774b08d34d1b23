"""The yearly indices of a stock, made ready for a model without ages."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError, suggest
from fullcatch_core.models.catch_history import catch_years
from fullcatch_core.wording import span, year_list

MIN_OBSERVATIONS = 3
# The latest time of year at which a survey after the last catch can stand for that year's opening biomass.
_EARLY_IN_YEAR = 0.25


class IndexChoice(Protocol):
    use: bool
    timing: float | None


@dataclass(frozen=True)
class BiomassIndex:
    """The usable observations of one index. `se` is on the log scale, and 0 where none is given."""

    name: str
    unit: str | None
    timing: float
    years: Ints
    values: Floats
    se: Floats


def check_index_names(names: Mapping[str, object], data: StockData, place: str = "Settings, indices") -> None:
    known = [series.name for series in data.of_kind("index")]
    for name in names:
        if name not in known:
            raise InputError(place, f'the stock has no index "{name}".', suggest(name, known))


def biomass_indices(
    data: StockData, years: Ints, choices: Mapping[str, IndexChoice], warnings: list[str]
) -> list[BiomassIndex]:
    """The indices that can be fitted to `years`, with a warning for everything left out."""
    if not data.of_kind("index"):
        raise InputError(
            "Data",
            "the stock has no index of abundance, and catches alone cannot tell its size.",
            'Add a survey or CPUE series, as a column named "index" or "cpue".',
        )
    check_index_names(choices, data)
    indices = []
    for series in data.of_kind("index"):
        choice = choices.get(series.name)
        if series.ages:
            warnings.append(f"{series.name} is left out: it is given by age, and this model has no ages.")
        elif choice is None or choice.use:
            timing = choice.timing if choice and choice.timing is not None else series.timing or 0.0
            indices.append(_usable(series, data, years, timing, warnings))
    if not any(len(index.years) >= MIN_OBSERVATIONS for index in indices):
        raise InputError(
            "Data",
            f"no yearly index in use has {MIN_OBSERVATIONS} positive values in {span(years[0], years[-1])}.",
            "Add an index that overlaps the catch, switch one on, or widen the years.",
        )
    for index in indices:
        if len(index.years) < 2:
            warnings.append(f"{index.name} is left out: with fewer than two usable values it shows no trend.")
    return [index for index in indices if len(index.years) >= 2]


def _usable(series: Series, data: StockData, years: Ints, timing: float, warnings: list[str]) -> BiomassIndex:
    observed = np.array(series.years, dtype=int)
    values = series.by_year(observed)
    # A fit that is cut short by its years must not see past them, or a retrospective would know the future.
    ends_with_the_catch = years[-1] >= max(catch_years(data), default=0)
    last = years[-1] + (ends_with_the_catch and timing <= _EARLY_IN_YEAR)
    inside = (observed >= years[0]) & (observed <= last)
    if not inside.all():
        warnings.append(
            f"{series.name} is left out in {year_list(observed[~inside])}, "
            f"outside the years of the fit ({span(years[0], years[-1])})."
        )
    if (zero := inside & (values == 0)).any():
        warnings.append(
            f"{series.name} is zero in {year_list(observed[zero])} and is left out there, "
            "since a lognormal index cannot be zero. If the stock was truly scarce, the fit is too hopeful."
        )
    keep = inside & ~zero
    if timing > 0 and (observed[keep] > years[-1]).any():
        warnings.append(
            f"{series.name} in {last} is taken at the start of that year, whose catch is unknown."
        )
    se = _standard_errors(series.name, data, observed[keep], warnings)
    return BiomassIndex(series.name, series.unit, timing, observed[keep], values[keep], se)


def _standard_errors(name: str, data: StockData, years: Ints, warnings: list[str]) -> Floats:
    se = data.by_year("index_se", years, name)
    missing = np.isnan(se)
    if missing.all():
        return np.zeros(len(years))
    if missing.any():
        warnings.append(
            f"{name} has no standard error in {year_list(years[missing])}, so the mean of its others is used."
        )
    return np.where(missing, np.nanmean(se), se)
