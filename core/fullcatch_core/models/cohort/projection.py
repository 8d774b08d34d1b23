"""The cohort model beyond its data: new surveys, next year's indices, and the stock in later years."""

import numpy as np

from fullcatch_core.analysis.forecast.options import ForecastOptions
from fullcatch_core.analysis.forecast.stocks import Start, age_start
from fullcatch_core.arrays import Floats
from fullcatch_core.data.series import StockData
from fullcatch_core.models.cohort.layout import build_inputs, padding
from fullcatch_core.models.cohort.point_fit import fitted_at
from fullcatch_core.models.cohort.prepare import CohortProblem
from fullcatch_core.models.cohort.quantities import Quantities
from fullcatch_core.models.cohort.schedules import recent_schedules
from fullcatch_core.models.replication import one_draw, with_index_values
from fullcatch_core.models.result import Fit
from fullcatch_core.models.summaries import pooled


def project(
    problem: CohortProblem, fit: Fit, options: ForecastOptions, rng: np.random.Generator | None
) -> Start:
    assert options.recruitment_years
    inputs, years = build_inputs(problem, problem.settings.given_catch_sd), problem.frame.years
    numbers, fishing = (
        pooled(np.asarray(table))
        for table in Quantities(problem, inputs).states(fit.draws["positions"]).stock
    )
    fbar, recent = pooled(fit.draws["fbar"]), np.s_[-options.average_years :]
    schedules = recent_schedules(
        problem, options, fishing[:, recent].sum(axis=1) / fbar[:, recent].sum(axis=1, keepdims=True)
    )
    survivors = numbers[:, -2] * np.exp(-fishing[:, -1] - problem.biology.mortality[-2])
    recruits = numbers[:, :-1, 0][
        :, (years >= options.recruitment_years[0]) & (years <= options.recruitment_years[1])
    ]
    return age_start(
        schedules, survivors, recruits, fbar, pooled(fit.draws["ssb"]), fit.result.quantities["ssb"], rng
    )


def predict(whole: CohortProblem, blinded: CohortProblem, fit: Fit) -> dict[tuple[str, int | None], float]:
    """Each survey in the last year of `blinded`, but for the first age, which nothing has seen yet."""
    year, ages, at_age = blinded.frame.years[-1], blinded.frame.ages, fit.result.at_age
    numbers, fishing = (
        np.array([p.estimate for p in at_age[key] if p.year == year])
        for key in ("numbers", "fishing_mortality")
    )
    found = {}
    for survey in blinded.surveys:
        alive = numbers * np.exp(-survey.timing * (fishing + blinded.biology.mortality[-2]))
        sums = (alive * survey.weights[-2]) @ survey.sums
        for q in at_age[f"q[{survey.name}]"]:
            if q.age != ages[0]:
                found[survey.name, q.age] = float(q.estimate * sums[0 if q.age is None else q.age - ages[0]])
    return found


def replicate(
    data: StockData, problem: CohortProblem, fit: Fit, rng: np.random.Generator
) -> tuple[StockData, dict[str, Floats]]:
    """The data with each fitted survey value drawn anew from one draw of the fit, and that draw's series."""
    truth, frame, fresh = one_draw(fit, rng), problem.frame, {}
    residuals = np.asarray(
        fitted_at(truth["positions"], build_inputs(problem, problem.settings.given_catch_sd)).residuals
    )
    for survey, own in zip(problem.surveys, residuals[:, padding(problem) :], strict=True):
        factors = np.exp(rng.normal(-own, truth.get(f"tau[{survey.name}]", truth["tau"])))
        for point in series.values if (series := data.find("index", survey.name)) else ():
            # Ages that were summed into the plus group share its factor.
            row, column = (
                point.year - frame.years[0],
                0 if point.age is None else min(point.age, frame.ages[-1]) - frame.ages[0],
            )
            if (
                point.value
                and 0 <= row < len(factors)
                and column >= 0
                and not np.isnan(survey.values[row, column])
            ):
                fresh[survey.name, point.year, point.age] = point.value * float(factors[row, column])
    return with_index_values(data, fresh), truth
