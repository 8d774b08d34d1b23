"""The joint negative log density J(u, θ) of a graph, and its mode û in the states."""

import math
from collections.abc import Mapping
from copy import copy
from typing import NamedTuple, Self

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.errors import FitError
from fullcatch_core.inference._laplace import band, curvature, functions, sweeps
from fullcatch_core.inference._laplace.graph import ONE, ZERO, Graph, Layout, NormalTerm
from fullcatch_core.inference._laplace.normals import Normals, Precision, quadratic
from fullcatch_core.inference._laplace.tape import Tape

NEWTON_STEPS = 200
LONGEST_STEP = 3.0
# Where H is not positive definite: the share kept of the nodes' own curvature, and what the diagonal gains.
REMEDIES = ((1.0, 0.0), (0.7, 0.0), (0.0, 1e-8), (0.0, 1e-3), (0.0, 1.0), (0.0, 1e4))


class NoModeError(FitError):
    """J has no minimum in the states that Newton's method can find, at these parameters."""


class Mode(NamedTuple):
    """J and its derivatives at x = (u, θ), which is within `step` of the mode."""

    x: Floats
    step: Floats
    nll: float
    phi: Floats
    g: Floats
    adjoint: Floats
    weights: Floats  # v̄·φ″ of each curved node
    precision: Precision
    factor: Floats


class Joint:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.layout = graph, Layout(graph)
        self.states, terms = self.layout.states, graph.normals.values()
        penalties = np.concatenate([np.zeros(0, np.int64), *graph.penalties.values()])
        roots = [np.array([ZERO, ONE]), penalties]
        for term in terms:
            roots += [term.residual[term.present], term.log_sd[term.present]]
            if term.correlation is not None:
                roots.append(term.correlation[term.present.T @ term.present])
        self.tape = tape = Tape(graph, self.layout, np.concatenate(roots))
        self.normals, self.penalties = Normals(terms, tape.number), tape.number[penalties]
        is_curved = (tape.function != functions.IDENTITY) & (tape.function != functions.INPUT)
        self.curved = np.flatnonzero(is_curved).astype(np.uint32)
        self._is_convex = tape.function[self.curved] == functions.OUTSIDE
        left, right = (
            np.concatenate([side, self.curved]) for side in (self.normals.left, self.normals.right)
        )
        self.reach = curvature.band_reach(tape.sparsity, left, right, self.layout.step_ends)
        self._shape = (self.states, int(self.reach.max()))

    def with_fewer(self, normals: Mapping[str, NormalTerm], penalties: Ints) -> Self:
        """The same model with only some of its residuals and of its penalty nodes."""
        fewer = copy(self)
        fewer.normals, fewer.penalties = (
            Normals(normals.values(), self.tape.number),
            self.tape.number[penalties],
        )
        return fewer

    def mode(self, x: Floats, tolerance: float = 1e-9, most_steps: int = NEWTON_STEPS) -> Mode:
        """Newton's method on the states, from those of `x`, until no state would move by `tolerance`."""
        tape, states, phi = self.tape, self.states, self.tape.evaluate(x)
        precision = self.normals.precision(phi[0])
        value, adjoint = self._value(phi, precision)
        last_size = math.inf
        for _ in range(most_steps if math.isfinite(value) else 0):
            sweeps.pull_back(tape.edges, phi, adjoint)
            g = sweeps.gradients(tape.edges, tape.sparsity, phi, len(x))
            weights = sweeps.curvatures(phi, adjoint, self.curved)
            factor, half_log_det, exact = self._factor(g, weights, precision)
            step = -band.solve(factor, self.reach, adjoint[:states])
            size = float(np.abs(step).max())
            if not size < 1e100:
                break
            slope = float(step @ adjoint[:states])
            # Steps that are tiny and no longer shrink are rounding error.
            if exact and (size < tolerance or last_size / 2 < size < 1e-6):
                nll = value + slope / 2 + half_log_det - states * functions.HALF_LOG_2PI
                return Mode(x, step, nll, phi, g, adjoint, weights, precision, factor)
            length, last_size = min(1.0, LONGEST_STEP / max(size, 1e-300)), size
            while length > 1e-10:
                moved = x.copy()
                moved[:states] += length * step
                phi = tape.evaluate(moved)
                lower, adjoint = self._value(phi, precision)
                if lower <= value + 1e-4 * length * slope + 1e-11 * (1 + abs(value)):
                    break
                length *= 0.4
            else:
                break
            x, value = moved, lower
        raise NoModeError("The states have no most likely value at these parameters.")

    def _value(self, phi: Floats, precision: Precision) -> tuple[float, Floats]:
        """J, and its direct derivatives in the residuals and penalties."""
        adjoint = np.zeros(phi.shape[1])
        value = quadratic(self.normals.left, self.normals.right, precision.weight, phi[0], adjoint)
        if len(self.penalties):
            adjoint[self.penalties] = 1.0
            value += sum(phi[0].take(self.penalties).tolist())
        return value + precision.constant, adjoint

    def _factor(self, g: Floats, weights: Floats, precision: Precision) -> tuple[Floats, float, bool]:
        """The Cholesky factor of H, or else of a matrix nearer to Gauss-Newton's; ½ log det; and if it is H's."""
        sparsity = self.tape.sparsity
        for share, ridge in REMEDIES:
            matrix = np.zeros(self._shape)
            if ridge:
                matrix[:, 0] = ridge
            kept = weights if share == 1 else np.nan_to_num(weights) * np.where(self._is_convex, 1, share)
            curvature.add_pairs(sparsity, g, self.normals.left, self.normals.right, precision.weight, matrix)
            curvature.add_pairs(sparsity, g, self.curved, self.curved, kept, matrix)
            half_log_det = band.cholesky(matrix, self.reach)
            if math.isfinite(half_log_det):
                return matrix, half_log_det, share == 1
        raise NoModeError("The states have no most likely value at these parameters.")
