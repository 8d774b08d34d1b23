"""The robust production model's example stock."""

import numpy as np

from fullcatch_core.contracts._model import Example
from fullcatch_core.models.robust_production.simulator import Scenario, simulate

YEARS = np.arange(1986, 2026)
# The stock is fished down, and then partly recovers.
HARVEST_RATE = np.interp(YEARS, [1986, 2002, 2008, 2015, 2025], [0.02, 0.3, 0.3, 0.12, 0.12])


def examples() -> list[Example]:
    scenario = Scenario(
        HARVEST_RATE,
        q=np.where(YEARS < 2012, 0.001, 0.0016),
        unreported=np.where((YEARS >= 2000) & (YEARS <= 2009), 0.3, 0.0),
        outliers={1990: 0.25, 1999: 3.5, 2006: 4.0, 2020: 0.3},
    )
    example = Example(
        key="robust-production-simulated",
        name="Simulated stock with outliers",
        description="Simulated data: 40 years of CPUE, with outliers in 1990, 1999, 2006 and 2020, a new "
        "catchability from 2012, and 30% of the catch unreported in 2000–2009.",
        data=simulate(scenario, np.random.default_rng(1)).data,
        settings={
            "model": "robust-production",
            "adjustments": [{"from": 2000, "to": 2009, "unreported": 0.3}],
            "indices": {"CPUE": {"breaks": [2012]}},
            "analyses": ["four-way"],
        },
    )
    return [example]
