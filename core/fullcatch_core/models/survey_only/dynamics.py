"""Cook's population equations. Tables end in the axes year and age; any axes before them are draws."""

from math import log
from typing import Any

import numpy as np
from scipy.special import expit

from fullcatch_core.arrays import Floats

LOG_9 = log(9)


def selectivity(size: Any, half: Any, selection_range: Any) -> Floats:
    """The logistic curve that is 0.5 at `half`, and rises from 0.25 to 0.75 over `selection_range`."""
    return np.asarray(expit(LOG_9 * (size - half) / selection_range))


def lorenzen(grams: Any, alpha: Any, beta: Any) -> Floats:
    """M = α·w^β, with w in grams."""
    return np.asarray(alpha * grams**beta)


def survive(recruits: Floats, first_year: Floats, z: Floats) -> Floats:
    """N at the start of each year: N[y + 1, a + 1] = N[y, a]·exp(−Z[y, a]). The oldest age leaves."""
    numbers = np.empty_like(z)
    numbers[..., 0, :], numbers[..., :, 0] = first_year, recruits
    for age in range(1, z.shape[-1]):
        numbers[..., 1:, age] = numbers[..., :-1, age - 1] * np.exp(-z[..., :-1, age - 1])
    return numbers


def baranov(numbers: Floats, f: Floats, z: Floats) -> Floats:
    """The catch in numbers: F·N·(1 − exp(−Z))/Z."""
    return np.asarray(f / z * numbers * -np.expm1(-z))
