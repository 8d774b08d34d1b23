"""The production model with known catches and sds as a least-squares problem, which solves in milliseconds.

A position holds log r, log K and log initial depletion, then each index's log q, then each year's log B/K. Priors
are taken as lognormal, with their own mean and sd of the logarithm, and so is the process error.
"""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from scipy.optimize import leastsq

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.equations._surplus_production import LARGEST_SHARE, next_depletion, shape_for
from fullcatch_core.models.production.prepare import ProductionProblem

_COLLAPSE = 1e-3
# Where each scalar is in a position, and how many there are.
_R, _K, _INITIAL, _SCALARS = range(4)


def _log_moments(priors: list[Any]) -> Floats:
    logs = np.log([np.maximum(prior.draw(np.random.default_rng(0), 4000), 1e-300) for prior in priors])
    return np.array([logs.mean(axis=1), np.maximum(logs.std(axis=1), 1e-3)])


@dataclass(frozen=True)
class Solution:
    position: Floats
    residuals: Floats
    jacobian: Floats
    converged: bool

    @property
    def squares(self) -> float:
        return float(self.residuals @ self.residuals)


@dataclass(frozen=True)
class StateSpace:
    """`design` turns a position into each observation's expected log. `log_sds` is the process's, then each index's."""

    catch: Floats
    shape: float
    log_index: Floats
    se: Floats
    index_of: Ints
    design: Floats
    prior: Floats
    sd_prior: Floats
    log_sds: Floats

    @classmethod
    def of(cls, problem: ProductionProblem) -> Self:
        indices, years, settings = problem.indices, problem.catch.years, problem.settings
        first_state = _SCALARS + len(indices)
        index_of = np.concatenate([np.full(len(one.years), i) for i, one in enumerate(indices)])
        rows, timing = (
            np.concatenate([one.years - years[0] for one in indices]),
            np.array([one.timing for one in indices])[index_of],
        )
        unit = np.eye(first_state + len(years) + 1)
        surveyed = (1 - timing[:, None]) * unit[first_state + rows] + timing[:, None] * unit[
            first_state + np.minimum(rows + 1, len(years))
        ]
        priors = settings.priors
        sd_prior = _log_moments(
            [priors.process_sd, *(settings.indices[one.name].sd or priors.index_sd for one in indices)]
        )
        return cls(
            catch=problem.catch.lower,
            shape=shape_for(settings.bmsy_over_k),
            log_index=np.log(np.concatenate([one.values for one in indices])),
            se=np.concatenate([one.se for one in indices]),
            index_of=index_of,
            design=unit[_K] + unit[_SCALARS + index_of] + surveyed,
            prior=_log_moments([priors.r, priors.K, priors.initial_depletion]),
            sd_prior=sd_prior,
            log_sds=sd_prior[0],
        )

    @property
    def _states(self) -> slice:
        return slice(-len(self.catch) - 1, None)

    @property
    def _index_sd(self) -> Floats:
        return np.asarray(np.sqrt(np.exp(2 * self.log_sds[1:])[self.index_of] + self.se**2))

    def starts(self) -> list[Floats]:
        """A steady stock, of the prior's size and of a larger one."""
        starts = np.zeros((2, self.design.shape[1]))
        starts[:, :_SCALARS], starts[:, self._states] = self.prior[0], self.prior[0, _INITIAL]
        starts[:, _K] = np.maximum(starts[:, _K], np.log(4 * self.catch.max())) + np.array([0, 1])
        for start in starts:
            misfit = self.log_index - self.design @ start
            start[_SCALARS : self._states.start] = np.bincount(self.index_of, misfit) / np.bincount(
                self.index_of
            )
        return list(starts)

    def _dynamics(self, position: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Each year's expected log B/K a year on, and its slopes in log B/K, log r and log catch."""
        r, k = np.exp(np.clip(position[[_R, _K]], -200, 200))
        depletion = np.exp(np.clip(position[self._states][:-1], -30, 5))
        expected = next_depletion(depletion, self.catch / k, r, self.shape)
        # Bends away from zero, so that its logarithm exists.
        root = np.hypot(expected, _COLLAPSE)
        growth = expected - depletion + self.catch / k
        slope = depletion + growth - r * depletion**self.shape
        return (
            np.arcsinh(expected / _COLLAPSE) + np.log(_COLLAPSE / 2),
            slope / root,
            growth / root,
            -self.catch / k / root,
        )

    def residuals(self, position: Floats) -> Floats:
        process = position[self._states] - np.append(position[_INITIAL], self._dynamics(position)[0])
        index = (self.design @ position - self.log_index) / self._index_sd
        return np.concatenate(
            [process * np.exp(-self.log_sds[0]), index, (position[:_SCALARS] - self.prior[0]) / self.prior[1]]
        )

    def jacobian(self, position: Floats) -> Floats:
        _, by_state, by_r, by_catch = self._dynamics(position)
        unit = np.eye(len(position))
        process = unit[self._states].copy()
        process[0, _INITIAL] = -1
        process[1:] -= (
            by_state[:, None] * unit[self._states][:-1]
            + np.outer(by_r, unit[_R])
            - np.outer(by_catch, unit[_K])
        )
        return np.vstack(
            [
                process * np.exp(-self.log_sds[0]),
                self.design / self._index_sd[:, None],
                unit[:_SCALARS] / self.prior[1][:, None],
            ]
        )

    def catch_slopes(self, position: Floats) -> Floats:
        """Of each residual in each year's log catch."""
        slopes = np.zeros((len(self.catch) + len(self.se) + 1 + _SCALARS, len(self.catch)))
        slopes[1 : len(self.catch) + 1] = np.diag(-self._dynamics(position)[3] * np.exp(-self.log_sds[0]))
        return slopes

    def solve(self, start: Floats) -> Solution:
        with np.errstate(all="ignore"):
            position, *_, status = leastsq(
                self.residuals, start, Dfun=self.jacobian, full_output=True, ftol=1e-10, maxfev=300
            )
        return Solution(position, self.residuals(position), self.jacobian(position), status in (1, 2, 3, 4))

    def laplace_cost(self, best: Solution) -> float:
        """Minus the log likelihood of the sds, with the position integrated out."""
        scales = (len(self.catch) + 1) * self.log_sds[0] + np.log(self._index_sd).sum()
        return float(best.squares / 2 + scales + np.linalg.slogdet(best.jacobian.T @ best.jacobian)[1] / 2)

    def simulate(self, position: Floats, rng: np.random.Generator) -> tuple[Self, Floats]:
        """Honest data from a stock fished at the fitted harvest rates, and that stock's position."""
        r, k = np.exp(position[[_R, _K]])
        rates = self.catch / k / np.exp(position[self._states][:-1])
        errors = rng.lognormal(0, np.exp(self.log_sds[0]), len(rates) + 1)
        path, taken = [np.exp(position[_INITIAL]) * errors[0]], []
        for rate, error in zip(rates, errors[1:], strict=True):
            unfished = max(next_depletion(path[-1], 0, r, self.shape), _COLLAPSE)
            taken.append(min(rate * path[-1], LARGEST_SHARE * unfished))
            path.append((unfished - taken[-1]) * error)
        truth = np.append(position[: self._states.start], np.log(path))
        return replace(
            self, catch=k * np.array(taken), log_index=rng.normal(self.design @ truth, self._index_sd)
        ), truth
