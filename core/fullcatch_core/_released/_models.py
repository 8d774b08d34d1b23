"""What each model with ages once did for itself, and now leaves to shared code."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fullcatch_core._fitting import numerics_of
from fullcatch_core.advice._age_start import projection_start, recent_means
from fullcatch_core.ages._biology import Biology
from fullcatch_core.ages._frame import AgeFrame
from fullcatch_core.ages._indices import index_observations
from fullcatch_core.ages._prepared import AgeData
from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.catch._at_age import AgeCatch
from fullcatch_core.catch._bounds import CatchBounds
from fullcatch_core.contracts._analysis import Context
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._projection import Start
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.equations._per_recruit import Schedules
from fullcatch_core.models.cohort import surveys as cohort_surveys
from fullcatch_core.models.cohort.prepare import CohortProblem, check_projection
from fullcatch_core.models.survey_only import surveys as survey_only_surveys
from fullcatch_core.progress import Progress

__all__ = ["check_projection"]


def project(problem: Any, fit: Fit, options: ForecastOptions, rng: np.random.Generator | None) -> Start:
    return projection_start(problem, fit, options, rng)


def recent_schedules(problem: CohortProblem, options: ForecastOptions, selectivity: Floats) -> Schedules:
    check_projection(problem, options)
    return recent_means(problem.biology, problem.frame.plus_group, options.average_years, selectivity)


def detection_step(context: Context[Any, Any], step: Any, progress: Progress) -> Any:
    return numerics_of(context.problem).steps["detection"](context, step, progress)


def four_way_step(context: Context[Any, Any], planned: Any, progress: Progress) -> Any:
    return numerics_of(context.problem).steps["four-way"](context, planned, progress)


def precision_step(context: Context[Any, Any], planned: Any, progress: Progress) -> Any:
    return numerics_of(context.problem).steps["precision"](context, planned, progress)


@dataclass(frozen=True)
class Catches:
    at_age: Floats
    numbers_unit: str
    unit: str
    value: Floats
    bounds: CatchBounds
    groups: Mask
    lower: Floats
    upper: Floats

    @property
    def scale_is_arbitrary(self) -> bool:
        return bool(np.isinf(self.upper[self.bounds.reported > 0]).all() and len(self.groups) == 1)


class AgeCatchAttributes(AgeCatch):
    @property
    def groups(self) -> Mask:
        return np.asarray(self.shares.any(axis=1))

    @property
    def lower(self) -> Floats:
        return np.asarray(self.lowest[0])

    @property
    def upper(self) -> Floats:
        return np.asarray(self.highest[0])


def surveys(
    data: StockData, frame: AgeFrame, biology: Biology, choices: dict[str, Any], warnings: list[str]
) -> Any:
    stock = AgeData(frame, biology, *index_observations(data, frame, choices, warnings), [], [])
    return cohort_surveys.survey_tables(data, stock, choices, warnings)


def tabulate(
    series: Series, choice: Any, years: Ints, ages: Ints, zero: float | None, warnings: list[str]
) -> Any:
    found = survey_only_surveys.survey_tables(
        StockData(series=[series]), {series.name: choice}, years, ages, zero, warnings
    )
    return found[0] if found else None
