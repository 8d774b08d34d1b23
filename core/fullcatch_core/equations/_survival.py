"""How cohorts decline within a year, and grow older between years."""

from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.equations._namespace import namespace


def alive_at(numbers: Any, z: Any, timing: Any = 1.0) -> Any:
    """N·exp(−t·Z): those left after a fraction t of the year."""
    return numbers * namespace(numbers, z, timing).exp(-timing * z)


def one_year_older(survivors: Any, recruits: Any, plus_group: Any) -> Any:
    """Next year's numbers: N[a + 1] = S[a], and a plus group also keeps its own survivors.

    `survivors` is (..., ages), and `recruits` is (...).
    """
    xp = namespace(survivors, recruits)
    oldest = survivors[..., -2:-1] + plus_group * survivors[..., -1:]
    return xp.concatenate([xp.asarray(recruits)[..., None], survivors[..., :-2], oldest], axis=-1)


def follow_cohorts(recruits: Floats, first_year: Floats, z: Floats) -> Floats:
    """N at the start of each year: N[y + 1, a + 1] = N[y, a]·exp(−Z[y, a]). The oldest age leaves.

    `z` is (..., years, ages), `recruits` is (..., years) and `first_year` is (..., ages).
    """
    numbers = np.empty_like(z)
    numbers[..., 0, :], numbers[..., :, 0] = first_year, recruits
    for age in range(1, z.shape[-1]):
        numbers[..., 1:, age] = alive_at(numbers[..., :-1, age - 1], z[..., :-1, age - 1])
    return numbers


def numbers_per_recruit(z: Floats, plus_group: bool) -> Floats:
    """At equilibrium, N[a] = exp(−Σ Z over the younger ages), and a plus group's is divided by 1 − exp(−Z)."""
    numbers = np.exp(z - np.cumsum(z, axis=-1))
    if plus_group:
        numbers[..., -1] /= -np.expm1(-z[..., -1])
    return np.asarray(numbers)


def spawning_biomass(
    numbers: Any, mature_weight: Any, f: Any, m: Any, f_before: Any = 0.0, m_before: Any = 0.0
) -> Any:
    """SSB = Σ N·exp(−pF·F − pM·M)·weight·maturity, with pF and pM the shares of F and M before spawning."""
    return (alive_at(numbers, f_before * f + m_before * m) * mature_weight).sum(axis=-1)


def lorenzen(grams: Any, alpha: Any, beta: Any) -> Floats:
    """M = α·w^β, with w in grams."""
    return np.asarray(alpha * grams**beta)
