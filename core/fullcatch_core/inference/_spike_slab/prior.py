"""A spike-and-slab prior on a vector of effects d: first the cells of the runs, then the candidates of each set."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from fullcatch_core.arrays import Floats, Ints, Mask

# A ramp covers at least this many cells, and ramps start this many apart.
_RAMP_STEP = 3


class Ramps(NamedTuple):
    """Ramp r of a size between 0 and 1 gives d = base[r] + size·rise[r], which is 0 in the cells that it misses."""

    chance: Floats
    base: Floats
    rise: Floats


@dataclass(frozen=True)
class Runs:
    """d = on·(lower + (upper − lower)·Φ(z)), cell by cell.

    With probability 1 − `gate` no cell is on, but for those whose chance is 1. Otherwise there is one ramp, or there
    are runs. In runs, a linked cell copies the one before it with probability `persistence`, and is else drawn
    afresh. Along linked cells that are on, z is a stationary AR(1) series of sd 1.
    """

    chance: Floats  # that each cell is on, with the gate and the ramps counted in
    linked: Mask  # to the cell before, which has the same chance
    lower: Floats
    upper: Floats
    gate: float
    persistence: float
    correlation: float
    ramp_share: float = 0.0  # of the gate's excess over the largest chance

    @property
    def uncertain(self) -> Mask:
        return self.chance < 1

    @cached_property
    def ramps(self) -> Ramps:
        """In a stretch of linked cells, d grows steadily until the stretch ends, or fades from its start.

        They come in pairs that cover each cell once, so that ramps favour no cell.
        """
        cells = np.arange(len(self.chance))
        stretches = [one for one in np.split(cells, cells[~self.linked]) if len(one) > 2 * _RAMP_STEP]
        whole = self.ramp_share * (self.gate - self.chance[self.uncertain].max(initial=0))
        chances, shapes = [], []
        for own in stretches if whole > 0 else ():
            turns = own[_RAMP_STEP : 1 - _RAMP_STEP : _RAMP_STEP, None]
            growing, fading = (cells - turns + 1) / (own[-1] - turns + 1), (turns - cells) / (turns - own[0])
            shapes += list(np.maximum(np.vstack([growing, fading]), 0) * np.isin(cells, own))
            chance = min(whole, self.chance[own[0]]) * len(own) / sum(map(len, stretches))
            chances += [chance / (2 * len(turns))] * (2 * len(turns))
        shape = np.reshape(shapes, (len(chances), len(cells)))
        near, far = np.clip(0, self.lower, self.upper), np.where(self.upper > 0, self.upper, self.lower)
        return Ramps(np.array(chances, float), (shape > 0) * near, shape * (far - near))

    @property
    def chance_of_runs(self) -> float:
        """That the gate is open and there is no ramp."""
        return self.gate - float(self.ramps.chance.sum())

    def transitions(self) -> Floats:
        """P(on[i] = now | on[i − 1] = before, there are runs), by cell, `before` and `now`."""
        left = self.chance - self.ramps.chance @ (self.ramps.rise != 0)
        chance = np.where(self.uncertain, np.minimum(left / self.chance_of_runs, 1), 1.0)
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
        by_ramps = float(self.ramps.chance @ self.ramps.rise[:, cells].any(1))
        return by_ramps + self.chance_of_runs * max(1 - float(none_so_far.sum()), 0.0)

    def draw(self, rng: np.random.Generator, count: int) -> Floats:
        shape, ramps = (count, len(self.chance) + 1), self.ramps
        on, z = np.zeros(shape, int), rng.standard_normal(shape)
        # 0 is runs, each ramp follows, and the last is neither.
        kind = np.searchsorted(np.cumsum([self.chance_of_runs, *ramps.chance]), rng.random(count))
        for i, step in enumerate(self.transitions()):
            on[:, i] = (rng.random(count) < step[on[:, i - 1], 1]) & ((kind == 0) | ~self.uncertain[i])
            rho = self.correlation * self.linked[i] * on[:, i - 1]
            z[:, i] = rho * z[:, i - 1] + np.sqrt(1 - rho**2) * z[:, i]
        is_ramp = kind[:, None] == 1 + np.arange(len(ramps.chance))
        ramped = is_ramp @ ramps.base + rng.random((count, 1)) * (is_ramp @ ramps.rise)
        return np.asarray(ramped + on[:, :-1] * (self.lower + (self.upper - self.lower) * ndtr(z[:, :-1])))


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
        return np.hstack([self.runs.draw(rng, count), *(one.draw(rng, count) for one in self.sets)])

    def only(self, runs: bool, sets: Mask) -> "SpikeSlab":
        """The prior that allows no other uncertain effects than these, and has no gate."""
        own = self.runs
        chance = np.where(own.uncertain, runs * np.minimum(own.chance / own.gate, 0.99), 1.0)
        kept = [replace(one, chance=one.chance * keep) for one, keep in zip(self.sets, sets, strict=True)]
        return SpikeSlab(replace(own, chance=chance, gate=1.0), kept)
