"""Minimises a smooth function by damped Newton steps on its exact derivatives."""

from collections.abc import Callable
from dataclasses import dataclass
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
# Keeps a step finite along directions in which the function is flat.
_LEAST_CURVATURE = 1e-4


@dataclass(frozen=True)
class Objective:
    """`derivatives` gives the value, the gradient and the Hessian. Only `active` coordinates move."""

    value: Callable[[Floats], float]
    derivatives: Callable[[Floats], tuple[float, Floats, Floats]]
    active: Mask

    @classmethod
    def of(
        cls, value: Callable[..., Any], derivatives: Callable[..., Any], data: Any, active: Mask
    ) -> "Objective":
        """From compiled functions of (position, data), the second made by `with_derivatives`."""

        def at(position: Floats) -> tuple[float, Floats, Floats]:
            found, gradient, hessian = derivatives(position, data)
            return float(found), np.asarray(gradient), np.asarray(hessian)

        return cls(lambda position: float(value(position, data)), at, active)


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


def _direction(gradient: Floats, hessian: Floats) -> Floats:
    try:
        factor = cho_factor(hessian + _LEAST_CURVATURE * np.eye(len(gradient)), check_finite=False)
        return np.asarray(-cho_solve(factor, gradient, check_finite=False))
    except LinAlgError:
        # Away from a minimum, each negative curvature is turned over, so that the step still goes downhill.
        values, vectors = np.linalg.eigh(hessian)
        return np.asarray(-vectors @ (vectors.T @ gradient / (np.abs(values) + _LEAST_CURVATURE)))


def minimise(objective: Objective, start: Floats) -> Minimum:
    position, active = start.copy(), objective.active
    for iteration in range(_MAX_ITERATIONS + 1):
        value, gradient, hessian = objective.derivatives(position)
        gradient, hessian = gradient[active], hessian[np.ix_(active, active)]
        if not (np.isfinite(value) and np.isfinite(hessian).all()):
            return Minimum(position, np.inf, hessian, np.inf, iteration)
        step = np.zeros_like(position)
        step[active] = _direction(gradient, hessian)
        remaining = float(-gradient @ step[active] / 2)
        if remaining < TOLERANCE or iteration == _MAX_ITERATIONS:
            break
        length = min(1.0, _LONGEST_STEP / np.abs(step).max())
        while (
            length > 1e-10
            and not objective.value(position + length * step) <= value - 1e-4 * length * remaining
        ):
            length /= 2
        if length <= 1e-10:
            break
        position = position + length * step
    return Minimum(position, value, hessian, remaining, iteration)
