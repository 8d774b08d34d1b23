"""The runs on a grid of sizes, which makes them a hidden Markov chain.

Where a likelihood is a product over cells, the prior can then be summed out exactly, and drawn back afterwards.
"""

from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri, softmax

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.inference._spike_slab.prior import Runs

LEVELS = 10
_RAMP_SIZES = (np.arange(3) + 0.5) / 3
_POINTS = 50  # in each level, to integrate over it
_FLOOR = 1e-300


class Grid(NamedTuple):
    """State 0 of a row is off, and the others are equally likely sizes. Some rows are cells, and the rest stay off."""

    effects: Floats  # by row and state
    certain: Floats  # 1 in a row whose chance is 1
    steps: Floats  # by row, the state before and its own, where there are runs
    paths: Floats  # the alternatives to runs: all off, then each ramp. A 1 marks the state of each row
    log_chances: Floats  # of runs, and then of each path

    @classmethod
    def of(cls, runs: Runs, rows: Ints, count: int) -> "Grid":
        """The cells are `rows`, of `count` in all."""
        effects, certain = np.zeros((count, LEVELS + 1)), np.zeros(count)
        sizes = (np.arange(LEVELS) + 0.5) / LEVELS
        effects[rows, 1:] = runs.lower[:, None] + (runs.upper - runs.lower)[:, None] * sizes
        certain[rows] = ~runs.uncertain

        steps, drift = np.zeros((count, LEVELS + 1, LEVELS + 1)), _drift(runs.correlation)
        steps[:, :, 0] = 1
        was_on = np.minimum(np.arange(LEVELS + 1), 1)
        for cell in np.flatnonzero(runs.uncertain):
            own, switch = steps[rows[cell]], runs.transitions()[cell][was_on]
            own[:, 0], own[:, 1:] = switch[:, 0], switch[:, 1:] / LEVELS
            if runs.linked[cell]:
                own[1:, 1:] = switch[1, 1] * drift

        ramps = runs.ramps
        ramped = (ramps.base + _RAMP_SIZES[:, None, None] * ramps.rise).reshape(-1, len(rows))
        states = np.zeros((1 + len(ramped), count), int)
        states[1:, rows] = (ramped != 0) * (1 + np.abs(ramped[..., None] - effects[rows, 1:]).argmin(2))
        chances = [
            runs.chance_of_runs,
            1 - runs.gate,
            *np.tile(ramps.chance, len(_RAMP_SIZES)) / len(_RAMP_SIZES),
        ]
        paths = np.eye(LEVELS + 1)[states].reshape(len(states), -1)
        return cls(effects, certain, steps, paths, np.log(np.maximum(chances, _FLOOR)))

    def relative(self, log_likelihood: Any, xp: ModuleType) -> tuple[Any, Any]:
        """Takes log likelihoods by (..., row, state). Gives each row's scale, and the logs relative to it.

        A certain row depends on no other, so its scale is its mean likelihood, and nothing else is left of it.
        """
        certain = self.certain[:, None]
        own = xp.where((certain > 0) & (np.arange(LEVELS + 1) == 0), -np.inf, log_likelihood)
        top = own.max(-1, keepdims=True)
        scale = top + certain * xp.log(xp.exp(own - top).sum(-1, keepdims=True) / LEVELS)
        return scale[..., 0], (1 - certain) * (log_likelihood - scale)

    def draw(self, log_likelihood: Floats, rng: np.random.Generator) -> Floats:
        """For each table of log likelihoods, one draw of the effects: filtered forwards and sampled backwards."""
        relative = self.relative(log_likelihood, np)[1]
        count, rows = relative.shape[:2]
        filtered, log_runs = np.zeros(relative.shape), np.zeros(count)
        before = np.tile(np.eye(LEVELS + 1)[0], (count, 1))
        for row in range(rows):
            joint, total = forward(before, self.steps[row], relative[:, row], np)
            before = filtered[:, row] = joint
            log_runs += total
        states, onward = np.zeros((count, rows), int), np.ones((count, LEVELS + 1))
        for row in reversed(range(rows)):
            states[:, row] = _choose(filtered[:, row] * onward, rng)
            onward = self.steps[row].T[states[:, row]]

        of_paths = relative.reshape(count, -1) @ self.paths.T
        kind = _choose(softmax(self.log_chances + np.column_stack([log_runs, of_paths]), axis=1), rng)
        states[kind > 0] = self.paths.reshape(-1, rows, LEVELS + 1).argmax(2)[kind[kind > 0] - 1]
        certain = self.certain > 0
        states[:, certain] = 1 + _choose(softmax(log_likelihood[:, certain, 1:], axis=2), rng)
        return np.asarray(self.effects[np.arange(rows), states])


def forward(before: Any, step: Any, relative: Any, xp: ModuleType) -> tuple[Any, Any]:
    """The chances of a row's states given the rows so far, and the log of its likelihood given those before."""
    joint = (before[..., None] * step).sum(-2) * (xp.exp(relative) + _FLOOR**0.5)
    total = joint.sum(-1)
    return joint / total[..., None], xp.log(total)


def _drift(correlation: float) -> Floats:
    """P(level | the level before), for a standard normal AR(1) series cut at its quantiles."""
    z = ndtri((np.arange(LEVELS * _POINTS) + 0.5) / (LEVELS * _POINTS))[:, None]
    below = ndtr((ndtri(np.linspace(0, 1, LEVELS + 1)) - correlation * z) / np.sqrt(1 - correlation**2))
    return np.asarray(np.diff(below).reshape(LEVELS, _POINTS, LEVELS).mean(1))


def _choose(weights: Floats, rng: np.random.Generator) -> Ints:
    sums = weights.cumsum(-1)
    return np.asarray((sums < rng.random((*sums.shape[:-1], 1)) * sums[..., -1:]).sum(-1))
