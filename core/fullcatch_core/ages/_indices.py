"""A stock's indices, lined up with the years and ages of a fit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from fullcatch_core.ages._frame import AgeFrame, catch_span, check_age_range
from fullcatch_core.ages._settings import AgeIndexChoice
from fullcatch_core.data._catch.tables import Provenance
from fullcatch_core.data._index_ages import Measure, with_index_ages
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
from fullcatch_core.wording import span, year_list


@dataclass(frozen=True)
class AgeIndex:
    """What one fleet of the observations measures. `name` is the fleet's, and `index` that of its series.

    Without a `measure` it counts fish at each of `ages`, and with a `plus_group` its last age holds all older fish.
    With one, it sums that measure over `ages`.
    """

    name: str
    index: str
    unit: str | None
    timing: float
    measure: Measure | None
    ages: tuple[int, int]
    plus_group: bool


def split_by_age(data: StockData, choices: Mapping[str, IndexChoice]) -> tuple[StockData, Provenance]:
    """The stock with each index that has an age composition by age, as the measure that is chosen for it."""

    def measure(series: Series) -> Measure:
        choice = choices.get(series.name)
        return (choice if isinstance(choice, AgeIndexChoice) else AgeIndexChoice()).measure_of(series)

    return with_index_ages(data, {one.name: measure(one) for one in data.of_kind("index")})


def index_observations(
    data: StockData,
    frame: AgeFrame,
    choices: Mapping[str, AgeIndexChoice],
    warnings: list[str],
    *,
    years_past: int = 1,
    keep_zeros: bool = False,
) -> tuple[list[AgeIndex], Observations]:
    """The indices in use, up to `years_past` the frame's last year, with a warning for all that is left out."""
    check_index_names(choices, data)
    data, raised = split_by_age(data, choices)
    warnings += raised.warnings + raised.notes
    data_end = int(frame.years[-1]) + frame.years_after
    if frame.removals and frame.removals.numbers:
        data_end = min(data_end, catch_span(frame.removals)[1])
    indices, tables = [], []
    for series in data.of_kind("index"):
        choice = choices.get(series.name, AgeIndexChoice())
        if not choice.use:
            continue
        rows = index_rows(data, series, choice, warnings)
        last = min(last_year_seen(series, data_end, frame.years_after), frame.years[-1] + years_past)
        if not (inside := within(rows.year, (frame.years[0], last))).all():
            warnings.append(
                f"{series.name} is left out in {year_list(rows.year[~inside])}, outside the years of the fit."
            )
        index, rows = _on_model_ages(rows[inside], series, choice, frame, warnings)
        if (zero := rows.value == 0).any() and not keep_zeros:
            warnings.append(
                f"{series.name} has zeros in {year_list(rows.year[zero])} ({zero.sum()} in all). "
                "They are left out, since a lognormal index cannot be zero."
            )
            rows = rows[~zero]
        for name, period in split_at_breaks(rows, series, choice).items():
            indices.append(replace(index, name=name))
            tables.append(period)
    return indices, Observations.joined(tables)


def _on_model_ages(
    rows: Observations, series: Series, choice: AgeIndexChoice, frame: AgeFrame, warnings: list[str]
) -> tuple[AgeIndex, Observations]:
    name, first, oldest = series.name, frame.ages[0], frame.ages[-1]
    common = name, name, series.unit, choice.timing_of(series)
    if not series.ages:
        summed = choice.ages or series.age_range or (first, oldest)
        return AgeIndex(*common, choice.measure_of(series), summed, False), rows

    if choice.ages:
        check_age_range(choice.ages, series.ages, f"indices, {name}, ages")
    low, high = choice.ages or (series.ages[0], series.ages[-1])
    stated = series.plus_group if choice.plus_group is None else choice.plus_group
    plus_group = bool(stated) and high == series.ages[-1] and high <= oldest
    rows = rows[within(rows.age, (low, high))]
    if frame.plus_group and low <= oldest < high and oldest in series.ages:
        older = [age for age in series.ages if oldest <= age <= high]
        rows, plus_group = Observations.joined([rows[rows.age < oldest], _summed(rows, older, name)]), True
        warnings.append(f"{name}: ages {span(oldest, high)} are summed to match the plus group.")
    if not (inside := within(rows.age, (first, oldest))).all():
        warnings.append(
            f"{name} is left out at age {year_list(rows.age[~inside])}, outside the ages of the fit."
        )
    return AgeIndex(*common, None, (max(low, first), min(high, oldest)), plus_group), rows[inside]


def _summed(rows: Observations, ages: list[int], fleet: str) -> Observations:
    """The sum over `ages`, in the years that have them all. Their errors are taken as independent."""
    years = np.unique(rows.year)
    values, errors = rows.table(years, ages), rows.table(years, ages, "error")
    total = values.sum(axis=1, keepdims=True)
    error = np.linalg.norm(values * errors, axis=1, keepdims=True) / np.where(total > 0, total, 1)
    return Observations.of_table(fleet, "index", years, ages[:1], total, error)
