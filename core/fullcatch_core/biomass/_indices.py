"""The yearly indices of a stock, made ready for a model without ages."""

from collections.abc import Mapping
from dataclasses import dataclass

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.catch._reported import catch_years
from fullcatch_core.data._observations import (
    IndexChoice,
    Observations,
    check_index_names,
    index_rows,
    last_year_seen,
    split_at_breaks,
)
from fullcatch_core.data._ranges import within
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.wording import span, year_list

MIN_OBSERVATIONS = 3
# The latest time of year at which a survey after the last catch can stand for that year's opening biomass.
_EARLY_IN_YEAR = 0.25


@dataclass(frozen=True)
class BiomassIndex:
    """The usable observations of an index, or of one `period` of it between breaks in its catchability.

    `se` is on the log scale, and 0 where none is given.
    """

    name: str
    unit: str | None
    timing: float
    years: Ints
    values: Floats
    se: Floats
    period: str | None = None

    @property
    def label(self) -> str:
        """The name of its catchability and its error sd."""
        return self.period or self.name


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
    indices, catch_ends = [], max([years[-1], *catch_years(data)])
    for series in data.of_kind("index"):
        choice = IndexChoice.model_validate(choices.get(series.name, {}), from_attributes=True)
        if series.ages:
            warnings.append(f"{series.name} is left out: it is given by age, and this model has no ages.")
        elif choice.use:
            timing = choice.timing_of(series)
            usable = _usable(
                index_rows(data, series, choice, warnings), series, years, catch_ends, timing, warnings
            )
            indices += [
                BiomassIndex(series.name, series.unit, timing, rows.year, rows.value, rows.error, period)
                for period, rows in split_at_breaks(usable, series, choice).items()
            ]
    if not any(len(index.years) >= MIN_OBSERVATIONS for index in indices):
        raise InputError(
            "Data",
            f"no yearly index in use has {MIN_OBSERVATIONS} positive values in {span(years[0], years[-1])}.",
            "Add an index that overlaps the catch, switch one on, widen the years, or remove a break.",
        )
    for index in indices:
        if len(index.years) < 2:
            warnings.append(
                f"{index.label} is left out: with fewer than two usable values it shows no trend."
            )
    return [index for index in indices if len(index.years) >= 2]


def _usable(
    rows: Observations, series: Series, years: Ints, catch_ends: int, timing: float, warnings: list[str]
) -> Observations:
    seen = last_year_seen(series, catch_ends, catch_ends - years[-1])
    last = min(seen, years[-1] + (timing <= _EARLY_IN_YEAR))
    inside = within(rows.year, (years[0], last))
    if not inside.all():
        warnings.append(
            f"{series.name} is left out in {year_list(rows.year[~inside])}, "
            f"outside the years of the fit ({span(years[0], years[-1])})."
        )
    if (zero := inside & (rows.value == 0)).any():
        warnings.append(
            f"{series.name} is zero in {year_list(rows.year[zero])} and is left out there, "
            "since a lognormal index cannot be zero. If the stock was truly scarce, the fit is too hopeful."
        )
    kept = rows[inside & ~zero]
    if timing > 0 and (kept.year > years[-1]).any():
        warnings.append(
            f"{series.name} in {last} is taken at the start of that year, whose catch is unknown."
        )
    return kept
