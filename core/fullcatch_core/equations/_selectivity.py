"""Selection by size or age."""

from math import log
from typing import Any

import numpy as np
from scipy.special import expit

from fullcatch_core.arrays import Floats

LOG_9 = log(9)


def selectivity(size: Any, half: Any, selection_range: Any) -> Floats:
    """The logistic curve that is 0.5 at `half`, and rises from 0.25 to 0.75 over `selection_range`."""
    return np.asarray(expit(LOG_9 * (size - half) / selection_range))
