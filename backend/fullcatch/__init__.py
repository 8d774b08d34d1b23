"""Stock assessment with censored catch: `read` a stock's files, then `fit` a model.

The names in `__all__` are the public interface. The rest of this package is the web service and the command line.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fullcatch._interface import (
        AgeEstimate,
        Choice,
        CohortSettings,
        Estimate,
        Fit,
        FitError,
        FullcatchError,
        GivenSettings,
        InputError,
        Observation,
        ProductionSettings,
        Reading,
        Result,
        RobustSettings,
        Seen,
        Series,
        Settings,
        StateSpaceSettings,
        StockData,
        SurveyOnlySettings,
        YearEstimate,
        __version__,
        evaluate_strategies,
        fit,
        read,
    )

__all__ = [
    "AgeEstimate",
    "Choice",
    "CohortSettings",
    "Estimate",
    "Fit",
    "FitError",
    "FullcatchError",
    "GivenSettings",
    "InputError",
    "Observation",
    "ProductionSettings",
    "Reading",
    "Result",
    "RobustSettings",
    "Seen",
    "Series",
    "Settings",
    "StateSpaceSettings",
    "StockData",
    "SurveyOnlySettings",
    "YearEstimate",
    "__version__",
    "evaluate_strategies",
    "fit",
    "read",
]

if not TYPE_CHECKING:
    # Every command imports this package, so the core is loaded only when one of its names is used.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("fullcatch._interface"), name)

    def __dir__() -> list[str]:
        return __all__
