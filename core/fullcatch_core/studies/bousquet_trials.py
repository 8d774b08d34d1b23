"""One simulated cod stock, assessed by each model that Bousquet et al. (2010) compared."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.models.cohort.layout import build_inputs, padding
from fullcatch_core.models.cohort.point_fit import fitted_at, maxima
from fullcatch_core.models.cohort.prepare import prepare
from fullcatch_core.models.cohort.settings import CohortSettings
from fullcatch_core.models.cohort.simulator import Scenario, simulate
from fullcatch_core.studies.bousquet import MODELS, PERIODS, QUANTITIES, Z_MODEL
from fullcatch_core.studies.spec import Json

# Recruitment is the mean number at ages 3 and 4, and the first age is 2.
_RECRUITS = np.s_[1:3]


def _series(catch: Floats, numbers: Floats, fishing: Floats, spawning_weight: Floats) -> Floats:
    """The paper's four quantities by year, in the order of `QUANTITIES`."""
    ssb = (numbers * spawning_weight).sum(axis=1)
    return np.array([catch, fishing.mean(axis=1), ssb, numbers[:, _RECRUITS].mean(axis=1)])


def trial(case: Json, rng: np.random.Generator) -> Json:
    """Sums by quantity and period, from which equations 16 and 17 follow."""
    sd = float(np.sqrt(np.log1p(case["catch_cv"] ** 2)))
    scenario = Scenario(case["scheme"], kappa=case["kappa"], survey_cv=case["survey_cv"], catch_sd=sd)
    stock = simulate(scenario, rng)
    periods = np.array([(stock.years >= first) & (stock.years <= last) for first, last in PERIODS]).T
    output: Json = {}
    for name, raw in MODELS.items():
        problem = prepare(stock.data, CohortSettings.model_validate(raw))
        inputs, rows = build_inputs(problem, sd), padding(problem)
        best = maxima(inputs)[0]
        fit = fitted_at(best.position, inputs)
        weight = (problem.biology.stock_weight * problem.biology.maturity)[:-1]
        numbers, fishing = np.asarray(fit.stock.numbers)[rows:-1], np.asarray(fit.stock.fishing)[rows:]
        found = _series(np.asarray(fit.catch)[rows:].sum(axis=1), numbers, fishing, weight)
        truth = _series(stock.catch_numbers, stock.numbers, stock.fishing, weight)
        output["truth_squared"] = dict(zip(QUANTITIES, (truth**2 @ periods).tolist(), strict=True))
        output[name] = {
            "converged": best.converged,
            "squared": dict(zip(QUANTITIES, ((found - truth) ** 2 @ periods).tolist(), strict=True)),
            "relative": dict(zip(QUANTITIES, ((found / truth - 1) @ periods).tolist(), strict=True)),
        }
        if name == Z_MODEL:
            output["z"] = ((np.asarray(fit.log_multiplier)[0, rows:] + sd**2 / 2) / sd).round(3).tolist()
    return output
