"""What the trials of several studies share."""

import numpy as np

from fullcatch_core._fitting import fit_problem
from fullcatch_core._plans import prepare
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import Kind, StockData
from fullcatch_core.studies.spec import Json

# From each of four chains. A study averages over its fits, so each can be shorter than a run's.
DRAWS = 750


def fit_trial(data: StockData, settings: Json, rng: np.random.Generator) -> Fit:
    """The fit that a run with these settings makes, without its comparison and analyses."""
    return fit_problem(prepare(data, {"draws": DRAWS} | settings | {"seed": int(rng.integers(2**32))}))


def without(data: StockData, kind: Kind) -> StockData:
    return StockData(series=[series for series in data.series if series.kind != kind])
