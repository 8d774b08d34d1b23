"""The studies on offer."""

from fullcatch_core.studies import (
    _complications,
    _state_space,
    _suspect_years,
    bousquet,
    calibration,
    chen,
    cook,
    detection,
    hammond_trenkel,
    hidden_recent,
    own_stock,
)
from fullcatch_core.studies.spec import StudySpec

STUDIES: dict[str, StudySpec] = {
    spec.name: spec
    for spec in (
        own_stock.STUDY,
        hammond_trenkel.STUDY,
        bousquet.STUDY,
        chen.STUDY,
        cook.STUDY,
        calibration.STUDY,
        detection.COHORT,
        detection.PRODUCTION,
        hidden_recent.STUDY,
        _state_space.STUDY,
        _complications.STUDY,
        _suspect_years.STUDY,
        _suspect_years.CALIBRATION,
        _suspect_years.EXACT,
    )
}
