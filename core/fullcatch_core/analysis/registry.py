"""The analyses on offer for each model."""

from fullcatch_core.analysis.spec import AnalysisSpec
from fullcatch_core.models.registry import MODELS


def analyses_for(model: str) -> dict[str, AnalysisSpec]:
    return {spec.name: spec for spec in MODELS[model].analyses}
