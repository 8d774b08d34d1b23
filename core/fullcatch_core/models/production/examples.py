"""The production model's example stocks."""

import numpy as np

from fullcatch_core.contracts._model import Example
from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.models.production.simulator import Scenario, simulate


def simulated_example() -> Example:
    years = np.arange(1991, 2026)
    scenario = Scenario(
        effort=np.interp(years, [1991, 2003, 2011, 2017, 2025], [0.3, 2.4, 2.8, 1.5, 1.3]),
        reported_share=np.where((years >= 2003) & (years <= 2012), 0.6, 1.0),
    )
    return Example(
        key="production-simulated",
        name="Simulated stock with hidden catch",
        description="Simulated data: 35 years, with 40% of the catch unreported in 2003–2012. "
        "The dashboard draws the true catch beside the estimate.",
        data=simulate(scenario, np.random.default_rng(1)).data,
        settings={
            "model": "production",
            "bounds": [
                {"from": 2000, "to": 2015, "lower": 1, "upper": 3, "reason": "Quota years, few inspections"}
            ],
        },
    )


def appendix_example() -> Example:
    years = range(2001, 2011)
    landings = [5.94, 6.36, 7.65, 7.47, 8.86, 11.95, 8.17, 5.52, 6.35, 3.96]
    effort = [0.42, 0.49, 0.55, 0.62, 0.68, 0.75, 0.66, 0.57, 0.48, 0.39]
    index = [51.17, 61.25, 55.67, 60.07, 58.31, 70.99, 53.8, 47.54, 39.73, 49.09]
    series = [
        yearly_series("landings", "Landings", years, landings),
        yearly_series("effort", "Effort", years, effort),
        yearly_series("index", "Survey", years, index),
    ]
    return Example(
        key="hammond-trenkel-appendix",
        name="Hammond and Trenkel's appendix",
        description="The simulated series printed by Hammond and Trenkel (2005), ICES Journal of Marine Science 62: "
        "1118–1130, with its ten years labelled 2001–2010.",
        data=StockData(series=series),
        settings={
            "model": "production",
            "preset": "hammond-trenkel-1",
            "bounds": [{"from": 2001, "to": 2010, "lower": 1, "upper": 2, "reason": "The paper's bounds"}],
        },
    )


def examples() -> list[Example]:
    return [simulated_example(), appendix_example()]
