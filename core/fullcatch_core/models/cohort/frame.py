"""Chooses and checks the years and ages of a cohort fit."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.catch_history import choose_years
from fullcatch_core.models.cohort.settings import CohortSettings
from fullcatch_core.wording import listed, span, year_list

MIN_TRUE_AGES = 3
MAX_AGES = 60
# By default the plus group starts no further than this past the oldest surveyed age,
_PAST_THE_SURVEYS = 3
# and each older true age has a catch in at least this share of the years.
_WELL_FISHED = 0.9


@dataclass(frozen=True)
class AgeFrame:
    """`caught` is the reported catch by year and by `every_age`, before the plus group is formed.

    `years_after` counts the years of catch that the data hold after the fit's last.
    """

    years: Ints
    ages: list[int]
    plus_group: bool
    every_age: list[int]
    caught: Floats
    years_after: int

    @property
    def true_ages(self) -> list[int]:
        return self.ages[: -1 if self.plus_group else None]

    @property
    def catch(self) -> Floats:
        """The reported catch by year and model age."""
        last = len(self.ages) - 1
        return np.column_stack([self.caught[:, :last], np.nansum(self.caught[:, last:], axis=1)])

    def within(self, ages: tuple[int, int]) -> Mask:
        return (np.array(self.ages) >= ages[0]) & (np.array(self.ages) <= ages[1])

    def table(self, series: Series | None) -> Floats:
        """A series by year and model age, with one more row for the year after. NaN where it has no value.

        In the plus group it is the mean over the group's ages, weighted by their catch.
        """
        years = [*self.years, self.years[-1] + 1]
        if series is None:
            return np.full((len(years), len(self.ages)), np.nan)
        if not series.ages:
            return np.repeat(series.by_year(years)[:, None], len(self.ages), axis=1)
        values, last = series.by_year_and_age(years, self.every_age), len(self.ages) - 1
        older = values[:, last:]
        weights = np.nan_to_num(np.vstack([self.caught, self.caught[-1]])[:, last:]) * ~np.isnan(older)
        total = weights.sum(axis=1)
        mean = np.nansum(older * weights, axis=1) / np.where(total > 0, total, 1)
        return np.column_stack([values[:, :last], np.where(total > 0, mean, older[:, 0])])


def choose_frame(data: StockData, settings: CohortSettings, warnings: list[str]) -> AgeFrame:
    catch = data.find("catch_at_age")
    if catch is None or not catch.ages:
        raise InputError(
            "Data",
            "the stock has no catch at age.",
            'Add catch numbers by year and age, or use the "production" model, which needs no ages. '
            'With surveys by age, "survey-only" needs no catch.',
        )
    years = choose_years(settings.years, catch.years, catch.years)
    plus_group = settings.plus_group if settings.plus_group is not None else catch.plus_group is not False
    first, last = settings.ages or _default_ages(data, catch, years, plus_group)
    _check_ages(catch, first, last, plus_group)
    every_age = list(range(first, (catch.ages[-1] if plus_group else last) + 1))
    caught = catch.by_year_and_age(years, every_age)

    holes = np.isnan(caught[:, : last - first + 1])
    if holes.any():
        ages = listed(str(first + i) for i in np.flatnonzero(holes.any(axis=0)))
        raise InputError(
            f"{catch.name}, {year_list(years[holes.any(axis=1)])}",
            f"the catch at age {ages} is missing, and a cohort cannot be followed through a gap.",
            'Add it (0 if none was caught), fit other years or ages, or use the "survey-only" model.',
        )
    if (gaps := np.isnan(caught).any(axis=1)).any():
        warnings.append(
            f"Some ages within the plus group have no catch in {year_list(years[gaps])}; they count as 0."
        )
    if not plus_group and last == catch.ages[-1] and catch.plus_group:
        warnings.append(f"Age {last} is a plus group in the data, but this run takes it as a single age.")
    if first > catch.ages[0] or every_age[-1] < catch.ages[-1]:
        warnings.append(f"The catch outside ages {span(first, every_age[-1])} is left out of the cohorts.")
    return AgeFrame(
        years, list(range(first, last + 1)), plus_group, every_age, caught, int(catch.years[-1] - years[-1])
    )


def _default_ages(data: StockData, catch: Series, years: Ints, plus_group: bool) -> tuple[int, int]:
    ages = np.arange(catch.ages[0], catch.ages[-1] + 1)
    fished = (catch.by_year_and_age(years, list(ages)) > 0).mean(axis=0)
    first = int(ages[np.argmax(fished > 0)])
    well_fished = ages[fished >= min(_WELL_FISHED, fished.max())]
    last = min(ages[-1], well_fished[-1] + plus_group)
    if surveyed := [series.ages[-1] for series in data.of_kind("index") if series.ages]:
        last = min(last, max(max(surveyed) + _PAST_THE_SURVEYS, well_fished[0] + 2 * _PAST_THE_SURVEYS))
    return first, int(last)


def _check_ages(catch: Series, first: int, last: int, plus_group: bool) -> None:
    if first < catch.ages[0] or last > catch.ages[-1]:
        raise InputError(
            "Settings, ages",
            f"{span(first, last)} reaches outside the catch at age, which has ages {span(catch.ages[0], catch.ages[-1])}.",
            "Choose ages within those.",
        )
    if not MIN_TRUE_AGES <= last - first + 1 - plus_group <= MAX_AGES:
        raise InputError(
            "Settings, ages",
            f"the model needs {MIN_TRUE_AGES} to {MAX_AGES} ages besides a plus group, and has {span(first, last)}.",
            'Change the ages, or use the "production" model.',
        )


def check_age_range(ages: tuple[int, int], allowed: list[int], setting: str) -> None:
    if ages[0] < allowed[0] or ages[1] > allowed[-1]:
        raise InputError(
            f"Settings, {setting}",
            f"ages {span(*ages)} cannot be used here.",
            f"Choose ages within {span(allowed[0], allowed[-1])}.",
        )
