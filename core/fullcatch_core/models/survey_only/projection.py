"""The survey-only model's stock in later years, on its relative scale."""

import numpy as np

from fullcatch_core.analysis.forecast.options import ForecastOptions
from fullcatch_core.analysis.forecast.per_recruit import Schedules
from fullcatch_core.analysis.forecast.stocks import Start, age_start
from fullcatch_core.models.result import Fit
from fullcatch_core.models.summaries import pooled
from fullcatch_core.models.survey_only.population import population
from fullcatch_core.models.survey_only.prepare import SurveyOnlyProblem
from fullcatch_core.models.survey_only.surveys import within


def project(
    problem: SurveyOnlyProblem, fit: Fit, options: ForecastOptions, rng: np.random.Generator | None
) -> Start:
    draws, life, recent = (
        {key: pooled(values) for key, values in fit.draws.items()},
        problem.biology,
        np.s_[-options.average_years :],
    )
    stock = population(problem, draws)
    # Each draw's catch was scaled to the calibration period, and its forecasts take the same factor.
    scale = draws["catch"][:, -1] / (stock.caught[:, -1] * life.yield_weight[-1]).sum(axis=1)
    schedules = Schedules(
        selectivity=stock.f[:, recent].sum(axis=1) / draws["fbar"][:, recent].sum(axis=1, keepdims=True),
        mortality=stock.m[:, recent].mean(axis=1),
        catch_weight=scale[:, None] * life.yield_weight[recent].mean(axis=0),
        fecundity=(life.grams / 1000 * life.maturity)[recent].mean(axis=0),
        plus_group=False,
    )
    survivors = (stock.numbers * np.exp(-stock.f - stock.m))[:, -1]
    recruits = draws["recruitment"][:, within(problem.years, options.recruitment_years)]
    return age_start(
        schedules, survivors, recruits, draws["fbar"], draws["ssb"], fit.result.quantities["ssb"], rng
    )
