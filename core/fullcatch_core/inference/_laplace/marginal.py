"""nll(θ) = J(û, θ) + ½ log det H − (n/2) log 2π, with its exact gradient and an estimate of its Hessian."""

from functools import cached_property

import numpy as np

from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.inference._laplace import band, curvature, normal_derivatives, sweeps
from fullcatch_core.inference._laplace.joint import Joint, Mode, NoModeError


class Marginal:
    """The Laplace approximation at the parameters of `x`, whose states are the start for Newton's method.

    With T = ½ tr(ΣH) for a fixed Σ = H⁻¹, the gradient is (J + T)_θ − J_θu·H⁻¹·(J + T)_u.
    """

    def __init__(self, joint: Joint, x: Floats, tolerance: float = 1e-9) -> None:
        self.joint, states = joint, joint.states
        self.mode = mode = joint.mode(x, tolerance)
        self.x = mode.x.copy()
        self.x[:states] += mode.step
        self.inverse = band.selected_inverse(mode.factor, joint.reach)
        with np.errstate(all="ignore"):
            slope = _slope_with_trace(joint, mode, self.inverse)[: len(x)]
            self._mixed, self._variates = _mixed_derivatives(joint, mode)
            pulled = band.solve(mode.factor, joint.reach, slope[:states])
            self.gradient: Floats = slope[states:] - pulled @ self._mixed[:states]
            # Newton's last step is not taken, so log det H follows it to first order.
            self.nll = mode.nll + float((slope[:states] - mode.adjoint[:states]) @ mode.step)
        if not np.isfinite(self.gradient).all():
            raise NoModeError("The likelihood has no finite slope at these parameters.")

    @cached_property
    def sensitivity(self) -> Floats:
        """dx/dθ, a row an input: dû/dθ = −H⁻¹·J_uθ above the identity."""
        joint = self.joint
        moves = -self._mixed[: joint.states]
        band.solve_lower(self.mode.factor, joint.reach, moves)
        band.solve_upper(self.mode.factor, joint.reach, moves)
        return np.concatenate([moves, np.eye(moves.shape[1])])

    def moved(self, step: Floats, tolerance: float) -> "Marginal":
        """At θ + step, with the states started where they are expected to go."""
        return Marginal(self.joint, self.x + self.sensitivity @ step, tolerance)

    def average_information(self, of_variance: Mask) -> Floats:
        """T′QT − J_θu·H⁻¹·J_uθ, halved for the parameters of variances.

        In a linear model this is the mean of the observed and the expected information (Gilmour, Thompson and
        Cullis 1995). It needs no derivative of log det H.
        """
        states, (t, qt) = self.joint.states, self._variates
        information = t.T @ qt + self._mixed[states:] + self._mixed[:states].T @ self.sensitivity[:states]
        scale = np.where(of_variance, np.sqrt(0.5), 1.0)
        return np.asarray(information * scale * scale[:, None])


def _slope_with_trace(joint: Joint, mode: Mode, inverse: Floats) -> Floats:
    """The derivatives of J + T in every node's sum, the inputs first."""
    tape, normals, curved, phi, g = joint.tape, joint.normals, joint.curved, mode.phi, mode.g
    by_value, by_gradient = np.zeros(phi.shape[1]), np.zeros(len(g))
    variance = curvature.pair_covariances(
        tape.sparsity, g, curved, curved, mode.weights, inverse, by_gradient
    )
    covariance = curvature.pair_covariances(
        tape.sparsity, g, normals.left, normals.right, mode.precision.weight, inverse, by_gradient
    )
    of_value, by_sum = sweeps.mean_shifts(tape.edges, phi, mode.adjoint, curved, variance)
    by_value[joint.penalties] = 1.0
    scale, q, weight, _ = mode.precision
    by_q = normal_derivatives.add_direct_derivatives(
        normals.pairs,
        normals.residual,
        normals.log_sd,
        scale,
        weight,
        phi[0],
        of_value,
        covariance,
        by_value,
        q.size,
    )
    normal_derivatives.add_correlation_derivatives(
        normals.correlation, normals.rows, q, by_q.reshape(q.shape), by_value
    )
    sweeps.pull_back_trace(tape.edges, tape.sparsity, phi, g, by_value, by_sum, by_gradient)
    return by_sum


def _mixed_derivatives(joint: Joint, mode: Mode) -> tuple[Floats, tuple[Floats, Floats]]:
    """J_uθ above the curved nodes' part of J_θθ, and the working variates."""
    normals, sparsity = joint.normals, joint.tape.sparsity
    mixed = np.zeros((len(mode.x), len(mode.x) - joint.states))
    curvature.add_parameter_columns(sparsity, mode.g, joint.curved, mode.weights, mixed)
    variates = normal_derivatives.working_variates(
        normals.pairs,
        normals.residual,
        normals.log_sd,
        normals.correlation.ravel(),
        sparsity,
        mode.g,
        mode.phi,
        mode.adjoint,
        mode.precision.scale,
        mode.precision.inverse.ravel(),
        mixed,
    )
    return mixed, variates
