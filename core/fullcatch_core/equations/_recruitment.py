"""Median recruitment from a spawning biomass S. In each curve, `a` is the recruits per unit of S at the origin."""

import numpy as np

from fullcatch_core.arrays import Floats


def ricker(ssb: Floats, a: Floats, b: Floats) -> Floats:
    """R = a·S·exp(−b·S), which peaks at S = 1/b."""
    return a * ssb * np.exp(-b * ssb)


def beverton_holt(ssb: Floats, a: Floats, b: Floats) -> Floats:
    """R = a·S / (1 + b·S), which is half its ceiling at S = 1/b."""
    return a * ssb / (1 + b * ssb)


def hockey_stick(ssb: Floats, a: Floats, b: Floats) -> Floats:
    """R = a·min(S, b): segmented regression, with its breakpoint at S = b."""
    return a * np.minimum(ssb, b)
