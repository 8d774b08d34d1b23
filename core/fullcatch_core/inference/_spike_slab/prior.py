"""A spike-and-slab prior on a vector of effects d: first the cells of the runs, then the candidates of each set."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from fullcatch_core.arrays import Floats, Ints, Mask


@dataclass(frozen=True)
class Runs:
    """d = on·(lower + (upper − lower)·Φ(z)), cell by cell.

    With probability 1 − `gate` no cell is on, but for those whose chance is 1. Otherwise a linked cell copies the
    one before it with probability `persistence`, and is else drawn afresh. Along a run of linked cells that are on,
    z is a stationary AR(1) series of sd 1.
    """

    chance: Floats  # that each cell is on, with the gate counted in
    linked: Mask  # to the cell before, which has the same chance
    lower: Floats
    upper: Floats
    gate: float
    persistence: float
    correlation: float

    @property
    def uncertain(self) -> Mask:
        return self.chance < 1

    def transitions(self) -> Floats:
        """P(on[i] = now | on[i − 1] = before, the gate is open), by cell, `before` and `now`."""
        chance = np.where(self.uncertain, np.minimum(self.chance / self.gate, 1), 1.0)
        fresh, kept = (
            np.stack([1 - chance, chance], 1)[:, None],
            self.persistence * self.linked[:, None, None],
        )
        return np.asarray(kept * np.eye(2) + (1 - kept) * fresh)

    def chance_of_any(self, cells: Mask) -> float:
        """That at least one of these cells is on."""
        if (cells & ~self.uncertain).any():
            return 1.0
        none_so_far = np.array([1.0, 0.0])
        for counts, step in zip(cells, self.transitions(), strict=True):
            none_so_far = none_so_far @ step * [1, not counts]
        return self.gate * max(1 - float(none_so_far.sum()), 0.0)

    def draw(self, rng: np.random.Generator, count: int) -> Floats:
        shape = (count, len(self.chance) + 1)
        on, z, is_open = np.zeros(shape, int), rng.standard_normal(shape), rng.random(count) < self.gate
        for i, step in enumerate(self.transitions()):
            on[:, i] = (rng.random(count) < step[on[:, i - 1], 1]) & (is_open | ~self.uncertain[i])
            rho = self.correlation * self.linked[i] * on[:, i - 1]
            z[:, i] = rho * z[:, i - 1] + np.sqrt(1 - rho**2) * z[:, i]
        return np.asarray(on[:, :-1] * (self.lower + (self.upper - self.lower) * ndtr(z[:, :-1])))


@dataclass(frozen=True)
class Candidates:
    """With probability `chance`, one of them is present, each as likely as the next.

    Its size is normal about 0, with its own sd, and is cut off below `least`.
    """

    chance: float
    sd: Floats
    least: float = -np.inf

    def draw(self, rng: np.random.Generator, count: int) -> Floats:
        which, size = rng.integers(len(self.sd), size=count), np.full(count, -np.inf)
        while (again := size <= self.least).any():
            size[again] = rng.normal(0, self.sd[which[again]])
        is_present = rng.random(count) < self.chance
        return np.asarray((which[:, None] == np.arange(len(self.sd))) * (is_present * size)[:, None])


@dataclass(frozen=True)
class SpikeSlab:
    runs: Runs
    sets: Sequence[Candidates] = ()

    @property
    def starts(self) -> Ints:
        """Where each set starts in d, and at last the length of d."""
        return np.cumsum([len(self.runs.chance), *(len(one.sd) for one in self.sets)])

    def draw(self, rng: np.random.Generator, count: int) -> Floats:
        return np.hstack([part.draw(rng, count) for part in (self.runs, *self.sets)])

    def only(self, runs: bool, sets: Mask) -> "SpikeSlab":
        """The prior that allows no other uncertain effects than these, and has no gate."""
        own = self.runs
        chance = np.where(own.uncertain, runs * np.minimum(own.chance / own.gate, 0.99), 1.0)
        kept = [replace(one, chance=one.chance * keep) for one, keep in zip(self.sets, sets, strict=True)]
        return SpikeSlab(replace(own, chance=chance, gate=1.0), kept)
