"""The functions φ that a node may apply, each with its first three derivatives, and the nodes' values."""

import math

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.inference._laplace.compiled import Indices, kernel

IDENTITY, EXP, LOG, SOFTPLUS, LOG_MEAN_DECAY, NORMAL_CDF, TANH, POWER, OUTSIDE, INPUT = range(10)
HALF_LOG_2PI = 0.5 * math.log(2 * math.pi)

BATCH = 32  # draws that are evaluated together

Derivatives = tuple[float, float, float, float]


@kernel
def _softplus(s: float) -> Derivatives:
    """log(1 + eˢ), whose slope is the logistic function p."""
    p = 1 / (1 + math.exp(-s))
    return max(s, 0.0) + math.log1p(math.exp(-abs(s))), p, p * (1 - p), p * (1 - p) * (1 - 2 * p)


@kernel
def _log_mean_decay(s: float) -> Derivatives:
    """log((1 − e⁻ˢ)/s), the log of the mean of exp(−s·t) over t from 0 to 1. Near 0, its power series."""
    if abs(s) < 0.05:
        square = s * s
        return (
            -s / 2 + square * (1 / 24 - square * (1 / 2880 - square / 181440)),
            -1 / 2 + s * (1 / 12 - square * (1 / 720 - square / 30240)),
            1 / 12 - square * (1 / 240 - square / 6048),
            -s * (1 / 120 - square / 1512),
        )
    left = math.exp(-s)
    odds, inverse = left / (1 - left), 1 / s
    return (
        math.log((1 - left) * inverse),
        odds - inverse,
        inverse * inverse - odds * (1 + odds),
        odds * (1 + odds) * (1 + 2 * odds) - 2 * inverse * inverse * inverse,
    )


@kernel
def _log_normal_cdf(s: float) -> float:
    """log Φ(s), by its asymptotic series where Φ would underflow."""
    if s > -35:
        return math.log(0.5 * math.erfc(-s / math.sqrt(2.0)))
    x = 1 / (s * s)
    return -0.5 * s * s - HALF_LOG_2PI + math.log((1 - x * (1 - 3 * x * (1 - 5 * x * (1 - 7 * x)))) / -s)


@kernel
def _outside(s: float, half_width: float) -> Derivatives:
    """−log P, with P = Φ(c − s) − Φ(−c − s) for the half width c. pₖ is P's k-th derivative over P."""
    near, far = half_width - abs(s), -half_width - abs(s)
    log_near = _log_normal_cdf(near)
    log_p = log_near + math.log(-math.expm1(_log_normal_cdf(far) - log_near))
    at_near = math.exp(-0.5 * near * near - HALF_LOG_2PI - log_p)
    at_far = math.exp(-0.5 * far * far - HALF_LOG_2PI - log_p)
    p1 = at_far - at_near
    p2 = far * at_far - near * at_near
    p3 = (far * far - 1) * at_far - (near * near - 1) * at_near
    sign = math.copysign(1.0, s)
    return -log_p, -sign * p1, p1 * p1 - p2, sign * (3 * p1 * p2 - p3 - 2 * p1 * p1 * p1)


@kernel
def _power(s: float, k: float) -> Derivatives:
    """sᵏ, for a whole k of 0 or more."""
    return (
        s**k,
        k * s ** max(k - 1, 0.0),
        k * (k - 1) * s ** max(k - 2, 0.0),
        k * (k - 1) * (k - 2) * s ** max(k - 3, 0.0),
    )


@kernel
def _apply(function: int, s: float, detail: float) -> Derivatives:
    if function == EXP:
        e = math.exp(s)
        return e, e, e, e
    if function == LOG_MEAN_DECAY:
        return _log_mean_decay(s)
    if function == LOG:
        inverse = 1 / s
        return math.log(s), inverse, -inverse * inverse, 2 * inverse * inverse * inverse
    if function == SOFTPLUS:
        return _softplus(s)
    if function == NORMAL_CDF:
        density = math.exp(-0.5 * s * s - HALF_LOG_2PI)
        return 0.5 * math.erfc(-s / math.sqrt(2.0)), density, -s * density, (s * s - 1) * density
    if function == TANH:
        t = math.tanh(s)
        return t, 1 - t * t, -2 * t * (1 - t * t), (6 * t * t - 2) * (1 - t * t)
    if function == POWER:
        return _power(s, detail)
    return _outside(s, detail)


@kernel
def evaluate(
    function: Indices,
    constant: Floats,
    detail: Floats,
    first_edge: Indices,
    parent: Indices,
    weight: Floats,
    inputs: Floats,
) -> Floats:
    """Rows φ, φ′, φ″ and φ‴ of every node i, at sᵢ = cᵢ + Σ wᵢⱼ·vⱼ, where vⱼ = φⱼ(sⱼ)."""
    phi = np.zeros((4, len(function)))
    for i in range(len(inputs)):
        phi[0, i], phi[1, i] = inputs[i], 1.0
    for i in range(len(inputs), len(function)):
        s = constant[i]
        for edge in range(first_edge[i], first_edge[i + 1]):
            s += weight[edge] * phi[0, parent[edge]]
        if function[i] == IDENTITY:
            phi[0, i], phi[1, i] = s, 1.0
        else:
            phi[0, i], phi[1, i], phi[2, i], phi[3, i] = _apply(function[i], s, detail[i])
    return phi


@kernel
def values_at(
    function: Indices,
    constant: Floats,
    detail: Floats,
    first_edge: Indices,
    parent: Indices,
    weight: Floats,
    draws: Floats,
    roots: Indices,
) -> Floats:
    """The values of `roots`, with a column for each column of inputs in `draws`."""
    found, value = np.zeros((len(roots), draws.shape[1])), np.zeros((len(function), BATCH))
    s = np.zeros(BATCH)
    for start in range(0, draws.shape[1], BATCH):
        size = min(BATCH, draws.shape[1] - start)
        for i in range(len(draws)):
            for k in range(size):
                value[i, k] = draws[i, np.uint64(start + k)]
        for i in range(len(draws), len(function)):
            for k in range(size):
                s[k] = constant[i]
            for edge in range(first_edge[i], first_edge[i + 1]):
                j, w = parent[edge], weight[edge]
                for k in range(size):
                    s[k] += w * value[j, k]
            if function[i] == IDENTITY:
                for k in range(size):
                    value[i, k] = s[k]
            elif function[i] == EXP:
                for k in range(size):
                    value[i, k] = math.exp(s[k])
            else:
                for k in range(size):
                    value[i, k] = _apply(function[i], s[k], detail[i])[0]
        for r in range(len(roots)):
            for k in range(size):
                found[r, np.uint64(start + k)] = value[roots[r], k]
    return found
