"""What stands in for a year that has no value of its own."""

from collections.abc import Collection, Mapping

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data._catch.gaps import NEAREST_YEARS


def nearest_years(known: Collection[int], year: int) -> list[int]:
    """The year alone, if it is known."""
    if year in known:
        return [year]
    return sorted(known, key=lambda other: (abs(other - year), other))[:NEAREST_YEARS]


def from_nearest(known: Mapping[int, Floats], year: int) -> Floats:
    """The year's own values, or the mean of the nearest years'. `known` may not be empty."""
    return np.asarray(np.mean([known[other] for other in nearest_years(known, year)], axis=0))
