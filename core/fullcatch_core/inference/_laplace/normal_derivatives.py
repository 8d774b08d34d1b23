"""What the gradient of nll and its average information take from the normal terms. The symbols are `normals`'."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.inference._laplace.compiled import Indices, kernel
from fullcatch_core.inference._laplace.normals import Pairs
from fullcatch_core.inference._laplace.tape import Sparsity


@kernel
def add_direct_derivatives(
    pairs: Pairs,
    residual: Indices,
    log_sd: Indices,
    scale: Floats,
    weight: Floats,
    value: Floats,
    shift: Floats,
    covariance: Floats,
    by_value: Floats,
    cells: int,
) -> Floats:
    """Add the derivatives of the terms' part of J + ½ tr(ΣH) in the values r and a, and return those in Q.

    That part is Σ weight·S + the constant, where a pair has S = (rₖrₗ + rₖmₗ + mₖrₗ + gₖ′Σgₗ)/2, and m is the
    shift of r's mean. The derivative in each Q is what is returned plus its transpose.
    """
    left, right, cell = pairs
    by_inverse = np.zeros(cells)
    for pair in range(len(left)):
        k, m = left[pair], right[pair]
        i, j = residual[k], residual[m]
        moment = 0.5 * (value[i] * (value[j] + shift[j]) + shift[i] * value[j] + covariance[pair])
        by_value[i] += 0.5 * weight[pair] * (value[j] + shift[j])
        by_value[j] += 0.5 * weight[pair] * (value[i] + shift[i])
        by_value[log_sd[k]] += (k == m) - weight[pair] * moment
        by_value[log_sd[m]] -= weight[pair] * moment
        by_inverse[cell[pair]] += (0.5 if k == m else 1.0) * scale[k] * scale[m] * moment
    return by_inverse


@kernel
def add_correlation_derivatives(
    correlation: Indices, rows: Floats, inverse: Floats, by_inverse: Floats, by_value: Floats
) -> None:
    """As dQ = −Q·dR·Q, the derivative in R is rows·Q/2 − Q·Q̄·Q, where Q̄ is `by_inverse` plus its transpose."""
    size = correlation.shape[1]
    row = np.zeros(size)
    for k in range(1, len(correlation)):
        for i in range(size):
            for j in range(size):
                row[j] = 0.0
                for m in range(size):
                    row[j] += inverse[k, i, m] * (by_inverse[k, m, j] + by_inverse[k, j, m])
            for j in range(size):
                total = 0.5 * rows[k] * inverse[k, i, j]
                for m in range(size):
                    total -= row[m] * inverse[k, j, m]
                by_value[correlation[k, i, j]] += total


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
