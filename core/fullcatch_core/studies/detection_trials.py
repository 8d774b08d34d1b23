"""One simulated stock put to the test for under-reporting."""

import numpy as np

from fullcatch_core.analysis.scan import judge_scan
from fullcatch_core.models.cohort import simulator as cohort
from fullcatch_core.models.cohort.detection_steps import Detector
from fullcatch_core.models.cohort.prepare import prepare
from fullcatch_core.models.cohort.settings import CohortSettings
from fullcatch_core.studies.detection import SIMULATIONS
from fullcatch_core.studies.spec import Json


def _verdict(observed: Json, nulls: list[Json | None]) -> Json:
    scan = judge_scan(observed, [null["score"] for null in nulls if null], len(nulls))
    return {
        "p_value": scan["p_value"],
        "period": scan["period"],
        "detectable": scan["detectable"]["multiplier"],
    }


def cohort_trial(case: Json, rng: np.random.Generator) -> Json:
    settings = CohortSettings()
    problem = prepare(cohort.simulate(cohort.Scenario(**case["scenario"]), rng).data, settings)
    detector = Detector(problem, settings.given_catch_sd)
    observed = detector.scores(detector.inputs, detector.noisy).summary(problem.frame.years)
    return _verdict(observed, [detector.null(rng, None) for _ in range(case.get("simulations", SIMULATIONS))])
