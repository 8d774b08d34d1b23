"""One figure of advice from a fit, for comparing refits."""

import numpy as np

from fullcatch_core.analysis.forecast.options import CatchOption, ForecastOptions
from fullcatch_core.analysis.forecast.projection import Forecaster
from fullcatch_core.analysis.spec import Json
from fullcatch_core.draws import thinned
from fullcatch_core.errors import InputError
from fullcatch_core.models.registry import MODELS
from fullcatch_core.models.result import Fit
from fullcatch_core.models.spec import Problem


def advice_option(forecaster: Forecaster) -> CatchOption:
    """The ICES rule for a production model, and F40% for one with ages."""
    return CatchOption(basis="ices" if "fmsy" in forecaster.start.targets else "f40")


def default_advice(problem: Problem, fit: Fit) -> Json | None:
    """The first year of advice under the default assumptions. None where the fit cannot be projected."""
    if MODELS[problem.settings.model].project is None:
        return None
    try:
        forecaster = Forecaster(problem, Fit(fit.result, thinned(fit.draws)), ForecastOptions(years=1))
    except InputError:
        return None
    option = advice_option(forecaster)
    advised = forecaster.project(option)[1]
    return {
        "basis": option.basis,
        "year": advised.year,
        "f": float(np.median(advised.f)),
        "removals": float(np.median(advised.removals)),
        "quota": None
        if forecaster.multiplier is None
        else float(np.median(advised.removals / forecaster.multiplier)),
    }
