"""The Pella-Tomlinson production curve, with depletion P = B/K and shape m (2 is Schaefer's).

These functions take NumPy or JAX arrays alike, so the simulator and the fit share them.
"""

from math import exp, log
from typing import Any

from scipy.optimize import brentq

# With normal process error the paper keeps B/K above this.
LEAST_NORMAL_DEPLETION = 0.001
# A catch cannot exceed the stock. The log density falls off steeply once it takes more than this share of a
# year's biomass and growth, so that a collapse cannot explain away catches that were really taken.
LARGEST_SHARE = 0.8
# At m = 1 the curve is Fox's, as a limit. This close, the difference is far below any estimate's error.
_NEAR_FOX = 1e-6


def bmsy_over_k(shape: float) -> float:
    """Bmsy/K = m^(−1/(m − 1))."""
    return exp(-1 if shape == 1 else -log(shape) / (shape - 1))


def shape_for(ratio: float) -> float:
    """The m at which Bmsy/K equals `ratio`."""
    shape = float(brentq(lambda m: bmsy_over_k(m) - ratio, 0.05, 50, xtol=1e-14))
    return shape if abs(shape - 1) > _NEAR_FOX else 1 + _NEAR_FOX


def next_depletion(depletion: Any, catch_fraction: Any, r: Any, shape: Any) -> Any:
    """Next year's expected B/K: P + r/(m − 1)·P·(1 − P^(m − 1)) − C/K."""
    return depletion + r / (shape - 1) * (depletion - depletion**shape) - catch_fraction


def fmsy(r: Any, shape: float) -> Any:
    """The harvest rate C/B that gives MSY: r/m."""
    return r / shape
