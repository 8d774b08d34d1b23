"""One simulated stock put to the test for under-reporting."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fullcatch_core.catch._scan import Scan, judge_scan
from fullcatch_core.models.cohort import simulator as cohort
from fullcatch_core.models.cohort.detection_steps import Detector
from fullcatch_core.models.cohort.prepare import prepare
from fullcatch_core.models.cohort.settings import CohortSettings
from fullcatch_core.models.production import simulator as production
from fullcatch_core.models.production.detection import Detector as SurplusDetector
from fullcatch_core.models.production.least_squares import StateSpace
from fullcatch_core.models.production.prepare import prepare as production_prepare
from fullcatch_core.models.production.settings import ProductionSettings
from fullcatch_core.studies.detection import SIMULATIONS
from fullcatch_core.studies.spec import Json


def _verdict(observed: Scan, nulls: Sequence[Mapping[str, Any] | None]) -> Json:
    scan = judge_scan(observed, [null["score"] for null in nulls if null], len(nulls))
    return {"p_value": scan["p_value"], "period": scan["period"]}


def cohort_trial(case: Json, rng: np.random.Generator) -> Json:
    settings = CohortSettings()
    problem = prepare(cohort.simulate(cohort.Scenario(**case["scenario"]), rng).data, settings)
    detector = Detector(problem, settings.given_catch_sd)
    observed = detector.scores(detector.inputs, detector.noisy).summary(problem.frame.years)
    return _verdict(observed, [detector.null(rng, None) for _ in range(case.get("simulations", SIMULATIONS))])


def production_trial(case: Json, rng: np.random.Generator) -> Json:
    """A 35-year stock whose growth, noise and fishing differ from one replicate to the next."""
    years = np.arange(1991, 2026)
    r = rng.uniform(0.2, 0.6)
    scenario = production.Scenario(
        effort=np.interp(
            years, [1991, 2003, 2011, 2025], [0.2, *rng.uniform([0.8, 1, 0.5], [1.6, 1.8, 1.2])]
        ),
        reported_share=np.where((years >= 2003) & (years <= 2010), 1 / case["multiplier"], 1.0),
        r=r,
        effort_q=r / 2,
        process_sd=rng.uniform(0.03, 0.12),
        index_sd=rng.uniform(0.1, 0.3),
    )
    problem = production_prepare(production.simulate(scenario, rng).data, ProductionSettings())
    detector = SurplusDetector.of(StateSpace.of(problem))
    nulls = [detector.null(rng) for _ in range(case.get("simulations", SIMULATIONS))]
    return _verdict(detector.scores().summary(years), nulls)
