"""The Laplace approximation for models whose states form a chain in time.

A model is written once, as arrays of expressions in a `Graph`. The engine takes from it the joint negative
log density J(u, θ) of states u and parameters θ, and all the derivatives that a fit needs:

    graph, expression   how a model is written
    tape, sweeps        the graph as flat arrays, with its values and sparse gradients
    normals             the normal densities in J, and `normal_derivatives`
    curvature, band     J's Hessian in u, its Cholesky factor and its selected inverse
    joint               J and its mode û
    marginal            nll(θ) = J(û, θ) + ½ log det H − (n/2) log 2π, and its exact gradient
    search, estimate    the minimum of nll, with covariances and joint draws
    one_step            one-step-ahead residuals
"""
