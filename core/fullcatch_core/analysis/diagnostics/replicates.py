"""Data simulated from a fit."""

from pkgutil import resolve_name

import numpy as np

from fullcatch_core.analysis.spec import Context
from fullcatch_core.arrays import Floats
from fullcatch_core.data.series import StockData
from fullcatch_core.models.registry import MODELS
from fullcatch_core.models.spec import ModelSpec


def can_replicate(model: ModelSpec) -> bool:
    return model.replicate is not None


def replicate(context: Context, number: int) -> tuple[StockData, dict[str, Floats]]:
    """New indices from one draw of the fit, and that draw's series."""
    settings = context.problem.settings
    rng = np.random.default_rng([settings.seed, number])
    made: tuple[StockData, dict[str, Floats]] = resolve_name(MODELS[settings.model].replicate or "")(
        context.data, context.problem, context.fit, rng
    )
    return made
