"""Compiles the chain into the cache on disk. Numba compiles one kernel at a time, so this is run as a process of its own."""

import numpy as np

from fullcatch_core.inference._spike_slab.chain import Chain
from fullcatch_core.inference._spike_slab.prior import Runs, SpikeSlab
from fullcatch_core.inference._spike_slab.surrogate import Expansion, Surrogate


def compile_chain() -> None:
    """One draw from a small problem, whose arrays have the types of any other's."""
    runs = Runs(np.full(2, 0.2), np.array([False, True]), np.zeros(2), np.ones(2), 0.5, 0.5, 0.5)
    surrogate = Surrogate.joining([Expansion(np.zeros(2), 0.0, np.zeros(2), np.eye(2))])
    Chain(SpikeSlab(runs), np.ones(1), np.random.default_rng(0)).draws(surrogate, 1, 1)


if __name__ == "__main__":
    compile_chain()
