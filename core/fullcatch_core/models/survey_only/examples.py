"""The survey-only model's example stock."""

import numpy as np

from fullcatch_core.contracts._model import Example
from fullcatch_core.models.survey_only.simulator import Scenario, simulate


def hidden_catch_scenario() -> Scenario:
    years = np.arange(1996, 2026)
    return Scenario(
        full_f=np.interp(years, [1996, 2004, 2013, 2020, 2025], [0.6, 0.9, 1.0, 0.5, 0.4]),
        reported_share=np.where((years >= 2007) & (years <= 2014), 0.5, 1.0),
    )


def examples() -> list[Example]:
    example = Example(
        key="survey-only-simulated",
        name="Simulated stock with two surveys",
        description="Simulated data: 30 years of two surveys by age, with half of the catch unreported in "
        "2007–2014. The fit sees only the surveys.",
        data=simulate(hidden_catch_scenario(), np.random.default_rng(1)).data,
        settings={
            "model": "survey-only",
            "minimum_landing_size": 33,
            "calibration": [1996, 2005],
            "analyses": ["precision"],
        },
    )
    return [example]
