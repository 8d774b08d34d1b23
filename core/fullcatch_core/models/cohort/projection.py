"""The cohort model beyond its data: new surveys, next year's indices, and the stock by age for forecasts."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._model import Predictions
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import StockData
from fullcatch_core.equations._survival import alive_at
from fullcatch_core.models.cohort._stored_draws import positions_of
from fullcatch_core.models.cohort.layout import build_inputs, padding
from fullcatch_core.models.cohort.point_fit import fitted_at, relative_sd
from fullcatch_core.models.cohort.prepare import CohortProblem
from fullcatch_core.models.cohort.quantities import Quantities
from fullcatch_core.summaries._estimates import pooled
from fullcatch_core.summaries._landed_catch import as_removed
from fullcatch_core.summaries._replication import one_draw, with_index_factors


def history(problem: CohortProblem, fit: Fit) -> AgeHistory:
    settings = problem.settings
    assert settings.fbar_ages
    inputs, frame = build_inputs(problem, problem.settings.given_catch_sd), problem.frame
    stock = Quantities(problem, inputs).states(positions_of(fit.draws, problem, inputs)).stock
    return AgeHistory(
        years=frame.years,
        ages=frame.ages,
        plus_group=frame.plus_group,
        fbar_ages=settings.fbar_ages,
        numbers=pooled(np.asarray(stock.numbers))[:, :-1],
        f=pooled(np.asarray(stock.fishing)),
        m=problem.biology.mortality[None, :-1],
        biology=as_removed(problem.biology, frame, settings.bounds, settings.censored_ages, fit.result),
    )


def predict(whole: CohortProblem, blinded: CohortProblem, fit: Fit) -> Predictions:
    """Each survey in the last year of `blinded`, but for the first age, which nothing has seen yet."""
    year, ages, at_age = blinded.frame.years[-1], blinded.frame.ages, fit.result.at_age
    numbers, fishing = (
        np.array([p.estimate for p in at_age[key] if p.year == year])
        for key in ("numbers", "fishing_mortality")
    )
    found = {}
    current = {
        one.name for one in whole.surveys if np.isfinite(one.values[len(blinded.frame.years) - 1]).any()
    }
    for survey in (one for one in blinded.surveys if one.name in current):
        alive = alive_at(numbers, fishing + blinded.biology.mortality[-2], survey.timing)
        sums = (alive * survey.weights[-2]) @ survey.sums
        for q in at_age[f"q[{survey.name}]"]:
            if q.age != ages[0]:
                found[survey.index, q.age] = float(q.estimate * sums[0 if q.age is None else q.age - ages[0]])
    return found


def replicate(
    data: StockData, problem: CohortProblem, fit: Fit, rng: np.random.Generator
) -> tuple[StockData, dict[str, Floats]]:
    """The data with each fitted survey value drawn anew from one draw of the fit, and that draw's series."""
    truth, frame, fresh = one_draw(fit, rng), problem.frame, {}
    inputs, rows = build_inputs(problem, problem.settings.given_catch_sd), np.s_[:, padding(problem) :]
    state = fitted_at(positions_of(truth, problem, inputs), inputs)
    for survey, own, relative in zip(
        problem.surveys, np.asarray(state.residuals)[rows], relative_sd(state)[rows], strict=True
    ):
        factors = np.exp(rng.normal(-own, relative * truth.get(f"tau[{survey.name}]", truth["tau"])))
        for row, column in np.argwhere(~np.isnan(survey.values)).tolist():
            age = frame.ages[column] if survey.by_age else None
            fresh[survey.index, int(frame.years[0]) + row, age] = float(factors[row, column])
    return with_index_factors(data, fresh, frame.ages[-1]), truth
