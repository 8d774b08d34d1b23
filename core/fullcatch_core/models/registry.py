"""The models on offer. A new model is a folder with a `SPEC`, named here."""

from fullcatch_core.models import cohort, production, robust_production, survey_only
from fullcatch_core.models.spec import ModelSpec

MODELS: dict[str, ModelSpec] = {
    spec.name: spec for spec in (production.SPEC, cohort.SPEC, survey_only.SPEC, robust_production.SPEC)
}
