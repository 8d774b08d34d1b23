"""Censored sequential population analysis (Bousquet et al. 2010)."""

import numpy as np

from fullcatch_core.contracts._families import BY_AGE
from fullcatch_core.contracts._model import Example, Model, numerics_in
from fullcatch_core.models.cohort.prepare import CohortProblem, check_projection, prepare
from fullcatch_core.models.cohort.settings import CohortSettings
from fullcatch_core.models.cohort.simulator import Scenario, simulate
from fullcatch_core.summaries._detection import DETECTION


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


SPEC = Model[CohortProblem](
    name="cohort",
    title="Cohort analysis",
    assumes="Cohorts are followed through the catch at age, with known natural mortality, and tuned to surveys. "
    "Yearly totals may be known only within bounds. It can test for under-reporting.",
    method="Numbers follow Pope's approximation. Estimates maximise the likelihood, in which a censored year counts "
    "by the probability of its bounds; intervals come from sampling that likelihood.",
    citation="Bousquet, N., Cadigan, N., Duchesne, T., and Rivest, L.-P. 2010. Detecting and correcting underreported "
    "catches in fish stock assessment: trial of a new method. "
    "Canadian Journal of Fisheries and Aquatic Sciences.",
    settings=CohortSettings,
    prepare=prepare,
    family=BY_AGE,
    can=frozenset({"refit", "indices", "bounds", "replicate", "predict", "project", "history"}),
    numerics=numerics_in(__name__),
    examples=examples,
    analyses=(DETECTION,),
    check_projection=check_projection,
)
