"""The normal terms of J. A row of residuals r, with log sds a and correlation R, adds

    ½ z′Qz + Σ a + ½ log det R + (m/2) log 2π,   where z = r·e⁻ᵃ and Q = R⁻¹.

Rows that lack the same columns share one R, in which those columns are the identity's.
"""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.inference._laplace.compiled import Indices, kernel
from fullcatch_core.inference._laplace.functions import HALF_LOG_2PI
from fullcatch_core.inference._laplace.graph import ONE, ZERO, NormalTerm
from fullcatch_core.inference._laplace.tape import Sparsity


class Pairs(NamedTuple):
    """Each two residuals of a row, once, and each residual with itself."""

    left: Indices
    right: Indices
    cell: Indices  # the pair's place in the flattened stack of correlation matrices


class Precision(NamedTuple):
    """What the terms take from θ alone."""

    scale: Floats  # e⁻ᵃ of each residual
    inverse: Floats  # the stack of Q
    weight: Floats  # of each pair, so that Σ z′Qz = Σ weight·rₖ·rₗ
    constant: float


@cache
def _triangle(size: int) -> tuple[Ints, ...]:
    return np.tril_indices(size)


class Normals:
    def __init__(self, terms: Iterable[NormalTerm], number: Indices) -> None:
        """`number` gives each node's place on the tape."""
        terms = list(terms)
        size = max((len(term.correlation) for term in terms if term.correlation is not None), default=1)
        identity = np.where(np.eye(size, dtype=bool), ONE, ZERO)
        matrices, rows, pairs, count = [identity], [0], [], 0
        for term in terms:
            present, first = term.present, count
            count += int(np.count_nonzero(present))
            if term.correlation is None:
                own = np.arange(first, count)
                pairs.append((own, own, 0 * own))
                continue
            seen: dict[bytes, int] = {}
            which = np.array([seen.setdefault(row.tobytes(), len(seen)) for row in present], dtype=np.int64)
            place = first + present.cumsum().reshape(present.shape) - 1
            i, j = _triangle(present.shape[1])
            both, cell = (
                present[:, i] & present[:, j],
                ((len(matrices) + which[:, None]) * size + i) * size + j,
            )
            pairs.append((place[:, i][both], place[:, j][both], cell[both]))
            for key in seen:
                has, matrix = np.frombuffer(key, bool), identity.copy()
                np.copyto(matrix[: len(has), : len(has)], term.correlation, where=has[:, None] & has)
                matrices.append(matrix)
            rows.extend(np.bincount(which))
        self.residual = number[np.concatenate([term.residual[term.present] for term in terms])]
        self.log_sd = number[np.concatenate([term.log_sd[term.present] for term in terms])]
        self.correlation, self.rows = number[np.array(matrices)], np.array(rows, dtype=float)
        self.pairs = Pairs(*(np.concatenate(part).astype(np.uint32) for part in zip(*pairs, strict=True)))
        self.left, self.right = self.residual[self.pairs.left], self.residual[self.pairs.right]

    def precision(self, value: Floats) -> Precision:
        """Raises LinAlgError where a correlation matrix is not positive definite."""
        log_sd, correlation = value.take(self.log_sd), value.take(self.correlation)
        half_log_det = np.log(np.linalg.cholesky(correlation).diagonal(0, 1, 2)).sum(1)
        scale, inverse = np.exp(-log_sd), np.linalg.inv(correlation)
        constant = log_sd.sum() + self.rows @ half_log_det + len(log_sd) * HALF_LOG_2PI
        return Precision(scale, inverse, _weights(self.pairs, scale, inverse.ravel()), float(constant))

    def add_derivatives(
        self, precision: Precision, value: Floats, shift: Floats, covariance: Floats, by_value: Floats
    ) -> None:
        """Add the direct derivatives of these terms' part of J + ½ tr(ΣH) in the values r, a and R.

        That part is Σ weight·S + the constant, where a pair has S = (rₖrₗ + rₖmₗ + mₖrₗ + gₖ′Σgₗ)/2, and m is
        the shift of r's mean. As dQ = −Q·dR·Q, its derivative in R is rows·Q/2 − Q·Q̄·Q.
        """
        q, by_q = precision.inverse, np.zeros(precision.inverse.shape)
        _derivatives(
            self.pairs,
            self.residual,
            self.log_sd,
            precision.scale,
            precision.weight,
            value,
            shift,
            covariance,
            by_value,
            by_q.reshape(-1),
        )
        by_r = 0.5 * self.rows[:, None, None] * q - q @ (by_q + by_q.transpose(0, 2, 1)) @ q
        np.add.at(by_value, self.correlation.ravel(), by_r.ravel())


@kernel
def _weights(pairs: Pairs, scale: Floats, inverse: Floats) -> Floats:
    left, right, cell = pairs
    weight = np.zeros(len(left))
    for pair in range(len(left)):
        k, m = left[pair], right[pair]
        weight[pair] = (1.0 if k == m else 2.0) * scale[k] * scale[m] * inverse[cell[pair]]
    return weight


@kernel
def quadratic(left: Indices, right: Indices, weight: Floats, value: Floats, adjoint: Floats) -> float:
    """½ Σ weight·rₖ·rₗ. Its derivatives in the residuals are added to `adjoint`."""
    total = 0.0
    for pair in range(len(left)):
        k, m, half = left[pair], right[pair], 0.5 * weight[pair]
        total += half * value[k] * value[m]
        adjoint[k] += half * value[m]
        adjoint[m] += half * value[k]
    return total


@kernel
def _derivatives(
    pairs: Pairs,
    residual: Indices,
    log_sd: Indices,
    scale: Floats,
    weight: Floats,
    value: Floats,
    shift: Floats,
    covariance: Floats,
    by_value: Floats,
    by_inverse: Floats,
) -> None:
    left, right, cell = pairs
    for pair in range(len(left)):
        k, m = left[pair], right[pair]
        i, j = residual[k], residual[m]
        moment = 0.5 * (value[i] * (value[j] + shift[j]) + shift[i] * value[j] + covariance[pair])
        by_value[i] += 0.5 * weight[pair] * (value[j] + shift[j])
        by_value[j] += 0.5 * weight[pair] * (value[i] + shift[i])
        by_value[log_sd[k]] += (k == m) - weight[pair] * moment
        by_value[log_sd[m]] -= weight[pair] * moment
        by_inverse[cell[pair]] += (0.5 if k == m else 1.0) * scale[k] * scale[m] * moment


@kernel
def working_variates(
    pairs: Pairs,
    residual: Indices,
    log_sd: Indices,
    correlation: Indices,
    sparsity: Sparsity,
    g: Floats,
    phi: Floats,
    adjoint: Floats,
    scale: Floats,
    inverse: Floats,
    mixed: Floats,
) -> tuple[Floats, Floats]:
    """T and QT, a row a residual and a column a parameter. Their part of J_uθ is added to `mixed`.

    With y = Qz, a change in θ changes ∂J/∂r by e⁻ᵃ·Qt, where t = e⁻ᵃ·dr − z·da − dR·y − R(y·da).
    """
    left, right, cell = pairs
    first, first_parameter, column, _, _ = sparsity
    count, states = mixed.shape[1], np.uint64(mixed.shape[0] - mixed.shape[1])
    t, qt = np.zeros((len(residual), count)), np.zeros((len(residual), count))
    for k in range(len(residual)):
        i, a = residual[k], log_sd[k]
        for entry in range(first_parameter[i], first[i + 1]):
            t[k, column[entry] - states] += scale[k] * g[entry]
        for entry in range(first_parameter[a], first[a + 1]):
            t[k, column[entry] - states] -= scale[k] * phi[0, i] * phi[1, a] * g[entry]
    for pair in range(len(left)):
        k, m, c = left[pair], right[pair], correlation[cell[pair]]
        for _ in range(1 if k == m else 2):
            y, a = adjoint[residual[m]] / scale[m], log_sd[m]
            for entry in range(first_parameter[c], first[c + 1]):
                t[k, column[entry] - states] -= y * phi[1, c] * g[entry]
            for entry in range(first_parameter[a], first[a + 1]):
                t[k, column[entry] - states] -= y * phi[0, c] * phi[1, a] * g[entry]
            k, m = m, k
    for pair in range(len(left)):
        k, m, element = left[pair], right[pair], inverse[cell[pair]]
        for _ in range(1 if k == m else 2):
            for p in range(count):
                qt[k, p] += element * t[m, p]
            k, m = m, k
    for k in range(len(residual)):
        for entry in range(first[residual[k]], first_parameter[residual[k]]):
            row, factor = column[entry], scale[k] * g[entry]
            for p in range(count):
                mixed[row, p] += factor * qt[k, p]
    return t, qt
