"""Yield and spawning biomass per recruit, by Baranov's equation, and the reference points that they give."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.equations._catch import baranov_catch
from fullcatch_core.equations._survival import numbers_per_recruit, spawning_biomass

LARGEST_F = 3.0
# Stands for a natural mortality of zero, at which Baranov's equation is 0/0 with no fishing.
LEAST_M = 1e-9
_GRID = LARGEST_F * np.linspace(0, 1, 241) ** 2
_STEP = 1e-6


@dataclass(frozen=True)
class Schedules:
    """By age, or by draw and age. `selectivity` is F at age for an Fbar of 1; `mature_weight` is weight × maturity.

    Each method takes an Fbar for each draw.
    """

    selectivity: Floats
    mortality: Floats
    catch_weight: Floats
    mature_weight: Floats
    plus_group: bool
    f_before_spawning: Floats | float = 0.0
    m_before_spawning: Floats | float = 0.0
    landed_fraction: Floats | float = 1.0
    landed_weight_ratio: Floats | float = 1.0

    def f_at_age(self, f: Floats) -> Floats:
        return np.asarray(f[:, None] * self.selectivity)

    def z(self, f: Floats) -> Floats:
        return np.asarray(self.f_at_age(f) + np.maximum(self.mortality, LEAST_M))

    def caught(self, numbers: Floats, f: Floats) -> Floats:
        return np.asarray(
            (baranov_catch(numbers, self.f_at_age(f), self.z(f)) * self.catch_weight).sum(axis=1)
        )

    def landed(self, numbers: Floats, f: Floats) -> Floats:
        """The landed fish at their own weight, which can be no more than the catch."""
        landed = self.caught(numbers * self.landed_fraction * self.landed_weight_ratio, f)
        return np.asarray(np.minimum(landed, self.caught(numbers, f)))

    def spawning(self, numbers: Floats, f: Floats) -> Floats:
        timing = self.f_before_spawning, self.m_before_spawning
        return np.asarray(
            spawning_biomass(numbers, self.mature_weight, self.f_at_age(f), self.mortality, *timing)
        )

    def per_recruit(self, fbar: float) -> tuple[Floats, Floats]:
        """Each draw's yield and spawning biomass from one recruit."""
        f = np.full(len(self.selectivity), fbar)
        numbers = numbers_per_recruit(self.z(f), self.plus_group)
        return self.caught(numbers, f), self.spawning(numbers, f)

    def reference_points(self) -> dict[str, Floats]:
        """F40%, F0.1 and Fmax for each draw. One that lies beyond `LARGEST_F` is given as that."""
        yields, spawners = np.array([self.per_recruit(f) for f in _GRID]).transpose(1, 2, 0)
        slopes = (np.array([self.per_recruit(f + _STEP)[0] for f in _GRID]).T - yields) / _STEP
        return {
            "f40": _first_zero(spawners - 0.4 * spawners[:, :1]),
            "f01": _first_zero(slopes - 0.1 * slopes[:, :1]),
            "fmax": _first_zero(slopes),
        }


def _first_zero(curves: Floats) -> Floats:
    """Where each row, positive at F = 0, first falls through zero."""
    after, rows = np.maximum(np.argmax(curves < 0, axis=1), 1), np.arange(len(curves))
    high, low = curves[rows, after - 1], curves[rows, after]
    found = _GRID[after - 1] + np.diff(_GRID)[after - 1] * high / np.where(low < 0, high - low, 1)
    return np.where(low < 0, found, LARGEST_F)
