"""Maximum-likelihood fits of ln R = ln curve(S) + N(0, σ²), to many sets of pairs at once.

`ssb` and `recruits` run over (set, pair), and each function returns b by set. Given b, ln a is the mean residual.
"""

import numpy as np

from fullcatch_core.arrays import Floats

# b × the highest S is kept within these. At the first, the curve is a straight line through all of the data.
LEAST_BEND, _MOST_BEND = 1e-3, 1e6


def ricker_b(ssb: Floats, recruits: Floats) -> Floats:
    """ln(R/S) = ln a − b·S is a straight line. A negative b would let the stock grow without end."""
    centred = ssb - ssb.mean(axis=1, keepdims=True)
    spread = (centred**2).sum(axis=1)
    slope = (centred * np.log(recruits / ssb)).sum(axis=1) / np.where(spread > 0, spread, np.inf)
    return np.asarray(np.maximum(-slope, LEAST_BEND / ssb.max(axis=1)))


def beverton_holt_b(ssb: Floats, recruits: Floats) -> Floats:
    """Minimises the variance of ln(R/S) + ln(1 + b·S) on a grid of ln b, which is then halved around its best."""
    highest, log_ratio = ssb.max(axis=1), np.log(recruits / ssb)
    low, high = np.log(LEAST_BEND), np.log(_MOST_BEND)

    def best_of(log_bends: Floats) -> Floats:
        variances = [
            (log_ratio + np.log1p((np.exp(one) / highest)[:, None] * ssb)).var(axis=1) for one in log_bends
        ]
        return np.asarray(log_bends[np.argmin(variances, axis=0), np.arange(len(ssb))])

    grid, step = np.linspace(low, high, 22, retstep=True)
    best = best_of(np.tile(grid[:, None], len(ssb)))
    for halving in range(1, 21):
        best = best_of(np.clip(best + step / 2**halving * np.array([[0], [-1], [1]]), low, high))
    return np.asarray(np.exp(best) / highest)


def hockey_stick_b(ssb: Floats, recruits: Floats) -> Floats:
    """The best breakpoint within the range of S, exactly.

    With the k lowest S on the slope, ln a is their mean ln(R/S) and ln(a·b) the mean ln R of the others. The sum of
    squares is quadratic in ln b between two neighbouring S, so that b, held between them, is the best for its k.
    """
    order = np.argsort(ssb, axis=1)
    x, y = (np.log(np.take_along_axis(values, order, axis=1)) for values in (ssb, recruits))
    pairs = x.shape[1]
    below = np.arange(1, pairs)

    def sum_below(values: Floats) -> Floats:
        return np.cumsum(values, axis=1)[:, :-1]

    def sum_above(values: Floats) -> Floats:
        return np.asarray(values.sum(axis=1, keepdims=True) - sum_below(values))

    slope, plateau, above = sum_below(y - x), sum_above(y), pairs - below
    log_b = np.clip(plateau / above - slope / below, x[:, :-1], x[:, 1:])
    squares = sum_below((y - x) ** 2) + sum_above(y**2) - 2 * log_b * plateau + above * log_b**2
    squares -= (slope + plateau - above * log_b) ** 2 / pairs
    return np.asarray(np.exp(log_b[np.arange(len(x)), squares.argmin(axis=1)]))
