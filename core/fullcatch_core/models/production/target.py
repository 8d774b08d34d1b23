"""Lays a production problem out as padded arrays for the density, and finds where to start the chains."""

from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask, pad, padded_size
from fullcatch_core.biomass._late_index import PRIOR_DRAWS, DepletionWeights, first_index_year
from fullcatch_core.biomass._settings import outliers_of
from fullcatch_core.equations._surplus_production import LARGEST_SHARE, next_depletion, shape_for
from fullcatch_core.inference._spike_slab.grid import Grid
from fullcatch_core.inference.permutation import Permutation
from fullcatch_core.inference.sampler import Target
from fullcatch_core.models.production.density import SCALARS, Inputs, log_density
from fullcatch_core.models.production.prepare import ProductionProblem
from fullcatch_core.priors._positive import AnyPrior, Fixed, Flat, quantile, stack, unconstrain

_YEAR_STEP = 12
_UNUSED = Fixed(value=1)


def walk_links(fished: Mask, has_effort: Mask) -> tuple[Mask, Ints]:
    """Which years the random walk links to the fished year before them, and that year.

    The walk reaches each year without effort once, outwards from the first year that has effort.
    """
    walks, previous = np.zeros(len(fished), bool), np.arange(len(fished))
    years = np.flatnonzero(fished)
    previous[years] = np.roll(years, 1)
    walks[years[1:]] = ~has_effort[years[1:]]
    walks[years[1 : np.argmax(has_effort[years]) + 1]] = True
    return walks, previous


def priors_in_use(problem: ProductionProblem) -> dict[str, AnyPrior]:
    """The prior of each parameter that this fit has, by the parameter's name in the result."""
    has_effort = ~np.isnan(problem.effort)
    walks = problem.guided and walk_links(problem.catch.upper > 0, has_effort)[0].any()
    needed = {"effort_sd": has_effort.any(), "effort_q": has_effort.any(), "walk_scale": walks}
    shared: dict[str, Any] = dict(problem.settings.priors)
    priors = {name: shared[name] for name in SCALARS if needed.get(name, True)}
    for index in problem.indices:
        own = problem.settings.indices[index.name]
        priors[f"q[{index.label}]"] = own.q or shared["q"]
        priors[f"index_sd[{index.label}]"] = own.sd or shared["index_sd"]
    return priors


def build_target(problem: ProductionProblem) -> Target:
    in_use = priors_in_use(problem)
    rows = 1 if problem.room[1] == 1 else padded_size(problem.room[1], 4)
    names = [index.label for index in problem.indices] + [None] * (rows - len(problem.indices))
    keys = [*SCALARS, *(name and f"{what}[{name}]" for what in ("q", "index_sd") for name in names)]
    priors = [in_use.get(key or "", _UNUSED) for key in keys]
    inputs = _inputs(problem, priors, rows)
    active = np.concatenate(
        [
            [not isinstance(prior, Fixed) for prior in priors],
            inputs.has_state,
            pad(problem.sampled_catch.censored, len(inputs.fished)),
        ]
    )
    start, spread = _start(problem, priors, inputs)
    return Target(log_density, inputs, np.where(active, start, 0.0), spread, active, len(priors))


def _inputs(problem: ProductionProblem, priors: list[AnyPrior], rows: int) -> Inputs:
    catch, weighed = problem.sampled_catch, problem.weighed
    count = len(catch.years)
    size = padded_size(problem.room[0], _YEAR_STEP)
    fished, has_effort = catch.upper > 0, ~np.isnan(problem.effort)
    walks, previous = walk_links(fished, has_effort)

    log_index, variance, timing = np.zeros((3, rows, size + 1))
    observed = np.zeros((rows, size + 1), bool)
    for row, index in enumerate(problem.indices):
        cells = row, index.years - catch.years[0]
        observed[cells], log_index[cells], variance[cells] = True, np.log(index.values), index.se**2
        timing[row, :count] = index.timing

    def log_or_zero(values: Floats) -> Any:
        return pad(np.log(np.where(np.isfinite(values) & (values > 0), values, 1.0)), size)

    arrays: dict[str, Any] = {
        "priors": stack(priors),
        "shape": np.float64(shape_for(problem.settings.bmsy_over_k)),
        "normal_error": np.bool_(problem.settings.process_error == "normal"),
        "has_state": np.arange(size + 1) <= count,
        "projected": (np.arange(size + 1) == count)
        & (problem.settings.process_error == "lognormal" and not weighed),
        "fished": pad(fished, size),
        "log_lower": log_or_zero(catch.lower),
        "log_upper": log_or_zero(catch.upper),
        "has_lower": pad((catch.lower > 0) | ~fished, size, True),
        "has_upper": pad(np.isfinite(catch.upper), size, True),
        "log_effort": log_or_zero(problem.effort),
        "has_effort": pad(has_effort, size),
        "walks": pad(walks & problem.guided, size),
        "previous": Permutation.of(np.append(previous, np.arange(count, size))),
        "log_index": log_index,
        "index_variance": variance,
        "observed": observed,
        "timing": timing,
        "flat_q": np.array([isinstance(prior, Flat) for prior in priors[len(SCALARS) :][:rows]]),
        "outliers": outliers_of(problem.settings),
        "first_depletion": _depletion_weights(problem, size + 1)
        if problem.settings.first_depletion == "even"
        else None,
        "suspect": weighed and Grid.of(weighed.runs(), np.flatnonzero(weighed.cells), size),
    }
    return Inputs(**arrays)


def _depletion_weights(problem: ProductionProblem, states: int) -> DepletionWeights:
    """From the stocks that the priors give, run forward on the least that was caught."""
    rng, shape = np.random.default_rng(0), shape_for(problem.settings.bmsy_over_k)
    priors, first = dict(problem.settings.priors), first_index_year(problem.indices) - problem.catch.years[0]
    r, k, initial, sd = (
        priors[name].draw(rng, PRIOR_DRAWS) for name in ("r", "K", "initial_depletion", "process_sd")
    )
    depletion = implied = initial
    for row, catch in enumerate(problem.catch.lower):
        implied = depletion if row == first else implied
        grown = np.maximum(next_depletion(depletion * rng.lognormal(0, sd), 0, r, shape), 0)
        depletion = np.where(catch / k < LARGEST_SHARE * grown, grown - catch / k, 0.0)
    return DepletionWeights.evening(np.eye(states)[first], implied[depletion > 0])


def _start(problem: ProductionProblem, priors: list[AnyPrior], inputs: Inputs) -> tuple[Floats, Floats]:
    """A large, steady stock that can bear its catches, from which the chains find their way."""
    values = np.array([1.0 if isinstance(prior, Flat) else quantile(prior, 0.5) for prior in priors])
    k, depletion, effort_q = (SCALARS.index(name) for name in ("K", "initial_depletion", "effort_q"))
    values[k] = max(values[k], 6 * problem.catch.lower.max() / values[depletion])
    biomass = values[k] * values[depletion]
    fished = problem.catch.lower > 0
    typical_catch = np.exp(np.log(problem.catch.lower[fished]).mean()) if fished.any() else 0.05 * biomass
    if isinstance(priors[effort_q], Flat):
        values[effort_q] = typical_catch / biomass / np.nanmean(problem.effort)

    unbounded = ~(np.asarray(inputs.has_lower) | np.asarray(inputs.has_upper))
    one_sided = np.asarray(inputs.has_lower) ^ np.asarray(inputs.has_upper)
    hyper = [unconstrain(prior, value) for prior, value in zip(priors, values, strict=True)]
    states = np.where(inputs.projected, 0.0, np.log(values[depletion]))
    catches = np.where(unbounded, np.log(typical_catch), np.where(one_sided, -1.5, -0.7))
    spread = [np.full(len(hyper), 0.3), np.where(inputs.projected, 0.5, 0.05), np.full(len(catches), 0.4)]
    return np.concatenate([hyper, states, catches]), np.concatenate(spread)
