"""The analyses on offer for each model."""

from typing import Any

from fullcatch_core.advice._forecast import FORECAST
from fullcatch_core.advice._points_analysis import REFERENCE_POINTS
from fullcatch_core.advice._strategy.analysis import STRATEGY_EVALUATION
from fullcatch_core.analysis.diagnostics.hindcast import HINDCAST
from fullcatch_core.analysis.diagnostics.leave_one_out import LEAVE_ONE_OUT
from fullcatch_core.analysis.diagnostics.predictive import PREDICTIVE
from fullcatch_core.analysis.diagnostics.prior_sensitivity import PRIOR_SENSITIVITY
from fullcatch_core.analysis.diagnostics.retrospective import RETROSPECTIVE
from fullcatch_core.analysis.diagnostics.runs_test import RUNS_TEST
from fullcatch_core.analysis.diagnostics.self_test import SELF_TEST
from fullcatch_core.analysis.sensitivity import SENSITIVITY
from fullcatch_core.contracts._analysis import Analysis
from fullcatch_core.models.registry import MODELS

_SHARED: tuple[Analysis[Any, Any, Any, Any], ...] = (
    SENSITIVITY,
    REFERENCE_POINTS,
    FORECAST,
    STRATEGY_EVALUATION,
    RETROSPECTIVE,
    LEAVE_ONE_OUT,
    HINDCAST,
    RUNS_TEST,
    PREDICTIVE,
    PRIOR_SENSITIVITY,
    SELF_TEST,
)


def analyses_for(model: str) -> dict[str, Analysis[Any, Any, Any, Any]]:
    """The model's own, then the shared ones whose needs it meets. Its own may replace a shared one."""
    declared = MODELS[model]
    own = {analysis.name: analysis for analysis in declared.analyses}
    every = own | {analysis.name: analysis for analysis in _SHARED if analysis.name not in own}
    return {name: one for name, one in every.items() if one.needs <= declared.can and one.suits(declared)}
