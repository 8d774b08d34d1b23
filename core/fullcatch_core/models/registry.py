"""The models on offer. A new model is a folder with a `SPEC`, named here."""

from typing import Any

from fullcatch_core.contracts._model import Model
from fullcatch_core.models import cohort, production, robust_production, survey_only
from fullcatch_core.models.given._spec import SPEC as GIVEN
from fullcatch_core.models.state_space._spec import SPEC as STATE_SPACE

# A new model goes last, as clients may read the list by position.
MODELS: dict[str, Model[Any]] = {
    spec.name: spec
    for spec in (
        production.SPEC,
        cohort.SPEC,
        survey_only.SPEC,
        robust_production.SPEC,
        STATE_SPACE,
        GIVEN,
    )
}
