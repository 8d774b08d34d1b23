"""The minimum of nll(θ): trust-region steps on the average information, which BFGS refines near the end."""

import math
from typing import NamedTuple

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.inference._laplace.joint import Joint, NoModeError
from fullcatch_core.inference._laplace.marginal import Marginal

MOST_STEPS = 300
PATIENCE, STALLED = 20, 1e-6  # the search ends if so many steps lower nll by less than this
FIRST_RADIUS, LARGEST_RADIUS = 1.5, 4.0
# log det H changes sharply at the edge of a penalty, which makes several minima. Short steps keep to the nearest.
FIRST_RADIUS_WITH_PENALTIES = 0.1
NEAR = 0.5  # a step that lowers nll by less is near enough to the minimum to learn its curvature from
FLATTEST = 1e-7
DIFFERENCE = 1e-5


class Minimum(NamedTuple):
    point: Marginal
    gain: float  # what one more Newton step is expected to take off nll
    steps: int


def descend(point: Marginal, free: Ints, tolerance: float, hessian: Floats | None = None) -> Minimum:
    """Move the free parameters until a further step would lower nll by less than `tolerance`."""
    variances, block = of_variance(point.joint), np.ix_(free, free)
    radius = FIRST_RADIUS_WITH_PENALTIES if len(point.joint.penalties) else FIRST_RADIUS
    step, gain = np.zeros(len(point.gradient)), math.inf
    past = []
    for count in range(MOST_STEPS):
        if hessian is None:
            hessian = point.average_information(variances)[block]
        values, vectors = np.linalg.eigh(hessian)
        values, slope = np.maximum(np.abs(values), FLATTEST), point.gradient[free] @ vectors
        gain = 0.5 * float(slope @ (slope / values))
        past.append(point.nll)
        if gain < tolerance or radius < 1e-8 or (count >= PATIENCE and past[-PATIENCE] - point.nll < STALLED):
            return Minimum(point, gain, count)
        along = _within(radius, values, slope)
        step[free], length = vectors @ along, math.sqrt(along @ along)
        expected = -float(along @ (slope + 0.5 * values * along))
        try:
            trial = point.moved(step, min(1e-2, max(1e-8, 3e-3 * math.sqrt(expected))))
        except NoModeError:
            radius = length / 4
            continue
        fall = point.nll - trial.nll
        if fall < 0.2 * expected:
            radius = length / 3
        elif fall > 0.6 * expected:
            radius = min(max(radius, 2 * length), LARGEST_RADIUS)
        if fall > NEAR:
            hessian = None
        elif fall > -NEAR:
            change = (trial.gradient - point.gradient)[free]
            hessian = _updated((vectors * values) @ vectors.T, step[free], change)
        if fall > -1e-10 * (1 + abs(point.nll)):
            point = trial
        elif np.abs(point.mode.step).max() > 1e-7:
            point = refined(point)  # the fault may lie in a rough mode here, and not in the step
    return Minimum(point, gain, MOST_STEPS)


def refined(point: Marginal) -> Marginal:
    """With an exact mode, unless rounding error hides it."""
    try:
        return Marginal(point.joint, point.x)
    except NoModeError:
        return point


def observed_information(point: Marginal, free: Ints) -> Floats:
    """The Hessian of nll, by differences of its exact gradient. `point` must have an exact mode.

    The states' expected move is right to second order in so small a step, so Newton's method need not run.
    """
    steps = DIFFERENCE * np.eye(len(point.gradient))[free]
    rows = np.array([point.moved(step, math.inf).gradient - point.gradient for step in steps])
    hessian = rows.reshape(steps.shape)[:, free] / DIFFERENCE
    return np.asarray((hessian + hessian.T) / 2)


def _within(radius: float, values: Floats, slope: Floats) -> Floats:
    """−slope/(values + λ), with about the least λ ≥ 0 that keeps it within the radius (Moré and Sorensen 1983)."""
    shifted = values
    while True:
        step = -slope / shifted
        length = math.sqrt(step @ step)
        if not length > 1.05 * radius:
            return np.asarray(step)
        shifted = shifted + (length / radius - 1) * length**2 / (step @ (step / shifted))


def _updated(hessian: Floats, step: Floats, change: Floats) -> Floats:
    """The BFGS update, with Powell's damping to keep it positive definite."""
    expected = hessian @ step
    assumed, found = step @ expected, step @ change
    if found < 0.2 * assumed:
        share = 0.8 * assumed / (assumed - found)
        change, found = share * change + (1 - share) * expected, 0.2 * assumed
    return np.asarray(hessian + change[:, None] * change / found - expected[:, None] * expected / assumed)


def of_variance(joint: Joint) -> Mask:
    """The parameters that an sd or a correlation depends on."""
    sparsity, normals = joint.tape.sparsity, joint.normals
    is_used = np.zeros(len(sparsity.first_parameter), bool)
    is_used[normals.log_sd] = is_used[normals.correlation] = True
    found = np.zeros(len(joint.layout.start), bool)
    found[sparsity.column[np.repeat(is_used, np.diff(sparsity.first))]] = True
    return found[joint.states :]
