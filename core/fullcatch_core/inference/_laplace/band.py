"""Symmetric band matrices, of which a block-tridiagonal one is a case.

band[j, k] holds the element (j + k, j). Column j has reach[j] elements from the diagonal down, and ends no
higher than the column before it, so that the Cholesky factor has the same shape.
"""

import math

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.inference._laplace.compiled import Indices, kernel


@kernel
def cholesky(band: Floats, reach: Indices) -> float:
    """Overwrite H with L, where H = LL′, and return ½ log det H: NaN if H is not positive definite."""
    half_log_det, pivots, column = 0.0, 1.0, np.zeros(band.shape[1])
    for j in range(np.uint64(len(band))):
        if not 0 < band[j, 0] < math.inf:
            return math.nan
        root, size = math.sqrt(band[j, 0]), np.uint64(reach[j])
        pivots *= root
        if not 1e-100 < pivots < 1e100:
            half_log_det, pivots = half_log_det + math.log(pivots), 1.0
        inverse = 1 / root
        for k in range(size):
            band[j, k] = column[k] = band[j, k] * inverse
        for k in range(np.uint64(1), size):
            factor = column[k]
            for i in range(size - k):
                band[j + k, i] -= factor * column[k + i]
    return half_log_det + math.log(pivots)


@kernel
def solve(factor: Floats, reach: Indices, right: Floats) -> Floats:
    """H⁻¹b for a vector b."""
    x, size = right.copy(), len(factor)
    for i in range(np.uint64(size)):
        x[i] = known = x[i] / factor[i, 0]
        for k in range(np.uint64(1), np.uint64(reach[i])):
            x[i + k] -= factor[i, k] * known
    for back in range(size):
        j, total = np.uint64(size - 1 - back), 0.0
        for k in range(np.uint64(1), np.uint64(reach[j])):
            total += factor[j, k] * x[j + k]
        x[j] = (x[j] - total) / factor[j, 0]
    return x


@kernel
def solve_lower(factor: Floats, reach: Indices, right: Floats) -> None:
    """Overwrite the matrix B with L⁻¹B."""
    known = np.zeros(right.shape[1])
    for j in range(np.uint64(len(factor))):
        inverse = 1 / factor[j, 0]
        for c in range(len(known)):
            right[j, c] = known[c] = right[j, c] * inverse
        for k in range(np.uint64(1), np.uint64(reach[j])):
            element = factor[j, k]
            for c in range(len(known)):
                right[j + k, c] -= element * known[c]


@kernel
def solve_upper(factor: Floats, reach: Indices, right: Floats) -> None:
    """Overwrite the matrix B with L′⁻¹B."""
    total = np.zeros(right.shape[1])
    for back in range(len(factor)):
        j = np.uint64(len(factor) - 1 - back)
        for k in range(np.uint64(1), np.uint64(reach[j])):
            element = factor[j, k]
            for c in range(len(total)):
                total[c] += element * right[j + k, c]
        inverse = 1 / factor[j, 0]
        for c in range(len(total)):
            right[j, c], total[c] = (right[j, c] - total[c]) * inverse, 0.0


@kernel
def selected_inverse(factor: Floats, reach: Indices) -> Floats:
    """The elements of Σ = H⁻¹ within the band, by Takahashi's recursion from the last column back.

    Σᵢⱼ = (δᵢⱼ/Lⱼⱼ − Σₖ Lₖⱼ·Σᵢₖ)/Lⱼⱼ, summed over k > j. Both triangles are kept, so that each sum runs along
    a row: element (i, k) is at [i, w + k − i], where w is the band's width.
    """
    size, width = len(factor), np.uint64(factor.shape[1])
    inverse, one = np.zeros((size, 2 * factor.shape[1])), np.uint64(1)
    for back in range(size):
        j = np.uint64(size - 1 - back)
        pivot, length, diagonal = 1 / factor[j, 0], np.uint64(reach[j]), 0.0
        for i in range(one, length):
            total = 0.0
            for k in range(one, length):
                total -= factor[j, k] * inverse[j + i, width + k - i]
            inverse[j, width + i] = inverse[j + i, width - i] = total * pivot
            diagonal += factor[j, i] * total * pivot
        inverse[j, width] = (pivot - diagonal) * pivot
    return inverse
