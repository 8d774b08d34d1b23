"""The survey-only model's stock by year and age, on its relative scale."""

import numpy as np

from fullcatch_core.ages._biology import Biology
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._result import Fit
from fullcatch_core.models.survey_only.population import population
from fullcatch_core.models.survey_only.prepare import SurveyOnlyProblem
from fullcatch_core.summaries._estimates import pooled


def _with_year_after(table: Floats) -> Floats:
    return np.vstack([table, table[-1]])


def history(problem: SurveyOnlyProblem, fit: Fit) -> AgeHistory:
    draws, life = {key: pooled(values) for key, values in fit.draws.items()}, problem.biology
    stock, averaged = population(problem, draws), problem.ages[problem.in_fbar]
    at_new_year = np.zeros_like(life.grams)
    tables = (
        stock.m.mean(axis=0),
        life.yield_weight,
        life.grams / 1000,
        life.maturity,
        at_new_year,
        at_new_year,
    )
    m, catch_weight, stock_weight, maturity, f_before, m_before = map(_with_year_after, tables)
    return AgeHistory(
        years=problem.years,
        ages=problem.ages.tolist(),
        plus_group=False,
        fbar_ages=(int(averaged[0]), int(averaged[-1])),
        numbers=stock.numbers,
        f=stock.f,
        m=stock.m,
        biology=Biology(
            m, catch_weight, stock_weight, maturity, f_before, m_before, fit.result.quantities["ssb"].unit
        ),
        # Each draw's catch was scaled to the calibration period, and its forecasts take the same factor.
        catch_scale=draws["catch"][:, -1] / (stock.caught[:, -1] * life.yield_weight[-1]).sum(axis=1),
    )
