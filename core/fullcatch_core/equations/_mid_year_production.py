"""Chen's Schaefer dynamics, in which growth acts on the mean of a year's opening and closing biomass.

With depletion P = B/K and its yearly mean P̄ = (P + P′)/2, they are P′ = P + r·P̄·(1 − P̄) − C/K.
"""

from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats


def next_depletion(depletion: Any, catch_fraction: Any, r: Any) -> Floats:
    """The root P′ = (√(g² + 4·A·h) − g) / (2h), with h = r/4. It is NaN where the catch empties the stock."""
    g = 1 + r / 2 * (depletion - 1)
    a = depletion + r / 2 * depletion * (1 - depletion / 2) - catch_fraction
    with np.errstate(invalid="ignore", divide="ignore"):
        # The same root, written so that no digits cancel when r is small.
        following = 2 * a / (g + np.sqrt(g * g + r * a))
        return np.where(following > 0, following, np.nan)


def trajectory(r: Any, k: Any, initial_depletion: Any, catch: Floats) -> Floats:
    """B/K at the start of each year and of the one after, on the last axis. It is NaN from a collapse on."""
    path = np.empty((len(catch) + 1, *np.shape(r)))
    path[0] = initial_depletion
    for year, taken in enumerate(catch):
        path[year + 1] = next_depletion(path[year], taken / k, r)
    return np.moveaxis(path, 0, -1)


def surveyed(path: Floats, rows: Any, timing: float) -> Floats:
    """B/K at a time of year, in the years `rows`. At 0.5 it is Chen's mean; past the last catch, the opening."""
    following = np.minimum(rows + 1, path.shape[-1] - 1)
    return np.asarray((1 - timing) * path[..., rows] + timing * path[..., following])
