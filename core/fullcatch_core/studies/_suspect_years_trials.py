"""One simulated stock, assessed as reported, with the right bounds, with a multiplier that walks, and as suspect."""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.special import ndtri

from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.catch._suspicion import TRUSTED_YEARS
from fullcatch_core.inference._laplace.expression import Expression, log
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.inference._spike_slab.exact import exact_draws
from fullcatch_core.models.state_space._arrays import StockArrays, suspicion_of
from fullcatch_core.models.state_space._dispersion import F_STEP_SD, log_positive
from fullcatch_core.models.state_space._model import AgeModel, Departures
from fullcatch_core.models.state_space._prepare import prepare
from fullcatch_core.models.state_space._settings import StateSpaceSettings
from fullcatch_core.models.state_space._solve import Solution, Start, solve
from fullcatch_core.models.state_space._suspect_years import BRIEF, SuspectModel, weigh_years
from fullcatch_core.studies._suspect_stocks import (
    FBAR_AGES,
    NATURAL_MORTALITY,
    TRUTHS,
    Simulation,
    Truth,
    simulate,
)
from fullcatch_core.studies.spec import Json

_ENDS = np.array([0.025, 0.5, 0.975])
_DRAWS = 400
_WORTH_FINDING = 1.5  # as much as four years at 1.45 times the landings


def suspect_arrays(stock: Simulation) -> StockArrays:
    """As a run with no other settings has them."""
    return prepare(stock.data, StateSpaceSettings(catch="suspect", fbar_ages=FBAR_AGES)).arrays


def _logs(model: AgeModel) -> list[Expression]:
    return [model.log_ssb, log(model.fbar()), log(model.catch_weight(model.stock.fleets[0]))]


def _errors(stock: Simulation, ends: Floats) -> Json:
    """`ends` are of the logs of SSB, Fbar and catch: by quantile, quantity and year."""
    lower, middle, upper = ends - np.log([stock.ssb, stock.fbar, stock.catch])
    holds = ((lower <= 0) & (upper >= 0)).mean(1)
    return {
        "ssb": float((middle[0] ** 2).mean()),
        "last_f": float(middle[1, -1]),
        "holds_ssb": float(holds[0]),
        "holds_catch": float(holds[2]),
    }


def _by_delta_method(stock: Simulation, solution: Solution) -> Json:
    value, sd = np.array(solution.estimate.summarise(_logs(solution.model))).swapaxes(0, 1)
    return _errors(stock, value + ndtri(_ENDS)[:, None, None] * sd)


def _bounded(arrays: StockArrays, years: Mask) -> StockArrays:
    [multiplier] = arrays.multipliers
    return replace(arrays, multipliers=(replace(multiplier, log_upper=multiplier.log_upper * years),))


def _with_walk(arrays: StockArrays, start: Start) -> Solution:
    """After the trusted years log m walks at random, with an estimated sd."""

    def walk(graph: Graph) -> Departures:
        free = np.arange(arrays.years)[:, None] >= TRUSTED_YEARS
        log_m = graph.states("log_m", np.zeros(free.shape), free)
        log_sd = log_positive(graph, arrays, "log_sd_m", [F_STEP_SD])
        graph.normal("log_m", log_m[1:] - log_m[:-1], log_sd, present=free[1:])
        return Departures(log_multipliers=[log_m[:, 0]])

    return solve(arrays, start, walk, quick=True)


def trial(case: Json, rng: np.random.Generator) -> Json:
    stock = simulate(TRUTHS[case["key"]], rng)
    arrays, hidden = suspect_arrays(stock), stock.multiplier > 1
    reported = solve(_bounded(arrays, np.zeros(arrays.years, bool)), quick=True)
    start = reported.estimate.values
    found = dict.fromkeys(("reported", "right bounds"), _by_delta_method(stock, reported))
    if hidden.any():
        found["right bounds"] = _by_delta_method(stock, solve(_bounded(arrays, hidden), start, quick=True))
    found["random walk"] = _by_delta_method(stock, _with_walk(arrays, start))

    suspect = SuspectModel(arrays, suspicion_of(arrays))
    weighed = weigh_years(suspect, rng, BRIEF, start)
    effects, x = weighed.joint_draws(suspect.central(weighed, quick=True).estimate, rng, _DRAWS)
    found["suspect"] = _errors(stock, np.quantile(suspect.evaluate(_logs(suspect.model), x), _ENDS, axis=1))
    is_on = suspect.suspicion.log_multipliers(weighed.effects)[:, 0] > 0
    lower, upper = np.quantile(np.exp(suspect.suspicion.log_multipliers(effects)[:, 0]), _ENDS[::2], axis=0)
    holds = (lower <= stock.multiplier) & (stock.multiplier <= upper)
    chance, others = weighed.mean(is_on), suspect.suspicion.cells[0] & ~hidden
    return {
        "methods": found,
        "any": float(weighed.weights @ is_on.any(1)),
        "hidden": float(chance[hidden].mean()) if hidden.any() else None,
        "holds_hidden": float(holds[hidden].mean()) if hidden.any() else None,
        "others": float(chance[others].mean()),
        "mortality_change": float(weighed.mean(suspect.present(weighed.effects, "mortality_change"))),
        "survey_drift": float(weighed.mean(suspect.present(weighed.effects, "survey_drift"))),
    }


@cache
def _usual_model() -> SuspectModel:
    """Its prior is that of every stock of the study."""
    arrays = suspect_arrays(simulate(Truth(), np.random.default_rng(0)))
    return SuspectModel(arrays, suspicion_of(arrays))


def _from_the_prior(rng: np.random.Generator, least: float) -> tuple[Simulation, SuspectModel]:
    """A stock whose log multipliers sum to at least `least`."""
    usual = _usual_model()
    while True:
        log_m, jumps, extra_m, log_q = usual.basis @ usual.prior.draw(rng, 1)[0]
        if log_m.sum() >= least:
            break
    stock = simulate(Truth(np.exp(log_m), np.exp(jumps.cumsum()), NATURAL_MORTALITY + extra_m, log_q), rng)
    arrays = suspect_arrays(stock)
    return stock, SuspectModel(arrays, suspicion_of(arrays))


def calibration_trial(case: Json, rng: np.random.Generator) -> Json:
    stock, suspect = _from_the_prior(rng, 0)
    weighed, doubted = weigh_years(suspect, rng, BRIEF), suspect.suspicion.cells[0]
    chance = weighed.mean(weighed.effects[:, : doubted.sum()] > 0)
    return {"chance": chance.round(3).tolist(), "hidden": (stock.multiplier[doubted] > 1).tolist()}


def exact_trial(case: Json, rng: np.random.Generator) -> Json:
    suspect = _from_the_prior(rng, _WORTH_FINDING)[1]
    weighed, cells = weigh_years(suspect, rng), suspect.prior.starts[0]
    # From a weighing of its own, so that it shares no explanation with the one that it checks.
    explanations = weigh_years(suspect, rng, BRIEF).explanations
    drawn = exact_draws(suspect.likelihood, suspect.prior, explanations, rng, case["steps"])
    first, second = (half.mean(0) for half in np.array_split(drawn[len(drawn) // 20 :, :cells] > 0, 2))
    return {
        "fast": weighed.mean(weighed.effects[:, :cells] > 0).tolist(),
        "exact": ((first + second) / 2).tolist(),
        "halves": float(np.abs(first - second).max()),
    }
