"""The analyses on offer for each model."""

from fullcatch_core.analysis.diagnostics.hindcast import HINDCAST
from fullcatch_core.analysis.diagnostics.leave_one_out import LEAVE_ONE_OUT
from fullcatch_core.analysis.diagnostics.predictive import PREDICTIVE
from fullcatch_core.analysis.diagnostics.prior_sensitivity import PRIOR_SENSITIVITY
from fullcatch_core.analysis.diagnostics.retrospective import RETROSPECTIVE
from fullcatch_core.analysis.diagnostics.runs_test import RUNS_TEST
from fullcatch_core.analysis.diagnostics.self_test import SELF_TEST
from fullcatch_core.analysis.forecast.table import FORECAST
from fullcatch_core.analysis.sensitivity import SENSITIVITY
from fullcatch_core.analysis.spec import AnalysisSpec
from fullcatch_core.models.registry import MODELS

_SHARED = (
    SENSITIVITY,
    FORECAST,
    RETROSPECTIVE,
    LEAVE_ONE_OUT,
    HINDCAST,
    RUNS_TEST,
    PREDICTIVE,
    PRIOR_SENSITIVITY,
    SELF_TEST,
)


def analyses_for(model: str) -> dict[str, AnalysisSpec]:
    """The model's own, then those that every model shares if they make sense for it."""
    return {spec.name: spec for spec in (*MODELS[model].analyses, *_SHARED) if spec.suits(MODELS[model])}
