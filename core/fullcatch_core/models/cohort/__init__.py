"""Censored sequential population analysis (Bousquet et al. 2010)."""

import numpy as np

from fullcatch_core.models.cohort.detection import DETECTION
from fullcatch_core.models.cohort.prepare import prepare
from fullcatch_core.models.cohort.settings import CohortSettings
from fullcatch_core.models.cohort.simulator import Scenario, simulate
from fullcatch_core.models.spec import Example, ModelSpec


def examples() -> list[Example]:
    return [
        Example(
            key="cohort-simulated",
            name="Simulated cod with ages",
            description="Simulated data: 35 years and 14 ages, with up to half of the catch unreported in 1985–1992. "
            "Its first run looks for those years.",
            data=simulate(Scenario(scheme="A"), np.random.default_rng(1)).data,
            settings={"model": "cohort", "analyses": ["detection"]},
        )
    ]


SPEC = ModelSpec(
    name="cohort",
    title="Cohort analysis",
    assumes="Cohorts are followed through the catch at age, with known natural mortality, and tuned to surveys. "
    "Yearly totals may be known only within bounds. It can test for under-reporting.",
    settings=CohortSettings,
    prepare=prepare,
    fit="fullcatch_core.models.cohort.fit:fit",
    examples=examples,
    analyses=(DETECTION,),
)
