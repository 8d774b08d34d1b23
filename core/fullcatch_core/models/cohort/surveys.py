"""A stock's indices as the cohort model's tables."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fullcatch_core.ages._frame import check_age_range
from fullcatch_core.ages._indices import AgeIndex
from fullcatch_core.ages._prepared import AgeData
from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.data._observations import NO_AGE, Observations
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.cohort.settings import SurveySettings
from fullcatch_core.wording import listed, span, year_list

MIN_OBSERVATIONS = 5


@dataclass(frozen=True)
class Survey:
    """`values` has a row for each year and the one after, and a column for each model age. NaN is unobserved.

    Column k observes Σ over ages a of `sums[a, k]` × `weights[year, a]` × the numbers alive at `timing`. An index
    without ages uses column 0. Columns with the same `q_group` share a catchability. `errors` are the given standard
    errors of the log values. After a break in catchability, `source` names the whole survey.
    """

    name: str
    unit: str | None
    timing: float
    by_age: bool
    values: Floats
    weights: Floats
    sums: Floats
    q_group: Ints
    errors: Floats | float = 0.0
    source: str | None = None

    @property
    def count(self) -> int:
        return int(np.sum(~np.isnan(self.values)))

    @property
    def index(self) -> str:
        return self.source or self.name


def survey_tables(
    data: StockData, stock: AgeData, choices: Mapping[str, SurveySettings], warnings: list[str]
) -> list[Survey]:
    frame, found = stock.frame, []
    for index in stock.indices:
        rows = stock.observations.of_fleet(index.name)
        shared_q = choices.get(index.index, SurveySettings()).shared_q
        if shared_q and (series := data.find("index", index.index)) and series.ages:
            check_age_range(shared_q, series.ages, f"indices, {index.index}, shared_q")
        survey = (
            _aggregate(index, rows, stock, warnings)
            if index.measure
            else _by_age(index, rows, stock, shared_q, warnings)
        )
        if survey.timing > 0 and not np.isnan(survey.values[-1]).all():
            warnings.append(
                f"For {survey.name} in {frame.years[-1] + 1}, which has no catch yet, F is taken from the year before."
            )
        if survey.count < MIN_OBSERVATIONS:
            warnings.append(f"{survey.name} is left out: it has under {MIN_OBSERVATIONS} usable values.")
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


def _survey(
    index: AgeIndex, rows: Observations, stock: AgeData, weights: Floats, sums: Floats, q_group: Ints
) -> Survey:
    frame = stock.frame
    years, by_age = np.append(frame.years, frame.years[-1] + 1), index.measure is None
    values, errors = np.full((2, *weights.shape), np.nan)
    columns, ages = (np.s_[:], frame.ages) if by_age else (np.s_[:1], [NO_AGE])
    values[:, columns], errors[:, columns] = rows.table(years, ages), rows.table(years, ages, "error")
    return Survey(
        index.name,
        index.unit,
        index.timing,
        by_age,
        values,
        weights,
        sums,
        q_group,
        np.nan_to_num(errors),
        index.index,
    )


def _by_age(
    index: AgeIndex, rows: Observations, stock: AgeData, shared_q: tuple[int, int] | None, warnings: list[str]
) -> Survey:
    frame = stock.frame
    size, first, after = len(frame.ages), frame.ages[0], frame.years[-1] + 1
    sums, q_group = np.eye(size), np.arange(size)
    if index.plus_group and index.ages[1] >= first:
        sums[index.ages[1] - first :, index.ages[1] - first] = 1
        if not frame.plus_group:
            warnings.append(
                f"{index.name}: its plus group holds fish older than {frame.ages[-1]}, which this run lacks."
            )
    if (newest := (rows.year == after) & (rows.age == first)).any():
        warnings.append(
            f"{index.name} is left out at age {first} in {after}: that cohort is not yet in the catch."
        )
    if shared_q:
        q_group[frame.within(shared_q)] = size
    return _survey(index, rows[~newest], stock, np.ones((len(frame.years) + 1, size)), sums, q_group)


def _aggregate(index: AgeIndex, rows: Observations, stock: AgeData, warnings: list[str]) -> Survey:
    frame, life = stock.frame, stock.biology
    measured = {"biomass": life.stock_weight, "ssb": life.mature_weight}.get(index.measure or "", 1.0)
    weights = np.where(frame.within(index.ages), measured, np.zeros_like(life.stock_weight))
    known = weights.sum(axis=1) > 0
    if not (usable := known[rows.year - frame.years[0]]).all():
        warnings.append(
            f"{index.name} is left out in {year_list(rows.year[~usable])}, "
            f"for lack of weights or maturity at ages {span(*index.ages)}."
        )
    sums = np.zeros((len(frame.ages),) * 2)
    sums[:, 0] = 1
    return _survey(
        index, rows[usable], stock, np.where(known[:, None], weights, 1.0), sums, np.arange(len(sums))
    )
