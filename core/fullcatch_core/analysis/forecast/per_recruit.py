"""Yield and spawning biomass per recruit, by Baranov's equation, and the reference points that they give."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats

LARGEST_F = 3.0
_GRID = LARGEST_F * np.linspace(0, 1, 241) ** 2
_STEP = 1e-6


@dataclass(frozen=True)
class Schedules:
    """By age, or by draw and age. `selectivity` is F at age for an Fbar of 1; `fecundity` is weight × maturity."""

    selectivity: Floats
    mortality: Floats
    catch_weight: Floats
    fecundity: Floats
    plus_group: bool
    f_before_spawning: Floats | float = 0.0
    m_before_spawning: Floats | float = 0.0

    def total(self, f: Floats) -> Floats:
        return np.asarray(f[:, None] * self.selectivity + self.mortality)

    def caught(self, numbers: Floats, f: Floats) -> Floats:
        total = self.total(f)
        return np.asarray(
            (numbers * (1 - self.mortality / total) * -np.expm1(-total) * self.catch_weight).sum(axis=1)
        )

    def spawning(self, numbers: Floats, f: Floats) -> Floats:
        before = (
            f[:, None] * self.selectivity * self.f_before_spawning + self.mortality * self.m_before_spawning
        )
        return np.asarray((numbers * np.exp(-before) * self.fecundity).sum(axis=1))

    def per_recruit(self, fbar: float) -> tuple[Floats, Floats]:
        """Each draw's yield and spawning biomass from one recruit."""
        f = np.full(len(self.selectivity), fbar)
        total = self.total(f)
        numbers = np.exp(total - np.cumsum(total, axis=1))
        if self.plus_group:
            numbers[:, -1] /= -np.expm1(-total[:, -1])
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
