"""Yield and spawning biomass per recruit, by Baranov's equation, and the reference points that they give."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.equations._catch import baranov_catch
from fullcatch_core.equations._survival import numbers_per_recruit, spawning_biomass

LARGEST_F = 3.0
# Stands for a natural mortality of zero, at which Baranov's equation is 0/0 with no fishing.
LEAST_M = 1e-9
_GRID = LARGEST_F * np.linspace(0, 1, 241) ** 2
_STRIDE = 16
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

    def per_recruit(self, fbar: float | Floats) -> tuple[Floats, Floats]:
        """Each draw's yield and spawning biomass from one recruit."""
        f = np.full(len(self.selectivity), fbar)
        numbers = numbers_per_recruit(self.z(f), self.plus_group)
        return self.caught(numbers, f), self.spawning(numbers, f)

    def reference_points(self) -> dict[str, Floats]:
        return dict(PerRecruitPoints(self))


class PerRecruitPoints(Mapping[str, Floats]):
    """F40%, F0.1 and Fmax for each draw, found when asked for. One that lies beyond `LARGEST_F` is given as that."""

    def __init__(self, schedules: Schedules) -> None:
        self._schedules = schedules
        # Each is where a curve falls to a share of its value with no fishing.
        self._rules = {"f40": (self._spawners, 0.4), "f01": (self._slope, 0.1), "fmax": (self._slope, 0.0)}
        self._coarse: dict[Callable[[Floats], Floats], Floats] = {}
        self._found: dict[str, Floats] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._rules)

    def __len__(self) -> int:
        return len(self._rules)

    def __getitem__(self, name: str) -> Floats:
        curve, share = self._rules[name]
        if curve not in self._coarse:
            grid = np.outer(_GRID[::_STRIDE], np.ones(len(self._schedules.selectivity)))
            self._coarse[curve] = np.array([curve(f) for f in grid])
        if name not in self._found:
            self._found[name] = _first_below(curve, self._coarse[curve], share * self._coarse[curve][0])
        return self._found[name]

    def _numbers(self, f: Floats) -> Floats:
        return np.asarray(numbers_per_recruit(self._schedules.z(f), self._schedules.plus_group))

    def _spawners(self, f: Floats) -> Floats:
        return self._schedules.spawning(self._numbers(f), f)

    def _slope(self, f: Floats) -> Floats:
        above, at = (self._schedules.caught(self._numbers(x), x) for x in (f + _STEP, f))
        return (above - at) / _STEP


def _first_below(curve: Callable[[Floats], Floats], coarse: Floats, level: Floats) -> Floats:
    """Where each draw's curve first falls through its level, given its values at every `_STRIDE`th F of the grid.

    Bisection finds the two neighbours on the grid, and between them the curve is taken as straight.
    """
    after, draws = np.maximum(np.argmax(coarse < level, axis=0), 1), np.arange(len(level))
    high, low = coarse[after - 1, draws] - level, coarse[after, draws] - level
    falls, before, stride = low < 0, (after - 1) * _STRIDE, _STRIDE
    while stride := stride // 2:
        middle = curve(_GRID[before + stride]) - level
        below = middle < 0
        high, low, before = (
            np.where(below, high, middle),
            np.where(below, middle, low),
            before + stride * ~below,
        )
    found = _GRID[before] + np.diff(_GRID)[before] * high / np.where(falls, high - low, 1)
    return np.where(falls, found, LARGEST_F)
