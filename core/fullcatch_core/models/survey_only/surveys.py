"""A stock's surveys by age, cut to the years and ages of a fit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from fullcatch_core.ages._frame import AgeFrame
from fullcatch_core.ages._indices import AgeIndex, index_observations
from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.data._observations import Observations, check_index_names
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.survey_only.settings import SurveyOnlySettings, SurveySettings
from fullcatch_core.wording import listed, year_list

# Each age of a survey has its own error sd, which fewer values cannot tell.
MIN_VALUES = 3


@dataclass(frozen=True)
class Survey:
    """`values` runs over the fit's years and ages, and is NaN where nothing is fitted.

    So do `errors`, the given standard errors of their logs. After a break, `source` names the whole survey.
    """

    name: str
    unit: str | None
    timing: float
    values: Floats
    errors: Floats | None = None
    source: str | None = None

    @property
    def index(self) -> str:
        return self.source or self.name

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
        cells = np.ix_(years, ages)
        return replace(
            self, values=self.values[cells], errors=None if self.errors is None else self.errors[cells]
        )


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
            "timing": choice.timing_of(series),
            "years": choice.years or (series.years[0], series.years[-1]),
            "ages": choice.ages or (series.ages[0], series.ages[-1]),
        }
        chosen.append((series, choice.model_copy(update=filled)))
    if not chosen:
        raise InputError("Settings, indices", "every survey by age is switched off.", "Switch one on.")
    return chosen


def survey_tables(
    data: StockData,
    choices: Mapping[str, SurveySettings],
    years: Ints,
    ages: Ints,
    zero: float | None,
    warnings: list[str],
) -> list[Survey]:
    """The values that can be fitted, with a warning for the rest. `zero` replaces zeros; None drops them."""
    others = {series.name: SurveySettings(use=False) for series in data.of_kind("index")}
    frame = AgeFrame.without_catch(years, ages.tolist())
    indices, observations = index_observations(
        data, frame, others | dict(choices), warnings, years_past=0, keep_zeros=True
    )
    for name, choice in choices.items():
        if (series := data.find("index", name)) and series.timing is None and choice.timing == 0:
            warnings.append(f"{name} states no time of year, and is taken on 1 January.")
    found = (
        _usable(index, observations.of_fleet(index.name), years, ages, zero, warnings) for index in indices
    )
    return [survey for survey in found if survey]


def _usable(
    index: AgeIndex, rows: Observations, years: Ints, ages: Ints, zero: float | None, warnings: list[str]
) -> Survey | None:
    name, values = index.name, rows.table(years, ages.tolist())
    if index.plus_group and np.isfinite(values[:, ages == index.ages[1]]).any():
        values[:, ages == index.ages[1]] = np.nan
        warnings.append(f"{name} is left out at age {index.ages[1]}, a plus group, which this model lacks.")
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
    errors = np.nan_to_num(rows.table(years, ages.tolist(), "error")) if rows.error.any() else None
    return Survey(name, index.unit, index.timing, values, errors, index.index)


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
