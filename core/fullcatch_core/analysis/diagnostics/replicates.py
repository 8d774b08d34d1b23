"""Data simulated from a fit."""

from typing import Any

import numpy as np

from fullcatch_core._fitting import numerics_of
from fullcatch_core.ages._indices import split_by_age
from fullcatch_core.contracts._analysis import Context
from fullcatch_core.contracts._model import Replicate
from fullcatch_core.data.series import StockData


def as_fitted(context: Context[Any, Any]) -> StockData:
    """The stock with its indices as the run fitted them: by age, where it split a total by its composition."""
    if all(point.age is None for index in context.fit.result.indices for point in index.points):
        return context.data
    return split_by_age(context.data, context.problem.settings.index_choices())[0]


def replicate(context: Context[Any, Any], number: int) -> Replicate:
    """New indices from one draw of the fit, and that draw's series."""
    simulate = numerics_of(context.problem).replicate
    assert simulate
    rng = np.random.default_rng([context.problem.settings.seed, number])
    return simulate(as_fitted(context), context.problem, context.fit, rng)
