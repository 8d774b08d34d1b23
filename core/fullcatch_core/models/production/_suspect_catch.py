"""A suspect catch in the production model. The density sums over it, so it is drawn once the sampling is done."""

import jax
import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.models.production.density import Inputs, by_multiplier, unpack
from fullcatch_core.models.production.prepare import ProductionProblem
from fullcatch_core.summaries._estimates import pooled

NO_RIVALS = "Without ages, a fall in productivity or a drifting index looks just like hidden catch, and neither was weighed."
_tables = jax.jit(
    jax.vmap(lambda position, inputs: by_multiplier(unpack(position, inputs), inputs), (0, None))
)


def suspect_catch(
    problem: ProductionProblem, inputs: Inputs, positions: Floats, rng: np.random.Generator
) -> Floats:
    """By chain, draw and year."""
    assert inputs.suspect
    log_m = inputs.suspect.draw(np.asarray(_tables(pooled(positions), inputs)), rng)
    base = problem.sampled_catch.lower
    return np.asarray(base * np.exp(log_m[:, : len(base)])).reshape(*positions.shape[:2], -1)
