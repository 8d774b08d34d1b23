"""The years and ages of a fit, and the reported catch on them."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from fullcatch_core.ages._plus_group import younger_plus_group
from fullcatch_core.ages._settings import FrameChoice
from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.data._ranges import choose_years, within
from fullcatch_core.data._removals import Removals, removals
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.wording import span, year_list

MIN_TRUE_AGES = 3
MAX_AGES = 60
# By default the plus group starts no further than this past the oldest surveyed age,
_PAST_THE_SURVEYS = 3
# and each older true age has a catch in at least this share of the fished years.
_WELL_FISHED = 0.9
# Landings without ages lengthen the fit by default if they run no more than this many years past the catch at age.
# At the end, closed years are not counted: they need no ages.
_YEARS_WITHOUT_AGES = 3
# By default Fbar averages the ages whose share of the catch is at least this part of the largest share.
_MAIN_AGES = 0.35


@dataclass(frozen=True)
class AgeFrame:
    """`caught` is the reported catch by year and by `every_age`, before the plus group is formed. NaN is missing.

    `years_after` counts the years that the fit cuts from the end of the data. `removals` is what `caught` came from.
    """

    years: Ints
    ages: list[int]
    plus_group: bool
    every_age: list[int]
    caught: Floats
    years_after: int
    removals: Removals | None = field(default=None, repr=False)

    @classmethod
    def without_catch(cls, years: Ints, ages: list[int], plus_group: bool = False) -> Self:
        return cls(years, ages, plus_group, ages, np.full((len(years), len(ages)), np.nan), 0)

    @property
    def true_ages(self) -> list[int]:
        return self.ages[: -1 if self.plus_group else None]

    @property
    def catch(self) -> Floats:
        """The reported catch by year and model age."""
        return self.summed(self.caught)

    def within(self, ages: tuple[int, int]) -> Mask:
        return within(np.array(self.ages), ages)

    def summed(self, values: Floats) -> Floats:
        """From `every_age` to the model's ages. The plus group is missing where its youngest age is."""
        last = len(self.ages) - 1
        return np.column_stack([values[:, :last], values[:, last] + np.nansum(values[:, last + 1 :], axis=1)])

    def averaged(self, values: Floats) -> Floats:
        """From `every_age` to the model's ages, for the fit's years and the one after.

        The plus group's is the mean over its ages, weighted by their catch: in a year with none, by all years' catch.
        """
        last = len(self.ages) - 1
        older, caught = values[:, last:], np.nan_to_num(np.vstack([self.caught, self.caught[-1]])[:, last:])
        weights = np.where(caught.any(axis=1, keepdims=True), caught, caught.sum(axis=0)) * ~np.isnan(older)
        total = weights.sum(axis=1)
        mean = np.nansum(older * weights, axis=1) / np.where(total > 0, total, 1)
        return np.column_stack([values[:, :last], np.where(total > 0, mean, older[:, 0])])

    def table(self, series: Series | None) -> Floats:
        """A series by year and model age, with one more row for the year after. NaN where it has no value."""
        years = [*self.years, self.years[-1] + 1]
        if series is None:
            return np.full((len(years), len(self.ages)), np.nan)
        return self.averaged(by_year_and_age(series, years, self.every_age))

    def main_ages(self) -> tuple[int, int]:
        """The default ages of Fbar."""
        catch = np.nan_to_num(self.catch[:, : len(self.true_ages)])
        shares = (catch / np.maximum(catch.sum(axis=1, keepdims=True), 1e-300)).mean(axis=0)
        # Ages below the most caught are only partly selected, so they would drag the mean down.
        main = np.flatnonzero(shares >= _MAIN_AGES * shares.max())
        first = min(max(int(shares.argmax()), 1), len(shares) - 3)
        return self.ages[first], self.ages[max(int(main[-1]), first + 2)]


def by_year_and_age(series: Series, years: list[int], ages: list[int]) -> Floats:
    """A series without ages holds at every age."""
    if series.ages:
        return series.by_year_and_age(years, ages)
    return np.repeat(series.by_year(years)[:, None], len(ages), axis=1)


def catch_at_age(taken: Removals) -> Series:
    if taken.numbers is None or not taken.numbers.ages:
        raise taken.no_ages or InputError(
            "Data",
            "the stock has no catch at age.",
            'Add catch numbers by year and age, or use the "production" model, which needs no ages. '
            'With surveys by age, "survey-only" needs no catch.',
        )
    return taken.numbers


def catch_span(taken: Removals) -> tuple[int, int]:
    """The default first and last year of the catch."""
    aged = catch_at_age(taken).years
    known = taken.total.years if taken.total else aged
    first = known[0] if 0 < aged[0] - known[0] <= _YEARS_WITHOUT_AGES else aged[0]
    later = range(aged[-1] + 1, known[-1] + 1)
    fished = np.count_nonzero(taken.total.by_year(later)) if taken.total else 0
    return first, later[-1] if later and fished <= _YEARS_WITHOUT_AGES else aged[-1]


def choose_frame(data: StockData, settings: FrameChoice, warnings: list[str]) -> AgeFrame:
    """The frame of a model whose years are those of the catch."""
    taken = removals(data)
    usual = list(catch_span(taken))
    years = choose_years(settings.years, usual, usual)
    return frame_for(data, taken, years, usual[-1] - int(years[-1]), settings, warnings)


def frame_for(
    data: StockData,
    taken: Removals,
    years: Ints,
    years_after: int,
    settings: FrameChoice,
    warnings: list[str],
    beyond_catch: bool = False,
) -> AgeFrame:
    """The frame on `years`, which end `years_after` before the data do. The catch loses as many years.

    With `beyond_catch`, the chosen ages may include some that only a survey has.
    """
    catch = catch_at_age(taken)
    plus_group = settings.plus_group if settings.plus_group is not None else catch.plus_group is not False
    known = [age for one in (catch, *data.of_kind("index") * beyond_catch) for age in one.ages]
    ages = np.arange(catch.ages[0], catch.ages[-1] + 1)
    if settings.ages:
        ages = np.arange(min(known), max(known) + 1)
    table = catch.by_year_and_age(years, ages.tolist())
    table[years > catch_span(taken)[1] - years_after] = np.nan
    if not (ever := ages[(table > 0).any(axis=0)]).size:
        cause = f"nothing is caught in {span(years[0], years[-1])}, so nothing sets the size of the stock."
        raise InputError(catch.name, cause, "Check the catch at age, or fit other years.")
    first, last = settings.ages or _default_ages(
        data, ages[ages <= ever[-1]], table[:, ages <= ever[-1]], plus_group
    )
    if plus_group and (younger := younger_plus_group(table)):
        age, when = int(ages[younger[0]]), year_list(years[younger[1]])
        seen = f"In {when} the catch ends at age {age}, which looks like a plus group"
        if age < last and not settings.ages and age - first >= MIN_TRUE_AGES:
            last = age
            warnings.append(
                f"{seen}, so that is the run's. If the older fish were only not counted, set the ages."
            )
        elif age < last:
            warnings.append(f"{seen}. This run counts its older fish twice: end the ages at {age}.")
    _check_ages(ages, first, last, plus_group, "data" if beyond_catch else "catch")
    kept = within(ages, (first, max(last, ever[-1]) if plus_group else last))
    caught = table[:, kept]

    older = np.isnan(caught[:, last - first :])
    if (gaps := ~older[:, 0] & older.any(axis=1)).any():
        warnings.append(
            f"Some ages within the plus group have no catch in {year_list(years[gaps])}; they count as 0."
        )
    if not plus_group and last == catch.ages[-1] and catch.plus_group:
        warnings.append(f"Age {last} is a plus group in the data, but this run takes it as a single age.")
    if (table[:, ~kept] > 0).any():
        warnings.append(f"The catch outside ages {span(first, ages[kept][-1])} is left out of the cohorts.")
    if taken.total and not years_after and (later := [y for y in taken.total.years if y > years[-1]]):
        warnings.append(
            f"The run and its advice are out of date: the catch of {year_list(later)} is left out, as over "
            f'{_YEARS_WITHOUT_AGES} of those years have no ages. Add their ages, or use the "production" model.'
        )
    warnings += taken.by_age.warnings
    return AgeFrame(
        years, list(range(first, last + 1)), plus_group, ages[kept].tolist(), caught, years_after, taken
    )


def _default_ages(data: StockData, ages: Ints, caught: Floats, plus_group: bool) -> tuple[int, int]:
    fished = (caught[(caught > 0).any(axis=1)] > 0).mean(axis=0)
    first = int(ages[np.argmax(fished > 0)])
    well_fished = ages[fished >= min(_WELL_FISHED, fished.max())]
    last = min(ages[-1], well_fished[-1] + plus_group)
    if surveyed := [series.ages[-1] for series in data.of_kind("index") if series.ages]:
        last = min(last, max(max(surveyed) + _PAST_THE_SURVEYS, well_fished[0] + 2 * _PAST_THE_SURVEYS))
    return first, int(last)


def _check_ages(known: Ints, first: int, last: int, plus_group: bool, source: str) -> None:
    if first < known[0] or last > known[-1]:
        raise InputError(
            "Settings, ages",
            f"{span(first, last)} reaches outside the {source} at age, which has ages {span(known[0], known[-1])}.",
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
