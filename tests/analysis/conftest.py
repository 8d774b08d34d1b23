from types import SimpleNamespace

import numpy as np
import pytest

from fullcatch_core import engine
from fullcatch_core._plans import plan_analysis
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import StockData, age_series
from fullcatch_core.draws import thinned
from fullcatch_core.models.cohort.simulator import Scenario, simulate
from fullcatch_core.models.production.examples import appendix_example
from tests.models.stocks import real


def run_of(data, **settings):
    """A finished run, to which `analyse(name, **options)` adds an analysis."""
    fit, problem = engine.fit(data, settings), engine.prepare(data, settings)
    stored = Fit(fit.result, thinned(fit.draws))

    def analyse(name, **options):
        return plan_analysis(data, problem, name, options).run(stored)

    return SimpleNamespace(
        data=data, settings=settings, problem=problem, fit=stored, result=fit.result, analyse=analyse
    )


@pytest.fixture(scope="package")
def appendix():
    example = appendix_example()
    return run_of(example.data, **example.settings, compare_reported=False, draws=1000)


@pytest.fixture(scope="package")
def albacore():
    return run_of(real("albacore"), model="production", preset="meyer-millar-albacore", draws=1000)


@pytest.fixture(scope="package")
def cod():
    """Simulated, with weights that change each year, and a second survey that ends a year early."""
    rng = np.random.default_rng(0)
    truth = simulate(Scenario(survey_cv=0.2), rng)
    early = age_series(
        "index",
        "Early",
        truth.years[:-1],
        [3, 4, 5],
        truth.numbers[:-1, 1:4] * rng.lognormal(0, 0.2, (34, 3)),
    )
    for point in truth.data.find("catch_weight").values:
        point.value *= 1 + (point.year - 1971) / 50
    return run_of(StockData(series=[*truth.data.series, early]), model="cohort", fbar_ages=[6, 10])
