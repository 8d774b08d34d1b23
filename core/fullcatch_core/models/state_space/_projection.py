"""The state-space model beyond its data: the stock by age for forecasts, new surveys, and next year's indices."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._model import Predictions, Replicate
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import StockData
from fullcatch_core.models.state_space._arrays import Survey
from fullcatch_core.models.state_space._errors import ErrorSizes, expected_index
from fullcatch_core.models.state_space._observations import index_term
from fullcatch_core.models.state_space._prepare import StateSpaceProblem
from fullcatch_core.models.state_space._suspect_quantities import EXTRA_MORTALITY, drift_key
from fullcatch_core.summaries._estimates import pooled
from fullcatch_core.summaries._landed_catch import as_removed
from fullcatch_core.summaries._replication import one_draw, with_index_factors


def history(problem: StateSpaceProblem, fit: Fit) -> AgeHistory:
    settings = problem.settings
    assert settings.fbar_ages
    frame, numbers = problem.frame, pooled(fit.draws["numbers"])
    years = len(frame.years)
    extra = pooled(fit.draws[EXTRA_MORTALITY])[:, :years, None] if EXTRA_MORTALITY in fit.draws else 0.0
    return AgeHistory(
        years=frame.years,
        ages=frame.ages,
        plus_group=frame.plus_group,
        fbar_ages=settings.fbar_ages,
        numbers=numbers[:, :years],
        f=pooled(fit.draws["fishing_mortality"])[:, :years],
        m=problem.biology.mortality[None, :-1] + extra,
        biology=as_removed(problem.biology, frame, settings.bounds, settings.censored_ages, fit.result),
        next_numbers=numbers[:, years] if len(problem.years) > years else None,
        next_mature_weight=problem.biology.mature_weight[years] if len(problem.years) > years else None,
    )


def _expected(problem: StateSpaceProblem, survey: Survey, values: Mapping[str, Floats], q: Floats) -> Floats:
    """The index by year and column, with a suspect run's change in M and its drift in catchability."""
    stock, none = problem.arrays, np.zeros(problem.arrays.years)
    stock = replace(
        stock, natural_mortality=stock.natural_mortality + values.get(EXTRA_MORTALITY, none)[:, None]
    )
    drift = values.get(drift_key(survey.name), none + 1)[:, None]
    return expected_index(stock, survey, values["numbers"], values["fishing_mortality"], q) * drift


def predict(whole: StateSpaceProblem, blinded: StateSpaceProblem, fit: Fit) -> Predictions:
    """Each survey in the last year of catch of `blinded`."""

    def estimates(name: str) -> Floats:
        return np.array([point.estimate for point in fit.result.at_age[name]])

    numbers, f = (
        estimates(name).reshape(len(blinded.years), -1) for name in ("numbers", "fishing_mortality")
    )
    row = len(blinded.frame.years) - 1
    current = {one.survey.name for one in whole.indices if (one.survey.index[row] > 0).any()}
    found: Predictions = {}
    medians = {name: np.array([one.estimate for one in points]) for name, points in fit.result.series.items()}
    for index in (one for one in blinded.indices if one.survey.name in current):
        expected = _expected(
            blinded,
            index.survey,
            medians | {"numbers": numbers, "fishing_mortality": f},
            estimates(f"q[{index.survey.name}]"),
        )
        found |= {
            (index.source.index, age): float(one) for age, one in zip(index.ages, expected[row], strict=True)
        }
    return found


def replicate(data: StockData, problem: StateSpaceProblem, fit: Fit, rng: np.random.Generator) -> Replicate:
    """The data with each fitted survey value drawn anew from one draw of the fit, and that draw's series."""
    truth, fresh, first = one_draw(fit, rng), {}, int(problem.years[0])
    for index in problem.indices:
        survey = index.survey
        sizes = ErrorSizes.from_json(fit.result.details["errors"][index_term(survey)])
        expected = _expected(problem, survey, truth, truth[f"q[{survey.name}]"])
        factors = expected * np.exp(sizes.draw(rng, len(expected), survey.errors.known_sd)) / survey.index
        for row, column in np.argwhere(survey.index > 0).tolist():
            fresh[index.source.index, first + row, index.ages[column]] = float(factors[row, column])
    return with_index_factors(data, fresh, problem.frame.ages[-1]), truth
