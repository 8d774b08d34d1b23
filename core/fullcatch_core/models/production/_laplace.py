"""The production model by the Laplace approximation, for refits that must take milliseconds.

It differs from the sampled model in four ways: every prior is the lognormal with the same mean and sd of the
logarithm, process error is lognormal, the steps of the harvest rate are normal, and no index value is an outlier.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.catch._suspicion import Suspicion
from fullcatch_core.inference._laplace.estimate import estimate
from fullcatch_core.inference._laplace.expression import Expression, exp, log, normal_cdf, softplus
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.inference._laplace.joint import NoModeError
from fullcatch_core.inference._spike_slab.likelihood import Likelihood, Source
from fullcatch_core.inference._spike_slab.prior import SpikeSlab
from fullcatch_core.inference._spike_slab.weighing import (
    Effort,
    first_explanation,
    leading_explanations,
    weigh,
)
from fullcatch_core.models.production.target import walk_links
from fullcatch_core.priors._positive import AnyPrior, Fixed, Flat

# Expected B/K bends away from zero at about this level, so that its logarithm exists.
_COLLAPSE = 0.005
_TOLERANCE = 1e-6
_PRIOR_DRAWS = 20_000
_EFFORT = Effort(draws=30, sweeps=10, heats=4, least_heat=0.15, trials=(), repeats=0)

Values = Mapping[str, Floats]


class LogPrior(NamedTuple):
    """An sd of 0 fixes the parameter, and an infinite one leaves it free."""

    mean: float
    sd: float

    @classmethod
    def of(cls, prior: AnyPrior) -> "LogPrior":
        if isinstance(prior, Flat):
            return cls(0.0, np.inf)
        if isinstance(prior, Fixed):
            return cls(float(np.log(prior.value)), 0.0)
        logs = np.log(prior.draw(np.random.default_rng(0), _PRIOR_DRAWS))
        return cls(float(logs.mean()), float(logs.std()))


class YearlyIndex(NamedTuple):
    """By year, with one more for the year after the last catch. NaN is missing."""

    values: Floats
    se: Floats
    timing: float


@dataclass(frozen=True)
class BiomassArrays:
    """The catch lies within finite bounds, which are both 0 in a closure. `priors` go by the result's names."""

    lower: Floats
    upper: Floats
    effort: Floats
    indices: Mapping[str, YearlyIndex]
    priors: Mapping[str, LogPrior]
    shape: float


class BiomassFit(NamedTuple):
    """`values` hold the logs of the parameters and of `b_over_k`, and can start another fit."""

    values: Values
    catch: Floats


class _Model:
    """`log_multipliers` gives each year's, on a catch that is otherwise known."""

    def __init__(self, stock: BiomassArrays, log_multipliers: Source | None = None) -> None:
        self.stock, self.graph = stock, Graph(len(stock.lower) + 1)
        graph, shape, fished = self.graph, stock.shape, stock.upper > 0
        log_p = graph.states("b_over_k", np.zeros((graph.steps, 1)))[:, 0]
        log_r, log_k, log_sd = (self._parameter(name) for name in ("r", "K", "process_sd"))
        self.log_catch = self._log_catch() + (log_multipliers(graph) if log_multipliers else 0.0)
        now = log_p[:-1]
        growth = (exp(log_r + now) - exp(log_r + now * shape)) * (1 / (shape - 1))
        expected = exp(now) + growth - exp(self.log_catch - log_k) * fished
        log_expected = log(softplus(expected * (1 / _COLLAPSE))) + np.log(_COLLAPSE)
        graph.normal("first", log_p[:1] - self._parameter("initial_depletion"), log_sd)
        graph.normal("process", log_p[1:] - log_expected, log_sd)
        for label, index in stock.indices.items():
            self._observe(label, index, log_p + log_k)
        if (stock.upper > stock.lower).any():
            self._guide(self.log_catch - log_k - now)

    def _parameter(self, name: str) -> Expression:
        prior = self.stock.priors[name]
        if prior.sd == 0:
            return self.graph.constant([prior.mean])
        value = self.graph.parameters(name, prior.mean)
        if np.isfinite(prior.sd):
            self.graph.normal(f"prior/{name}", value - prior.mean, np.log(prior.sd))
        return value

    def _log_catch(self) -> Expression:
        """Uniform between the log bounds, as Φ of a standard normal state."""
        lower, upper = (np.log(np.where(end > 0, end, 1)) for end in (self.stock.lower, self.stock.upper))
        doubted = np.append(upper > lower, False)[:, None]
        if not doubted.any():
            return self.graph.constant(lower)
        position = self.graph.states("catch_position", np.zeros(doubted.shape), doubted)
        self.graph.normal("catch_position", position, 0.0, present=doubted)
        return normal_cdf(position[:-1, 0]) * (upper - lower) + lower

    def _observe(self, label: str, index: YearlyIndex, log_b: Expression) -> None:
        rows = np.flatnonzero(index.values > 0)
        following = np.minimum(rows + 1, len(index.values) - 1)
        surveyed = log_b[rows] * (1 - index.timing) + log_b[following] * index.timing
        log_sd = log(exp(self._parameter(f"index_sd[{label}]") * 2) + index.se[rows] ** 2) * 0.5
        residual = np.log(index.values[rows]) - surveyed - self._parameter(f"q[{label}]")
        self.graph.normal(f"index/{label}", residual, log_sd)

    def _guide(self, log_harvest: Expression) -> None:
        """The harvest rate follows effort or, in years without it, a random walk."""
        effort, fished = self.stock.effort, self.stock.upper > 0
        has_effort = ~np.isnan(effort)
        if has_effort.any():
            surprise = log_harvest[has_effort] - self._parameter("effort_q") - np.log(effort[has_effort])
            self.graph.normal("effort", surprise, self._parameter("effort_sd"))
        walks, previous = walk_links(fished, has_effort)
        if walks.any():
            steps = log_harvest[walks] - log_harvest[previous[walks]]
            self.graph.normal("walk", steps, self._parameter("walk_scale"))


def fit_quickly(stock: BiomassArrays, start: Values) -> BiomassFit | None:
    """The parameters' posterior mode, with the states integrated out; None if none is found from `start`."""
    model = _Model(stock)
    with suppress(NoModeError, np.linalg.LinAlgError), np.errstate(all="ignore"):
        found = estimate(model.graph, start, tolerance=_TOLERANCE)
        if found.converged:
            fixed = {name: np.array([prior.mean]) for name, prior in stock.priors.items() if prior.sd == 0}
            catch = stock.lower
            if "catch_position" in found.values:
                catch = np.exp(found.evaluate([model.log_catch])[0]) * (stock.upper > 0)
            return BiomassFit(found.values | fixed, catch)
    return None


def weigh_quickly(
    stock: BiomassArrays, suspicion: Suspicion, start: Values, rng: np.random.Generator
) -> Floats | None:
    """Each year's posterior mean log multiplier, on the catch that `stock` takes as known; None if there is no fit."""
    basis, prior = np.eye(len(stock.lower))[:, suspicion.cells[0]], SpikeSlab(suspicion.runs(), [])
    with suppress(NoModeError, np.linalg.LinAlgError), np.errstate(all="ignore"):
        likelihood = Likelihood(lambda source: _Model(stock, source).graph, basis)
        leading = leading_explanations(likelihood, first_explanation(likelihood, prior, start), [prior], rng)
        weighed = weigh(likelihood, prior, leading, _EFFORT, rng)
        return np.asarray(basis @ weighed.mean(weighed.effects))
    return None
