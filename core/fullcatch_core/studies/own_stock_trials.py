"""One simulated copy of a user's stock, assessed with its bounds and with the landings taken as true."""

import json
from functools import lru_cache

import numpy as np

from fullcatch_core._fitting import fit_problem, numerics_of
from fullcatch_core._plans import prepare
from fullcatch_core.analysis._refits import changed, compared_series
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Fit, Result
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import FitError
from fullcatch_core.studies.own_stock import AS_REPORTED
from fullcatch_core.studies.spec import Json
from fullcatch_core.studies.trials import DRAWS


@lru_cache(maxsize=2)
def _source(subject: str, hidden: bool) -> tuple[StockData, Problem, Problem, Fit]:
    """The data, the run's problem, and the problem and fit from which the truth is drawn."""
    series, settings = json.loads(subject)
    data = StockData.model_validate(series)
    problem = prepare(data, settings)
    source = problem if hidden else changed(data, problem, AS_REPORTED)
    return data, problem, source, fit_problem(source)


def _errors(result: Result, truth: dict[str, Floats], bounded: list[int]) -> Json:
    """For each quantity: the mean squared log error, the mean log error, and the share of intervals that hold."""
    found = {}
    for key in ("catch", *compared_series(result)):
        years, estimate, lower, upper = np.array(
            [[p.year, p.estimate, p.lower, p.upper] for p in result.series[key]]
        ).T
        true, label, last = truth[key], result.quantities[key].label, result.catch_record[-1].year
        held = (lower <= true * (1 + 1e-6)) & (true <= upper * (1 + 1e-6))
        parts = {f"{label} over all years": years <= last, f"{label} in {last}": years == last}
        for name, chosen in (
            {"Catch in the bounded years": np.isin(years, bounded)} if key == "catch" else parts
        ).items():
            if (chosen := chosen & (true > 0) & (estimate > 0)).any():
                errors = np.log(estimate[chosen] / true[chosen])
                found[name] = [float(np.mean(errors**2)), float(errors.mean()), float(held[chosen].mean())]
    return found


def trial(case: Json, rng: np.random.Generator) -> Json:
    data, problem, source, fit = _source(case["subject"], case["hidden"])
    if not fit.result.converged:
        raise FitError("The fit to the real data did not converge, so no stock can be simulated from it.")
    replicate = numerics_of(problem).replicate
    assert replicate
    simulated, truth = replicate(data, source, fit, rng)
    brief = {"draws": min(DRAWS, problem.settings.draws), "seed": int(rng.integers(2**32))}
    results = {
        method: fit_problem(changed(simulated, problem, changes | brief)).result
        for method, changes in (("censored", {}), ("reported", AS_REPORTED))
    }
    bounded = [year.year for year in results["censored"].catch_record if year.censored]
    return {
        method: {"converged": result.converged, "errors": _errors(result, truth, bounded)}
        for method, result in results.items()
    }
