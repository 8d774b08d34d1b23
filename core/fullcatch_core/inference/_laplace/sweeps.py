"""The chain rule along a tape. Node i has the sum sᵢ, the value vᵢ = φᵢ(sᵢ) and the gradient gᵢ = ∇sᵢ."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.inference._laplace.compiled import Indices, kernel
from fullcatch_core.inference._laplace.tape import Edges, Sparsity


@kernel
def gradients(edges: Edges, sparsity: Sparsity, phi: Floats, inputs: int) -> Floats:
    """gᵢ = Σ wᵢⱼ·φ′ⱼ·gⱼ, as the entries of every node."""
    _, parent, weight = edges
    first, _, column, _, target = sparsity
    g = np.zeros(len(column))
    for i in range(inputs):
        g[i] = 1.0
    at = np.uint64(0)
    for edge in range(len(parent)):
        j = parent[edge]
        factor = weight[edge] * phi[1, j]
        for entry in range(first[j], first[j + 1]):
            g[target[at]] += factor * g[entry]
            at += np.uint64(1)
    return g


@kernel
def pull_back(edges: Edges, phi: Floats, adjoint: Floats) -> None:
    """Turn J's direct derivatives in the values into total ones: v̄ⱼ += wᵢⱼ·φ′ᵢ·v̄ᵢ, from the last node back."""
    first_edge, parent, weight = edges
    for i in range(len(adjoint) - 1, -1, -1):
        through = adjoint[i] * phi[1, i]
        for edge in range(first_edge[i], first_edge[i + 1]):
            adjoint[parent[edge]] += weight[edge] * through


@kernel
def curvatures(phi: Floats, adjoint: Floats, curved: Indices) -> Floats:
    """v̄·φ″ of each curved node."""
    weights = np.zeros(len(curved))
    for k in range(len(curved)):
        weights[k] = adjoint[curved[k]] * phi[2, curved[k]]
    return weights


@kernel
def mean_shifts(
    edges: Edges, phi: Floats, adjoint: Floats, curved: Indices, variance: Floats
) -> tuple[Floats, Floats]:
    """mᵢ = ½ tr(Σ ∇²vᵢ), by which noise in u of covariance Σ moves a mean; and v̄ᵢ·∂mᵢ/∂sᵢ.

    mᵢ = φ′ᵢ·μᵢ + ½ φ″ᵢ·qᵢ, with μᵢ = Σ wᵢⱼ·mⱼ and the given variance qᵢ = gᵢ′Σgᵢ of each curved node.
    """
    first_edge, parent, weight = edges
    shift, by_sum = np.zeros(len(adjoint)), np.zeros(len(adjoint))
    for k in range(len(curved)):
        i = curved[k]
        shift[i], by_sum[i] = 0.5 * phi[2, i] * variance[k], 0.5 * adjoint[i] * phi[3, i] * variance[k]
    for i in range(len(adjoint)):
        mu = 0.0
        for edge in range(first_edge[i], first_edge[i + 1]):
            mu += weight[edge] * shift[parent[edge]]
        shift[i] += phi[1, i] * mu
        by_sum[i] += adjoint[i] * phi[2, i] * mu
    return shift, by_sum


@kernel
def pull_back_trace(
    edges: Edges,
    sparsity: Sparsity,
    phi: Floats,
    g: Floats,
    by_value: Floats,
    by_sum: Floats,
    by_gradient: Floats,
) -> None:
    """Make total, in place, the derivatives of a function of the values v, the sums s and the gradients g.

    As gᵢ = Σ wᵢⱼ·φ′ⱼ·gⱼ, a parent gains ḡⱼ += wᵢⱼ·φ′ⱼ·ḡᵢ and s̄ⱼ += wᵢⱼ·φ″ⱼ·(ḡᵢ·gⱼ).
    """
    first_edge, parent, weight = edges
    first, first_parameter, _, first_target, target = sparsity
    for i in range(len(by_value) - 1, -1, -1):
        by_sum[i] += by_value[i] * phi[1, i]
        for edge in range(first_edge[i], first_edge[i + 1]):
            j, at, product = parent[edge], np.uint64(first_target[edge]), 0.0
            factor = weight[edge] * phi[1, j]
            for entry in range(first[j], first_parameter[j]):
                product += by_gradient[target[at]] * g[entry]
                by_gradient[entry] += factor * by_gradient[target[at]]
                at += np.uint64(1)
            by_value[j] += weight[edge] * by_sum[i]
            by_sum[j] += weight[edge] * phi[2, j] * product
