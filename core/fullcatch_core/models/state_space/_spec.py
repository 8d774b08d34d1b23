"""The state-space age model of SAM (Nielsen and Berg 2014) and CCAM (Van Beveren et al. 2017), with censored catch."""

import numpy as np

from fullcatch_core.contracts._families import BY_AGE
from fullcatch_core.contracts._model import Example, Model, numerics_in
from fullcatch_core.models.state_space._jitter import JITTER
from fullcatch_core.models.state_space._prepare import StateSpaceProblem, check_projection, prepare
from fullcatch_core.models.state_space._residuals import RESIDUALS
from fullcatch_core.models.state_space._settings import StateSpaceSettings
from fullcatch_core.models.state_space._simulator import FBAR_AGES, Scenario, simulate
from fullcatch_core.summaries._detection import DETECTION


def examples() -> list[Example]:
    return [
        Example(
            key="state-space-simulated",
            name="Simulated haddock with two surveys",
            description="Simulated data: 35 years and 8 ages, with a catch of 1.8 times the landings in 2001–2008. "
            "Its first run bounds those years, and looks at the residuals.",
            data=simulate(Scenario(hidden=(2001, 2008)), np.random.default_rng(1)).data,
            settings={
                "model": "state-space",
                "bounds": [{"from": 2001, "to": 2008, "upper": 2.5}],
                "fbar_ages": list(FBAR_AGES),
                "analyses": ["residuals"],
            },
        )
    ]


SPEC = Model[StateSpaceProblem](
    name="state-space",
    title="State-space age model",
    assumes="As in SAM: F walks at random, and survival, catch at age and surveys all have errors. Gaps are allowed, "
    "and yearly totals may be known only within bounds. It can test for under-reporting.",
    method="Numbers and F at age are random effects, integrated out by the Laplace approximation. Estimates maximise "
    "that likelihood. Intervals are normal on the log scale, and carry the doubt in the fixed parameters.",
    citation="Nielsen, A., and Berg, C.W. 2014. Estimation of time-varying selectivity in stock assessments using "
    "state-space models. Fisheries Research.",
    settings=StateSpaceSettings,
    prepare=prepare,
    family=BY_AGE,
    can=frozenset(
        {"refit", "indices", "bounds", "replicate", "predict", "project", "history", "closed_loop"}
    ),
    numerics=numerics_in("fullcatch_core.models.state_space"),
    examples=examples,
    analyses=(DETECTION, RESIDUALS, JITTER),
    check_projection=check_projection,
)
