"""The posterior of the robust production model, for many positions at once. It needs no JAX.

A position holds one unconstrained coordinate for each parameter that is not fixed. Under a flat prior, log q
is its distance from the median of log(I/B), in standard errors, and starts from a wide t distribution.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import logit

from fullcatch_core.arrays import Floats
from fullcatch_core.biomass._late_index import PRIOR_DRAWS, DepletionWeights, first_index_year
from fullcatch_core.biomass._settings import outliers_of
from fullcatch_core.equations._mid_year_production import surveyed, trajectory
from fullcatch_core.models.robust_production.prepare import RobustProblem
from fullcatch_core.priors._density import log_densities, log_value
from fullcatch_core.priors._positive import AnyPrior, Fixed, Flat

SCALARS = ("r", "K", "initial_depletion")
_BASE_FREEDOM, _BASE_SCALE = 5, 1.2


def priors_in_use(problem: RobustProblem) -> dict[str, AnyPrior]:
    """The prior of each parameter, by the parameter's name in the result."""
    shared = dict(problem.settings.priors)
    priors = {name: shared[name] for name in SCALARS}
    for segment in problem.segments:
        priors |= {f"q[{segment.label}]": segment.q, f"index_sd[{segment.label}]": segment.sd}
    return priors


@dataclass(frozen=True)
class State:
    """The parameters, B/K by year, and the log densities of the base and of the posterior."""

    parameters: dict[str, Floats]
    depletion: Floats
    log_base: Floats
    log_posterior: Floats


def _depletion_weights(problem: RobustProblem) -> DepletionWeights:
    rng, priors = np.random.default_rng(0), dict(problem.settings.priors)
    first = first_index_year([segment.index for segment in problem.segments]) - problem.years[0]
    r, k, initial = (priors[name].draw(rng, PRIOR_DRAWS) for name in SCALARS)
    path = trajectory(r, k, initial, problem.catch)
    return DepletionWeights.evening(np.eye(len(problem.years) + 1)[first], path[path[:, -1] > 0, first])


class Density:
    def __init__(self, problem: RobustProblem) -> None:
        self._problem = problem
        self._outliers = outliers_of(problem.settings)
        priors = priors_in_use(problem)
        self._fixed = {key: prior.value for key, prior in priors.items() if isinstance(prior, Fixed)}
        self._free = {key: prior for key, prior in priors.items() if not isinstance(prior, Fixed)}
        self._weights = _depletion_weights(problem) if problem.settings.first_depletion == "even" else None

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        """Positions from the base: the priors, where they are proper."""
        columns = []
        for prior in self._free.values():
            terms = prior.terms()
            if isinstance(prior, Flat):
                columns.append(_BASE_SCALE * rng.standard_t(_BASE_FREEDOM, size))
            elif terms.bounded:
                columns.append(logit((prior.draw(rng, size) - terms.offset) / terms.width))
            else:
                columns.append(np.log(prior.draw(rng, size)))
        return np.stack(columns, axis=-1)

    def evaluate(self, positions: Floats) -> tuple[Floats, Floats]:
        state = self.unpack(positions)
        return state.log_base, state.log_posterior - state.log_base

    def unpack(self, positions: Floats) -> State:
        """The log posterior is NaN where the stock collapses."""
        problem, shape = self._problem, positions.shape[:-1]
        values = {key: np.full(shape, value) for key, value in self._fixed.items()}
        distances = {}
        log_prior, log_stand_in = np.zeros(shape), np.zeros(shape)
        for (key, prior), u in zip(self._free.items(), np.moveaxis(positions, -1, 0), strict=True):
            if isinstance(prior, Flat):
                distances[key] = u
                log_stand_in -= (_BASE_FREEDOM + 1) / 2 * np.log1p((u / _BASE_SCALE) ** 2 / _BASE_FREEDOM)
            else:
                values[key] = np.exp(log_value(u, prior.terms()))
                log_prior += log_densities(u, prior.terms())

        path = trajectory(values["r"], values["K"], values["initial_depletion"], problem.catch)
        total = np.where(np.isnan(path[..., -1]), np.nan, log_prior)
        if self._weights:
            total += self._weights.log_weight(np.log(path))
        for segment in problem.segments:
            index, q = segment.index, f"q[{segment.label}]"
            sd, count = values[f"index_sd[{segment.label}]"], len(index.years)
            ratios = np.log(index.values / surveyed(path, index.years - problem.years[0], index.timing))
            if q in distances:
                error = np.sqrt((sd**2 + np.mean(index.se**2)) / count)
                middle = np.sort(ratios, axis=-1)[..., (count - 1) // 2 : count // 2 + 1].mean(axis=-1)
                values[q] = np.exp(middle + distances[q] * error) / values["K"]
                total += np.log(error)
            variance = sd[..., None] ** 2 + (index.se**2 if index.se.any() else 0.0)
            squared = (ratios - np.log(values[q] * values["K"])[..., None]) ** 2 / variance
            terms = -0.5 * squared if self._outliers is None else self._outliers.log_density(squared)
            total += terms.sum(axis=-1) - 0.5 * count * np.log(variance).mean(axis=-1)
        return State(values, path, log_prior + log_stand_in, total)
