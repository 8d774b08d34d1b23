"""The studies on offer."""

from fullcatch_core.studies import detection, hidden_recent
from fullcatch_core.studies.spec import StudySpec

STUDIES: dict[str, StudySpec] = {
    spec.name: spec for spec in (detection.COHORT, detection.PRODUCTION, hidden_recent.STUDY)
}
