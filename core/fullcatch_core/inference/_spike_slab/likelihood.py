"""The likelihood of given effects d, with the states and the parameters θ integrated out by Laplace's method.

log L(d) = −nll(θ̂, d) − ½ log det I(θ̂), where θ̂ is estimated again for each d, and I is about its Hessian.
"""

from collections.abc import Callable, Mapping
from copy import copy
from typing import NamedTuple

import numpy as np

from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.inference._laplace import functions, search
from fullcatch_core.inference._laplace.estimate import LEAST_INFORMATION
from fullcatch_core.inference._laplace.expression import Expression
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.inference._laplace.joint import Joint, NoModeError
from fullcatch_core.inference._laplace.marginal import Marginal
from fullcatch_core.inference._spike_slab.surrogate import Expansion

DEPARTURES = "departures"
# Gives a graph the vector of departures, which is the basis times the effects.
Source = Callable[[Graph], Expression]
# The search for θ̂ stops where a Newton step would gain less than this, and that gain is then counted as made.
NEAR_AT_CENTRE, NEAR_AT_DRAW = 0.05, 0.2
ROUGH_MODE = 2e-2
# What the average information lacks of the Hessian's diagonal, in a variance that the data say little about: half of its
# prior, and a term in the data's slope. Without it, Newton's steps overshoot there, and log det I varies too much.
_MISSED_INFORMATION = 1.0
_NEWTON_STEPS, _LONGEST = 6, 1.0  # plain steps are cheap, and a trust region takes over where they fail
_FURTHEST = 0.6  # that a parameter is moved on the strength of a derivative


class Fitted(NamedTuple):
    log_likelihood: float
    x: Floats  # the states and parameters


class Explanation(NamedTuple):
    """A fit at given effects, with what is needed to go on from it to others."""

    fitted: Fitted
    expansion: Expansion
    follows: Floats  # dθ̂/dd
    by_effect: Floats  # ∂x/∂d
    by_parameter: Floats  # ∂x/∂θ

    def start_for(self, effects: Floats) -> Floats:
        step = effects - self.expansion.centre
        followed = np.clip(self.follows @ step, -_FURTHEST, _FURTHEST)
        return np.asarray(self.fitted.x + self.by_effect @ step + self.by_parameter @ followed)


class Likelihood:
    """`build` makes the model's graph, with the departures that a source gives it.

    It is built twice: with them as constants, for speed, and as parameters, for the derivatives in them.
    """

    def __init__(self, build: Callable[[Source], Graph], basis: Floats) -> None:
        none, made = np.zeros(len(basis)), []

        def as_constants(graph: Graph) -> Expression:
            made.append(graph.record(functions.IDENTITY, graph.constant(none)))
            return made[0]

        self.basis, self._narrow = basis, Joint(build(as_constants))
        self.wide = Joint(build(lambda graph: graph.parameters(DEPARTURES, none)))
        self._constants = self._narrow.tape.number[made[0].nodes[:, 0]]  # 0 for one that nothing uses
        self.layout, states = self._narrow.layout, self._narrow.states
        self.free = np.flatnonzero(self._narrow.tape.reached[states:])
        self._of_variance = search.of_variance(self._narrow)
        self._departures = self.wide.layout.places[DEPARTURES]
        self._others = np.delete(np.arange(len(self.wide.layout.start)), self._departures)

    def joint(self, effects: Floats) -> Joint:
        """The model with these effects."""
        joint, used = copy(self._narrow), self._constants > 0
        joint.tape = copy(joint.tape)
        joint.tape.constant = joint.tape.constant.copy()
        joint.tape.constant[self._constants[used]] = (self.basis @ effects)[used]
        return joint

    def widened(self, x: Floats, effects: Floats) -> Floats:
        """x in the layout of `wide`, which holds the departures too. Both may have a row a draw."""
        wide = np.empty((*x.shape[:-1], len(self.wide.layout.start)))
        wide[..., self._others], wide[..., self._departures] = x, effects @ self.basis.T
        return wide

    def near(self, explanation: Explanation, effects: Floats, tolerance: float = NEAR_AT_DRAW) -> Fitted:
        """The fit at `effects`, started from an explanation that is like them. Raises NoModeError."""
        try:
            return self._fit(effects, explanation.start_for(effects), tolerance)
        except NoModeError:
            return self._fit(effects, explanation.fitted.x, tolerance)

    def explain(self, effects: Floats, start: Explanation | Mapping[str, Floats]) -> Explanation:
        """The fit at `effects`, and the likelihood's expansion there. `start` may be values by name."""
        if isinstance(start, Explanation):
            fitted = self.near(start, effects, NEAR_AT_CENTRE)
        else:
            fitted = self._fit(effects, self.layout.packed(start), NEAR_AT_CENTRE)
        point, states = Marginal(self.wide, self.widened(fitted.x, effects), ROUGH_MODE), self.wide.states
        given, free = self._departures - states, self._others[states:][self.free] - states
        of_variance = search.of_variance(self.wide)
        information = _information(point, of_variance)

        # The means μ follow the departures v, which leaves them the precision I_vv − I_vμ·I_μμ⁻¹·I_μv. The variances
        # are held, so that the Gaussian lies below the likelihood and promises no fit that is not there.
        means, basis = free[~of_variance[free]], self.basis
        cross = information[np.ix_(means, given)]
        precision = (
            information[np.ix_(given, given)]
            - cross.T @ _inverse(information[np.ix_(means, means)])[0] @ cross
        )
        # θ̂ itself moves by −I_θθ⁻¹·I_θv, where the average information has √½ of a variance's observed cross terms.
        observed = information[np.ix_(free, given)] * np.where(of_variance[free], np.sqrt(2), 1)[:, None]
        follows = -_inverse(information[np.ix_(free, free)])[0] @ observed
        slope = -(point.gradient[given] + point.gradient[free] @ follows)
        expansion = Expansion(
            effects, fitted.log_likelihood, slope @ basis, basis.T @ _without_negative(precision) @ basis
        )
        moves = point.sensitivity[self._others]
        return Explanation(fitted, expansion, follows @ basis, moves[:, given] @ basis, moves[:, free])

    def _fit(self, effects: Floats, x: Floats, tolerance: float) -> Fitted:
        point = Marginal(self.joint(effects), x, ROUGH_MODE)
        step, gain, log_det = self._newton(point)
        for _ in range(_NEWTON_STEPS):
            if gain <= tolerance:
                break
            further = point.moved(self._whole(step * min(1.0, _LONGEST / np.abs(step).max())), ROUGH_MODE)
            if further.nll > point.nll:
                break
            point = further
            step, gain, log_det = self._newton(point)
        if gain > tolerance:
            point = search.descend(point, self.free, tolerance).point
            step, gain, log_det = self._newton(point)
        # Only a short last step is trusted. A share s of it gains s·(2 − s) of the whole.
        share = _FURTHEST / max(float(np.abs(step).max()), _FURTHEST)
        x = point.x + point.sensitivity[:, self.free] @ (share * step)
        return Fitted(share * (2 - share) * min(gain, tolerance) - point.nll - log_det / 2, x)

    def _whole(self, step: Floats) -> Floats:
        """A step of the free parameters as one of them all."""
        whole = np.zeros(len(self._of_variance))
        whole[self.free] = step
        return whole

    def _newton(self, point: Marginal) -> tuple[Floats, float, float]:
        """Newton's step in θ, what it gains, and log det I."""
        information = _information(point, self._of_variance)
        inverse, log_det = _inverse(information[np.ix_(self.free, self.free)])
        slope = point.gradient[self.free]
        return -inverse @ slope, 0.5 * float(slope @ inverse @ slope), log_det


def _information(point: Marginal, of_variance: Mask) -> Floats:
    return point.average_information(of_variance) + _MISSED_INFORMATION * np.diag(of_variance)


def _inverse(information: Floats) -> tuple[Floats, float]:
    """The inverse, and the log determinant of the information itself."""
    values, vectors = np.linalg.eigh(information)
    values = np.maximum(np.abs(values), LEAST_INFORMATION)
    return (vectors / values) @ vectors.T, float(np.log(values).sum())


def _without_negative(precision: Floats) -> Floats:
    values, vectors = np.linalg.eigh(precision)
    return np.asarray((vectors * np.maximum(values, 0)) @ vectors.T)
