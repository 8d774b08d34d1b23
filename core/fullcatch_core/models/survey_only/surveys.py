"""A stock's surveys by age, cut to the years and ages of a fit."""

from dataclasses import dataclass, replace

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.biomass_indices import check_index_names
from fullcatch_core.models.survey_only.settings import SurveyOnlySettings, SurveySettings
from fullcatch_core.wording import listed, span, year_list

# Each age of a survey has its own error sd, which fewer values cannot tell.
MIN_VALUES = 3


@dataclass(frozen=True)
class Survey:
    """`values` runs over the fit's years and ages, and is NaN where nothing is fitted."""

    name: str
    unit: str | None
    timing: float
    values: Floats

    @property
    def observed(self) -> Mask:
        return ~np.isnan(self.values)

    @property
    def has_age(self) -> Mask:
        return np.asarray(self.observed.any(axis=0))

    @property
    def selective(self) -> bool:
        """With one age, selectivity cannot be told from catchability, and is taken as 1."""
        return bool(self.has_age.sum() > 1)

    def cut(self, years: Mask, ages: Mask) -> "Survey":
        return replace(self, values=self.values[np.ix_(years, ages)])


def cohorts(years: int, ages: int) -> Ints:
    """The cohort of each year and age, counted from the oldest fish of the first year."""
    return np.arange(years)[:, None] - np.arange(ages) + ages - 1


def choose_series(
    data: StockData, settings: SurveyOnlySettings, warnings: list[str]
) -> list[tuple[Series, SurveySettings]]:
    """The surveys in use, each with its timing, years and ages filled in."""
    check_index_names(settings.indices, data)
    if not any(series.ages for series in data.of_kind("index")):
        raise InputError(
            "Data",
            "the stock has no survey by age, and this model reads mortality from the decline of cohorts.",
            "Add a survey's numbers by year and age.",
        )
    chosen = []
    for series in data.of_kind("index"):
        choice = settings.indices.get(series.name, SurveySettings())
        if not choice.use:
            continue
        if not series.ages:
            warnings.append(f"{series.name} is left out: this model fits only surveys by age.")
            continue
        filled = {
            "timing": (series.timing or 0.0) if choice.timing is None else choice.timing,
            "years": choice.years or (series.years[0], series.years[-1]),
            "ages": choice.ages or (series.ages[0], series.ages[-1]),
        }
        chosen.append((series, choice.model_copy(update=filled)))
    if not chosen:
        raise InputError("Settings, indices", "every survey by age is switched off.", "Switch one on.")
    return chosen


def within(labels: Ints, limits: tuple[int, int] | None) -> Mask:
    return np.ones(len(labels), bool) if limits is None else (labels >= limits[0]) & (labels <= limits[1])


def tabulate(
    series: Series, choice: SurveySettings, years: Ints, ages: Ints, zero: float | None, warnings: list[str]
) -> Survey | None:
    """The values that can be fitted, with a warning for the rest. `zero` replaces zeros; None drops them."""
    name = series.name
    for word, own, limits, fitted in (
        ("in", np.array(series.years), choice.years, years),
        ("at age", np.array(series.ages), choice.ages, ages),
    ):
        if (outside := within(own, limits) & ~np.isin(own, fitted)).any():
            warnings.append(
                f"{name} is left out {word} {year_list(own[outside])}, "
                f"outside the fit ({span(fitted[0], fitted[-1])})."
            )
    values = series.by_year_and_age(years, ages.tolist())
    values[~np.outer(within(years, choice.years), within(ages, choice.ages))] = np.nan
    if series.plus_group and np.isfinite(values[:, ages == series.ages[-1]]).any():
        values[:, ages == series.ages[-1]] = np.nan
        warnings.append(f"{name} is left out at age {series.ages[-1]}, a plus group, which this model lacks.")
    if (zeros := values == 0).any():
        where = f"{name} is zero at some ages in {year_list(years[zeros.any(axis=1)])}"
        warnings.append(
            f"{where}. These values are left out, so scarce year classes may look too strong."
            if zero is None
            else f"{where}. These values are replaced by {zero:g}, and the fit may depend on that number."
        )
        values[zeros] = np.nan if zero is None else zero
    counts = np.isfinite(values).sum(axis=0)
    if (counts < MIN_VALUES).all():
        warnings.append(f"{name} is left out: no age has {MIN_VALUES} usable values.")
        return None
    if (sparse := (counts > 0) & (counts < MIN_VALUES)).any():
        values[:, sparse] = np.nan
        warnings.append(
            f"{name} is left out at age {year_list(ages[sparse])}: it has under {MIN_VALUES} values."
        )
    if series.timing is None and choice.timing == 0:
        warnings.append(f"{name} states no time of year, and is taken on 1 January.")
    return Survey(name, series.unit, choice.timing or 0.0, values)


def check_linked(surveys: list[Survey]) -> None:
    """Catchability is relative to the first survey, so each must share cohorts with it, or through others."""
    labels = cohorts(*surveys[0].values.shape)
    apart = {survey.name: set(labels[survey.observed]) for survey in surveys}
    reached = apart.pop(surveys[0].name)
    while linked := [name for name, seen in apart.items() if seen & reached]:
        reached = reached.union(*(apart.pop(name) for name in linked))
    if apart:
        raise InputError(
            f"Surveys, {listed(apart)}",
            f"no cohort is shared with {surveys[0].name}, so nothing puts them on one scale.",
            "Leave them out, or add a survey that overlaps both.",
        )
