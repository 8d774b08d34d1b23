"""The maximum of the cohort likelihood, and the catch sd that the data support."""

import jax
import numpy as np
from jax import Array
from scipy.optimize import minimize_scalar

from fullcatch_core.arrays import Floats
from fullcatch_core.errors import FitError
from fullcatch_core.inference.newton import Minimum, Objective, minimise, with_derivatives
from fullcatch_core.models.cohort.layout import build_inputs, integrated, starting_position
from fullcatch_core.models.cohort.likelihood import Fitted, Inputs, fitted, log_likelihood
from fullcatch_core.models.cohort.prepare import CohortProblem
from fullcatch_core.models.cohort.settings import LARGEST_CATCH_SD

STARTING_F = (0.1, 0.4, 1.2)
# The range in which catch_sd is estimated.
SD_RANGE = (0.01, LARGEST_CATCH_SD)


def _cost(position: Array, inputs: Inputs) -> Array:
    return -log_likelihood(position, inputs)


_slope, _derivatives, _fitted = jax.jit(jax.value_and_grad(_cost)), with_derivatives(_cost), jax.jit(fitted)


def _objective(inputs: Inputs) -> Objective:
    return Objective.with_slope(_slope, _derivatives, jax.device_put(inputs), np.asarray(inputs.active))


def nearest_maximum(inputs: Inputs, start: Floats) -> Minimum:
    """Its `value` is minus the log likelihood."""
    return minimise(_objective(inputs), np.where(inputs.active, start, 0.0))


def maxima(inputs: Inputs) -> list[Minimum]:
    """The maxima reached from several starts, the highest first."""
    objective = _objective(inputs)
    found: list[Minimum] = []
    for fishing in STARTING_F:
        found.append(minimise(objective, starting_position(inputs, fishing), found))
    found.sort(key=lambda one: one.value)
    if not np.isfinite(found[0].value):
        raise FitError(
            "The cohorts cannot be rebuilt from these data. Check the catch at age for extreme values."
        )
    return found


def fitted_at(position: Floats, inputs: Inputs) -> Fitted:
    """The model's quantities as NumPy arrays."""
    found: Fitted = jax.tree.map(np.asarray, _fitted(position, inputs))
    return found


def relative_sd(fit: Fitted) -> Floats:
    """Each survey value's sd as a multiple of its τ."""
    return np.ones(fit.residuals.shape) if fit.relative_sd is None else np.asarray(fit.relative_sd)


def pooled_tau(fit: Fitted, inputs: Inputs) -> float:
    return float(np.sqrt(fit.squares.sum() / inputs.observed.sum()))


def curvature(best: Minimum, inputs: Inputs) -> Floats:
    """The Hessian at a maximum, where a catch that is flat within its bounds has the precision of a uniform."""
    widths = np.where(inputs.censored, inputs.log_upper - inputs.log_lower, np.inf).ravel()
    uniform = np.pad(
        12 / np.maximum(widths, float(inputs.catch_sd)) ** 2, (len(best.position) - len(widths), 0)
    )
    values, vectors = np.linalg.eigh(best.hessian + np.diag(uniform[np.asarray(inputs.active)]))
    return np.asarray((vectors * np.maximum(values, 0.1)) @ vectors.T)


def estimate_catch_sd(problem: CohortProblem) -> float:
    """Maximises the Laplace approximation to the likelihood with catches and survivors integrated out."""
    start = maxima(build_inputs(problem, problem.settings.given_catch_sd))[0].position

    def cost(log_sd: float) -> float:
        inputs = integrated(build_inputs(problem, float(np.exp(log_sd))))
        best = nearest_maximum(inputs, start)
        return float(best.value + 0.5 * np.linalg.slogdet(curvature(best, inputs))[1])

    # The curve can have a second peak, so a coarse grid picks the stretch to search.
    grid = np.log(np.geomspace(*SD_RANGE, num=9))
    costs = [cost(point) for point in grid]
    peak = int(np.argmin(costs))
    near = minimize_scalar(cost, bounds=grid[[max(peak - 1, 0), min(peak + 1, 8)]], options={"xatol": 0.01})
    return float(np.clip(np.exp(near.x if near.fun < costs[peak] else grid[peak]), *SD_RANGE))
