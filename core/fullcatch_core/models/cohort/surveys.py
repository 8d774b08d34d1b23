"""A stock's indices, lined up with the years and ages of a cohort fit."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.biomass_indices import check_index_names
from fullcatch_core.models.cohort.biology import Biology
from fullcatch_core.models.cohort.frame import AgeFrame, check_age_range
from fullcatch_core.models.cohort.settings import SurveySettings
from fullcatch_core.wording import listed, span, year_list

MIN_OBSERVATIONS = 5


@dataclass(frozen=True)
class Survey:
    """`values` has a row for each year and the one after, and a column for each model age. NaN is unobserved.

    Column k observes Σ over ages a of `sums[a, k]` × `weights[year, a]` × the numbers alive at `timing`. An index
    without ages uses column 0. Columns with the same `q_group` share a catchability.
    """

    name: str
    unit: str | None
    timing: float
    by_age: bool
    values: Floats
    weights: Floats
    sums: Floats
    q_group: Ints

    @property
    def count(self) -> int:
        return int(np.sum(~np.isnan(self.values)))


def surveys(
    data: StockData,
    frame: AgeFrame,
    biology: Biology,
    choices: dict[str, SurveySettings],
    warnings: list[str],
) -> list[Survey]:
    if not data.of_kind("index"):
        raise InputError(
            "Data",
            "the stock has no survey, and catches alone cannot tell how many fish are left.",
            "Add a survey by age, or an index of biomass.",
        )
    check_index_names(choices, data)
    found = []
    for series in data.of_kind("index"):
        choice = choices.get(series.name, SurveySettings())
        if choice.use:
            survey = (_by_age if series.ages else _aggregate)(series, frame, biology, choice, warnings)
            _clean(survey, series, frame, warnings)
            if data.find("index_se", series.name):
                warnings.append(
                    f"The standard errors of {series.name} are not used: this model estimates one, tau."
                )
            if survey.count < MIN_OBSERVATIONS:
                warnings.append(f"{series.name} is left out: it has under {MIN_OBSERVATIONS} usable values.")
            else:
                found.append(survey)
    if not found:
        covered = listed(_coverage(series) for series in data.of_kind("index"))
        raise InputError(
            "Surveys",
            f"none in use lines up with the catch's years {span(*frame.years[[0, -1]])} and "
            f"ages {span(frame.ages[0], frame.ages[-1])}: {covered}.",
            "Check their years and ages, and add weights and maturity for an index of biomass.",
        )
    return found


def _coverage(series: Series) -> str:
    ages = f" at ages {span(series.ages[0], series.ages[-1])}" if series.ages else ""
    return f"{series.name} covers {span(series.years[0], series.years[-1])}{ages}"


def _timing(series: Series, choice: SurveySettings) -> float:
    return choice.timing if choice.timing is not None else series.timing or 0.0


def _observable(frame: AgeFrame) -> Ints:
    """The years of the rows. A fit that is cut short by its years must not see past them, so its last is none."""
    return np.append(frame.years, 0 if frame.years_after else frame.years[-1] + 1)


def _by_age(
    series: Series, frame: AgeFrame, _: Biology, choice: SurveySettings, warnings: list[str]
) -> Survey:
    if choice.ages:
        check_age_range(choice.ages, series.ages, f"indices, {series.name}, ages")
    low, high = choice.ages or (series.ages[0], series.ages[-1])
    is_plus = (
        bool(series.plus_group if choice.plus_group is None else choice.plus_group)
        and high == series.ages[-1]
    )
    used = [age for age in series.ages if low <= age <= high and age in frame.ages]
    size, first, oldest = len(frame.ages), frame.ages[0], frame.ages[-1]
    values, sums = np.full((len(frame.years) + 1, size), np.nan), np.eye(size)
    values[:, [age - first for age in used]] = series.by_year_and_age(_observable(frame), used)

    if frame.plus_group and oldest in used and high > oldest:
        used += (older := [age for age in series.ages if oldest < age <= high])
        values[:, -1] += series.by_year_and_age(_observable(frame), older).sum(axis=1)
        warnings.append(f"{series.name}: ages {span(oldest, high)} are summed to match the plus group.")
    elif is_plus and high in used:
        sums[high - first :, high - first] = 1
        if not frame.plus_group:
            warnings.append(
                f"{series.name}: its plus group holds fish older than {oldest}, which this run lacks."
            )
    if unused := [age for age in series.ages if low <= age <= high and age not in used]:
        warnings.append(
            f"{series.name} is left out at age {listed(map(str, unused))}, outside the ages of the fit."
        )
    if not np.isnan(values[-1, 0]):
        values[-1, 0] = np.nan
        warnings.append(
            f"{series.name} is left out at age {first} in {frame.years[-1] + 1}: that cohort is not yet in the catch."
        )

    q_group = np.arange(size)
    if choice.shared_q:
        check_age_range(choice.shared_q, series.ages, f"indices, {series.name}, shared_q")
        q_group[frame.within(choice.shared_q)] = size
    return Survey(
        series.name, series.unit, _timing(series, choice), True, values, np.ones_like(values), sums, q_group
    )


def _aggregate(
    series: Series, frame: AgeFrame, biology: Biology, choice: SurveySettings, warnings: list[str]
) -> Survey:
    ages = choice.ages or series.age_range or (frame.ages[0], frame.ages[-1])
    weights = {
        "numbers": np.ones_like(biology.stock_weight),
        "biomass": biology.stock_weight,
        "ssb": biology.stock_weight * biology.maturity,
    }[series.measure or "biomass"]
    weights = np.where(frame.within(ages), weights, 0.0)
    values, sums = np.full(weights.shape, np.nan), np.zeros((len(frame.ages),) * 2)
    values[:, 0], sums[:, 0] = series.by_year(_observable(frame)), 1
    if (unknown := ~(weights.sum(axis=1) > 0) & ~np.isnan(values[:, 0])).any():
        values[unknown] = np.nan
        warnings.append(
            f"{series.name} is left out in {year_list(_observable(frame)[unknown])}, "
            f"for lack of weights or maturity at ages {span(*ages)}."
        )
    weights = np.where((weights.sum(axis=1) > 0)[:, None], weights, 1.0)
    return Survey(
        series.name, series.unit, _timing(series, choice), False, values, weights, sums, np.arange(len(sums))
    )


def _clean(survey: Survey, series: Series, frame: AgeFrame, warnings: list[str]) -> None:
    """Takes out the values that cannot be fitted, and says what else is left out or assumed."""
    years = _observable(frame)
    if outside := [year for year in series.years if year not in years]:
        warnings.append(f"{survey.name} is left out in {year_list(outside)}, outside the years of the fit.")
    if (zero := survey.values == 0).any():
        survey.values[zero] = np.nan
        warnings.append(
            f"{survey.name} has zeros in {year_list(years[zero.any(axis=1)])} ({zero.sum()} in all). "
            "They are left out, since a lognormal index cannot be zero."
        )
    if survey.timing > 0 and not np.isnan(survey.values[-1]).all():
        warnings.append(
            f"For {survey.name} in {years[-1]}, which has no catch yet, F is taken from the year before."
        )
