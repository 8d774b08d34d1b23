"""Fits of the cohort model for tests."""

from types import SimpleNamespace

from fullcatch_core import engine
from fullcatch_core.models.cohort.layout import build_inputs, padding
from fullcatch_core.models.cohort.point_fit import fitted_at, maxima, pooled_tau

GULF_COD = {
    "years": [1971, 2005],
    "ages": [3, 11],
    "plus_group": False,
    "natural_mortality": [{"from": 1971, "to": 1985, "value": 0.2}, {"from": 1986, "to": 2005, "value": 0.4}],
}


def fit(data, **settings):
    result = engine.fit(data, {"model": "cohort", "compare_reported": False, **settings}).result
    assert result.converged, result.warnings
    return result


def point_fit(data, **settings):
    """The maximum alone, which is quick."""
    problem = engine.prepare(data, {"model": "cohort", **settings})
    inputs = build_inputs(problem, problem.settings.given_catch_sd)
    best = maxima(inputs)[0]
    assert best.converged
    found, rows = fitted_at(best.position, inputs), padding(problem)
    return SimpleNamespace(
        tau=pooled_tau(found, inputs),
        numbers=found.stock.numbers[rows:],
        fishing=found.stock.fishing[rows:],
        catch=found.catch[rows:],
        log_q=found.log_q,
        count=inputs.observed.sum(),
        warnings=" ".join(problem.warnings),
    )
