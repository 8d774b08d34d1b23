"""Minimises a smooth function by damped Newton steps on its exact derivatives.

A Hessian costs some thirty gradients, so each one is carried on by BFGS updates for as long as they gain.
The search ends only where an exact Hessian confirms the minimum.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import jax
import numpy as np
from jax import Array
from scipy.linalg import LinAlgError, cho_factor, cho_solve

from fullcatch_core.arrays import Floats, Mask

# The search ends when a full step would gain less than this.
TOLERANCE = 1e-8
_MAX_ITERATIONS = 200
_LONGEST_STEP = 1.5
_UPDATES = 10
# A search has found an earlier one's minimum when its value, and its place in that bowl, are both this near.
_SAME_BOWL = 0.05
# Keeps a step finite along directions in which the function is flat.
_LEAST_CURVATURE = 1e-4


@dataclass(frozen=True)
class Objective:
    """`derivatives` gives the value, the gradient and the Hessian. Only `active` coordinates move.

    `slope` gives the value and the gradient alone. Without it, they are taken from `derivatives`.
    """

    value: Callable[[Floats], float]
    derivatives: Callable[[Floats], tuple[float, Floats, Floats]]
    active: Mask
    slope: Callable[[Floats], tuple[float, Floats]] | None = None

    @classmethod
    def of(
        cls, value: Callable[..., Any], derivatives: Callable[..., Any], data: Any, active: Mask
    ) -> "Objective":
        """From compiled functions of (position, data), the second made by `with_derivatives`."""

        def at(position: Floats) -> tuple[float, Floats, Floats]:
            found, gradient, hessian = derivatives(position, data)
            return float(found), np.asarray(gradient), np.asarray(hessian)

        return cls(lambda position: float(value(position, data)), at, active)

    @classmethod
    def with_slope(
        cls, slope: Callable[..., Any], derivatives: Callable[..., Any], data: Any, active: Mask
    ) -> "Objective":
        """As `of`, but the first function gives the value and the gradient."""

        def at(position: Floats) -> tuple[float, Floats]:
            found, gradient = slope(position, data)
            return float(found), np.asarray(gradient)

        return replace(cls.of(lambda *arguments: slope(*arguments)[0], derivatives, data, active), slope=at)


def with_derivatives(function: Callable[[Array, Any], Array]) -> Callable[..., Any]:
    """Compiles a function of (position, data) to give its value, gradient and Hessian in one pass."""

    def gradient(position: Array, data: Any) -> tuple[Array, tuple[Array, Array]]:
        value, slope = jax.value_and_grad(function)(position, data)
        return slope, (value, slope)

    def all_three(position: Array, data: Any) -> tuple[Array, Array, Array]:
        hessian, (value, slope) = jax.jacfwd(gradient, has_aux=True)(position, data)
        return value, slope, hessian

    return jax.jit(all_three)


@dataclass(frozen=True)
class Minimum:
    """`hessian` is over the active coordinates. `remaining` is what one more step would gain."""

    position: Floats
    value: float
    hessian: Floats
    remaining: float
    iterations: int

    @property
    def converged(self) -> bool:
        return self.remaining < 100 * TOLERANCE

    def attracts(self, position: Floats, value: float, active: Mask) -> bool:
        if not (self.converged and 0 <= value - self.value < _SAME_BOWL):
            return False
        offset = (position - self.position)[active]
        return bool(offset @ self.hessian @ offset / 2 < _SAME_BOWL)


def _inverse(hessian: Floats) -> Floats:
    identity = np.eye(len(hessian))
    try:
        factor = cho_factor(hessian + _LEAST_CURVATURE * identity, check_finite=False)
        return np.asarray(cho_solve(factor, identity, check_finite=False))
    except LinAlgError:
        # Away from a minimum, each negative curvature is turned over, so that the step still goes downhill.
        values, vectors = np.linalg.eigh(hessian)
        return np.asarray((vectors / (np.abs(values) + _LEAST_CURVATURE)) @ vectors.T)


def _descend(
    objective: Objective, position: Floats, value: float, gradient: Floats, inverse: Floats
) -> Iterator[tuple[Floats, float]]:
    """The positions and values after one Newton step and then up to `_UPDATES` BFGS steps, for as long as they gain."""
    slope, active = objective.slope or (lambda at: objective.derivatives(at)[:2]), objective.active
    for _ in range(1 + _UPDATES):
        step = -inverse @ gradient
        if (expected := -gradient @ step / 2) < TOLERANCE / 100:
            break
        length, moved = min(1.0, _LONGEST_STEP / np.abs(step).max()), position.copy()
        while length > 1e-10:
            moved[active] = position[active] + length * step
            lower, steeper = slope(moved)
            if lower <= value - 1e-4 * length * expected:
                break
            length /= 2
        else:
            break
        step, change = length * step, steeper[active] - gradient
        position, value, gradient = moved, lower, steeper[active]
        yield position, value
        if (curvature := step @ change) > 0:
            turn = np.eye(len(step)) - np.outer(step, change / curvature)
            inverse = turn @ inverse @ turn.T + np.outer(step, step / curvature)


def minimise(objective: Objective, start: Floats, known: Sequence[Minimum] = ()) -> Minimum:
    """A search that comes very near one of the `known` minima ends there."""
    position, active = start.copy(), objective.active
    for iteration in range(_MAX_ITERATIONS + 1):
        value, gradient, hessian = objective.derivatives(position)
        gradient, hessian = gradient[active], hessian[np.ix_(active, active)]
        if not (np.isfinite(value) and np.isfinite(hessian).all()):
            return Minimum(position, np.inf, hessian, np.inf, iteration)
        inverse = _inverse(hessian)
        remaining = float(gradient @ inverse @ gradient / 2)
        if remaining < TOLERANCE or iteration == _MAX_ITERATIONS:
            break
        moved = position
        for moved, lower in _descend(objective, position, value, gradient, inverse):
            if reached := next((one for one in known if one.attracts(moved, lower, active)), None):
                return reached
        if moved is position:
            break
        position = moved
    return Minimum(position, value, hessian, remaining, iteration)
