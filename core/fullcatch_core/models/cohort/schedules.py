"""The biology that a forecast of a cohort fit assumes: the means of that fit's own last years."""

import numpy as np

from fullcatch_core.analysis.forecast.options import ForecastOptions
from fullcatch_core.analysis.forecast.per_recruit import Schedules
from fullcatch_core.arrays import Floats
from fullcatch_core.errors import InputError
from fullcatch_core.models.cohort.prepare import CohortProblem
from fullcatch_core.wording import year_list


def recent_schedules(problem: CohortProblem, options: ForecastOptions, selectivity: Floats) -> Schedules:
    life, years = problem.biology, problem.frame.years[-options.average_years :]

    def mean(table: Floats, skip_zeros: bool = False) -> Floats:
        """A weight of zero only means that no fish of that age was weighed."""
        recent = table[:-1][-options.average_years :]
        return np.asarray(
            recent.sum(axis=0) / (np.maximum((recent > 0).sum(axis=0), 1) if skip_zeros else len(recent))
        )

    weight, fecundity = mean(life.catch_weight, True), mean(life.stock_weight, True) * mean(life.maturity)
    if np.isnan(weight + fecundity).any() or problem.catches.unit == problem.catches.numbers_unit:
        raise InputError(
            f"Forecast, {year_list(years)}",
            "it needs weights in the catch for every year, and weights and maturity at every age in these.",
            "Add them to the stock's data.",
        )
    timing = mean(life.f_before_spawning), mean(life.m_before_spawning)
    return Schedules(selectivity, mean(life.mortality), weight, fecundity, problem.frame.plus_group, *timing)


def check_projection(problem: CohortProblem, options: ForecastOptions) -> None:
    recent_schedules(problem, options, np.ones((1, len(problem.frame.ages))))
