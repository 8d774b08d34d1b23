"""Parallel tempering of a spike-and-slab prior under a surrogate likelihood."""

import math

import numpy as np
from scipy.special import log_ndtr

from fullcatch_core.arrays import Floats
from fullcatch_core.inference._spike_slab.moves import Replicas, RunTables, SetTables, temper
from fullcatch_core.inference._spike_slab.prior import Runs, SpikeSlab
from fullcatch_core.inference._spike_slab.surrogate import Surrogate

# Stands for a chance of 0, so that logs stay finite.
NEVER = 1e-300


class Chain:
    """Replicas that start with no uncertain effect, and keep their state from one call to the next."""

    def __init__(self, prior: SpikeSlab, heats: Floats, rng: np.random.Generator) -> None:
        runs, count = prior.runs, len(heats)
        self._tables = _run_tables(runs), runs.ramps, _set_tables(prior)
        self._rng, self.heats, self._order = rng, heats, np.arange(count)
        on, effects = (
            np.tile(~runs.uncertain, (count, 1)).astype(np.int64),
            np.zeros((count, prior.starts[-1])),
        )
        effects[:, : on.shape[1]] = on * (runs.lower + runs.upper) / 2
        self.replicas = Replicas(on, np.zeros(on.shape), effects, np.full(count, -1), np.zeros(count))

    def draws(self, surrogate: Surrogate, count: int, sweeps: int) -> Floats:
        """`count` draws of the effects, `sweeps` apart."""
        return temper(
            *self._tables, surrogate, self.replicas, self.heats, self._order, count, sweeps, self._rng
        )

    def coldest(self) -> Replicas:
        """A copy of the state at the first heat."""
        return Replicas._make(part[self._order[:1]] for part in self.replicas)

    def trade(self, state: Replicas) -> Replicas:
        """Put `state` at the first heat, and return what was there."""
        before = self.coldest()
        for part, new in zip(self.replicas, state, strict=True):
            part[self._order[:1]] = new
        return before


def _run_tables(runs: Runs) -> RunTables:
    none = 1 - runs.chance_of_any(runs.uncertain)
    return RunTables(
        np.log(np.maximum(runs.transitions(), NEVER)),
        np.append(runs.linked, False),
        runs.uncertain,
        np.ascontiguousarray(runs.lower, dtype=float),
        (runs.upper - runs.lower).astype(float),
        math.log(runs.chance_of_runs),
        math.log(max(none, NEVER)),
        float(runs.correlation),
    )


def _set_tables(prior: SpikeSlab) -> SetTables:
    starts = prior.starts
    log_odds, variance, least = np.zeros((3, starts[-1]))
    for one, first, end in zip(prior.sets, starts, starts[1:], strict=False):
        odds = max(one.chance, NEVER) / max(1 - one.chance, NEVER) / len(one.sd)
        log_odds[first:end] = math.log(odds) - log_ndtr(-one.least / one.sd)
        variance[first:end], least[first:end] = one.sd**2, one.least
    return SetTables(starts, log_odds, variance, least)
