"""One figure of advice from a fit, for comparing refits."""

import numpy as np

from fullcatch_core._fitting import model_of
from fullcatch_core.advice._forecaster import Forecaster
from fullcatch_core.contracts._families import Advice
from fullcatch_core.contracts._forecast_options import CatchOption, ForecastOptions
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Fit
from fullcatch_core.draws import thinned
from fullcatch_core.errors import FullcatchError


def advice_option(forecaster: Forecaster) -> CatchOption:
    """The ICES rule for a production model, and F40% for one with ages."""
    return CatchOption(basis=forecaster.family.bases[0])


def default_advice(problem: Problem, fit: Fit) -> Advice | None:
    """The first year of advice under the default assumptions. None where the fit cannot be projected."""
    if "project" not in model_of(problem).can:
        return None
    try:
        forecaster = Forecaster(problem, Fit(fit.result, thinned(fit.draws)), ForecastOptions(years=1))
    except FullcatchError:
        return None
    option, multiplier = advice_option(forecaster), forecaster.multiplier
    advised = forecaster.project(option)[1]
    return {
        "basis": option.basis,
        "year": advised.year,
        "f": float(np.median(advised.f)),
        "removals": float(np.median(advised.removals)),
        "quota": None
        if multiplier is None
        else float(np.median(advised.removals * advised.landed_share / multiplier)),
    }
