"""J's Hessian as a weighted sum over pairs of nodes: H = Σ w·(gₖgₗ′ + gₗgₖ′)/2.

Two residuals pair with their precision as the weight. A curved node pairs with itself, with w = v̄·φ″.
"""

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.inference._laplace.compiled import Indices, kernel
from fullcatch_core.inference._laplace.tape import Sparsity


@kernel
def band_reach(sparsity: Sparsity, left: Indices, right: Indices, step_ends: Ints) -> Indices:
    """The narrowest band that holds these pairs, and every two states of the same step."""
    first, first_parameter, column, _, _ = sparsity
    size, step = step_ends[-1], 0
    end = np.zeros(size + 1, np.uint32)
    for pair in range(len(left)):
        low, high = size, 0
        for node in (left[pair], right[pair]):
            for entry in range(first[node], first_parameter[node]):
                low, high = min(low, np.int64(column[entry])), max(high, column[entry] + 1)
        end[low] = max(end[low], high)
    reach, furthest = np.zeros(size, np.uint32), 0
    for j in range(size):
        while step_ends[step] <= j:
            step += 1
        furthest = max(furthest, end[j], step_ends[step])
        reach[j] = furthest - j
    return reach


@kernel
def add_pairs(
    sparsity: Sparsity, g: Floats, left: Indices, right: Indices, weight: Floats, band: Floats
) -> None:
    """Add the pairs' part of the Hessian in the states to a band matrix."""
    first, first_parameter, column, _, _ = sparsity
    for pair in range(len(left)):
        k, m = left[pair], right[pair]
        for a in range(first[k], first_parameter[k]):
            scaled, i = weight[pair] * g[a], column[a]
            if k == m:
                for b in range(a, first_parameter[k]):
                    low, high = min(i, column[b]), max(i, column[b])
                    band[low, high - low] += scaled * g[b]
            else:
                for b in range(first[m], first_parameter[m]):
                    low, high = min(i, column[b]), max(i, column[b])
                    band[low, high - low] += scaled * g[b] * (1.0 if low == high else 0.5)


@kernel
def pair_covariances(
    sparsity: Sparsity,
    g: Floats,
    left: Indices,
    right: Indices,
    weight: Floats,
    inverse: Floats,
    by_gradient: Floats,
) -> Floats:
    """gₖ′Σgₗ of each pair. The derivatives of ½ tr(ΣH) in g, for a fixed Σ, are added to `by_gradient`."""
    first, first_parameter, column, _, _ = sparsity
    covariance, width = np.zeros(len(left)), np.uint64(inverse.shape[1] // 2)
    for pair in range(len(left)):
        k, m, half, total = left[pair], right[pair], 0.5 * weight[pair], 0.0
        for a in range(first[k], first_parameter[k]):
            i, row = column[a], 0.0
            for b in range(first[m], first_parameter[m]):
                element = inverse[i, width + column[b] - i]
                row += element * g[b]
                by_gradient[b] += half * element * g[a]
            by_gradient[a] += half * row
            total += g[a] * row
        covariance[pair] = total
    return covariance


@kernel
def add_parameter_columns(
    sparsity: Sparsity, g: Floats, nodes: Indices, weight: Floats, mixed: Floats
) -> None:
    """Add Σ w·gg′ over nodes to `mixed`, which has a row for each input and a column for each parameter."""
    first, first_parameter, column, _, _ = sparsity
    states = mixed.shape[0] - mixed.shape[1]
    for k in range(len(nodes)):
        i = nodes[k]
        for b in range(first_parameter[i], first[i + 1]):
            for a in range(first[i], first[i + 1]):
                mixed[column[a], column[b] - states] += weight[k] * g[a] * g[b]


@kernel
def jacobian_times(sparsity: Sparsity, g: Floats, nodes: Indices, directions: Floats) -> Floats:
    """A row g′D for each node, where D has a row for each input."""
    first, _, column, _, _ = sparsity
    product = np.zeros((len(nodes), directions.shape[1]))
    for k in range(len(nodes)):
        for entry in range(first[nodes[k]], first[nodes[k] + 1]):
            for c in range(directions.shape[1]):
                product[k, c] += g[entry] * directions[column[entry], c]
    return product
