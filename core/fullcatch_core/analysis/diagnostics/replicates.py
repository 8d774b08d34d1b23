"""Data simulated from a fit."""

from typing import Any

import numpy as np

from fullcatch_core._fitting import numerics_of
from fullcatch_core.contracts._analysis import Context
from fullcatch_core.contracts._model import Replicate


def replicate(context: Context[Any, Any], number: int) -> Replicate:
    """New indices from one draw of the fit, and that draw's series."""
    simulate = numerics_of(context.problem).replicate
    assert simulate
    rng = np.random.default_rng([context.problem.settings.seed, number])
    return simulate(context.data, context.problem, context.fit, rng)
