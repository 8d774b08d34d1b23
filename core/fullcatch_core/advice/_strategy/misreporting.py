"""What the fleet sets out to remove, given its quota."""

import numpy as np

from fullcatch_core.advice._strategy.options import Scenario
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._projection import Projected


def intended_removals(
    scenario: Scenario, year: int, quota: Floats, stock: Projected, estimated: Floats, recent_f: Floats
) -> Floats:
    """`year` counts from 0. `estimated` is each stock's own past multiplier, and `recent_f` its F before the loop.

    A tonnage is taken even when the quota is zero. The cut that "quota-bites" speaks of is from the catch that
    fishing on at the recent F would give.
    """
    kind, value = scenario.misreporting, estimated if scenario.value is None else scenario.value
    if kind == "none":
        return quota
    if kind == "tonnage":
        return quota + value
    if kind == "quota-bites":
        return np.asarray(
            quota + value * np.maximum(stock.catch(np.minimum(recent_f, stock.largest_f())) - quota, 0)
        )
    left = max(1 - year / scenario.fade_years, 0) if kind == "fading" else 1
    return np.asarray(quota * (1 + (value - 1) * left))
