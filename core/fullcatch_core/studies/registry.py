"""The studies on offer."""

from fullcatch_core.studies import detection
from fullcatch_core.studies.spec import StudySpec

STUDIES: dict[str, StudySpec] = {spec.name: spec for spec in (detection.COHORT, detection.PRODUCTION)}
