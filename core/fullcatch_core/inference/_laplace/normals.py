"""The normal terms of J. A row of residuals r, with log sds a and correlation R, adds

    ½ z′Qz + Σ a + ½ log det R + (m/2) log 2π,   where z = r·e⁻ᵃ and Q = R⁻¹.

Rows that lack the same columns share one R, in which those columns are the identity's.
"""

import math
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.inference._laplace.compiled import Indices, kernel
from fullcatch_core.inference._laplace.functions import HALF_LOG_2PI
from fullcatch_core.inference._laplace.graph import ONE, ZERO, NormalTerm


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
        """Its constant is NaN where a correlation matrix is not positive definite."""
        inverse, half_log_det = _inverted(self.correlation, self.rows, value)
        scale, weight, log_sds = _weights(self.pairs, self.log_sd, value, inverse.ravel())
        return Precision(scale, inverse, weight, log_sds + half_log_det + len(scale) * HALF_LOG_2PI)


@kernel
def _inverted(correlation: Indices, rows: Floats, value: Floats) -> tuple[Floats, float]:
    """Each Q = R⁻¹ by Gauss-Jordan elimination, whose pivots multiply to det R; and Σ rows·½ log det R."""
    inverse, size, half_log_det = np.zeros(correlation.shape), correlation.shape[1], 0.0
    for k in range(len(correlation)):
        for i in range(size):
            for j in range(size):
                inverse[k, i, j] = value[correlation[k, i, j]]
        for p in range(size):
            pivot, inverse[k, p, p] = inverse[k, p, p], 1.0
            half_log_det += 0.5 * rows[k] * math.log(pivot)
            for j in range(size):
                inverse[k, p, j] /= pivot
            for i in range(size):
                if i != p:
                    factor, inverse[k, i, p] = inverse[k, i, p], 0.0
                    for j in range(size):
                        inverse[k, i, j] -= factor * inverse[k, p, j]
    return inverse, half_log_det


@kernel
def _weights(pairs: Pairs, log_sd: Indices, value: Floats, inverse: Floats) -> tuple[Floats, Floats, float]:
    """Each residual's e⁻ᵃ, each pair's weight, and Σ a."""
    left, right, cell = pairs
    scale, weight, total = np.zeros(len(log_sd)), np.zeros(len(left)), 0.0
    for k in range(len(log_sd)):
        scale[k] = scale[k - 1] if k and log_sd[k] == log_sd[k - 1] else math.exp(-value[log_sd[k]])
        total += value[log_sd[k]]
    for pair in range(len(left)):
        k, m = left[pair], right[pair]
        weight[pair] = (1.0 if k == m else 2.0) * scale[k] * scale[m] * inverse[cell[pair]]
    return scale, weight, total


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
