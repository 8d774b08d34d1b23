"""Where the data cannot tell, or a setting causes the trouble, the run's first words say so."""

import numpy as np
import pytest

from fullcatch_core import engine
from fullcatch_core.biomass._late_index import DepletionWeights
from fullcatch_core.models.production.examples import simulated_example
from fullcatch_core.models.production.simulator import Scenario, simulate
from tests.models.stocks import altered, period, without

EFFORT = np.interp(range(35), [0, 3, 8, 14, 34], [1, 4, 4, 2.6, 2.6])
FISHED_DOWN = without(simulate(Scenario(EFFORT, first_year=1986), np.random.default_rng(0)).data, "effort")
LATE = altered(FISHED_DOWN, "index", lambda year, value: value if year > 2005 else None)


def test_the_weights_make_a_lopsided_prior_even():
    implied = np.random.default_rng(0).beta(4, 1, 200_000)
    weights = np.exp(DepletionWeights.evening(np.ones(1), implied).log_weight(np.log(implied)[:, None]))
    assert np.mean(implied < 0.5) < 0.07
    assert np.average(implied < 0.5, weights=weights) == pytest.approx(0.4, abs=0.1)


def test_only_an_index_that_misses_the_heavy_catches_changes_the_prior():
    own = {"priors": {"K": {"distribution": "lognormal", "median": 1e5, "sd": 0.3}}}
    chosen = [
        engine.prepare(data, {"model": "production", **more}).settings.first_depletion
        for data, more in ((LATE, {}), (FISHED_DOWN, {}), (LATE, own))
    ]
    assert chosen == ["even", "implied", "implied"]


def test_heavy_catches_before_a_steady_index_give_no_status():
    even, implied = (
        engine.fit(LATE, {"model": "robust-production", "draws": 500, "first_depletion": choice})
        for choice in (None, "implied")
    )
    assert even.result.findings[0].startswith("The data cannot tell whether biomass")
    assert "largest catches came before the first index, in 2006" in even.result.warnings[0]
    below = [np.mean(one.draws["b_over_bmsy"][..., -1] < 1) for one in (even, implied)]
    assert below[0] > 2 * below[1]


@pytest.mark.parametrize(("upper", "too_low"), [(1.25, True), (3, False)])
def test_a_period_that_its_bound_holds_down_leads_the_findings(upper, too_low):
    """The true catch is 1.67 times the landings."""
    settings = {"model": "production", "bounds": [period(2003, 2012, 1, upper)], "compare_reported": False}
    result = engine.fit(simulated_example().data, settings | {"draws": 1000}).result
    assert result.findings[0].startswith("The upper bound for 2003–2012 may be too low") == too_low


def test_a_slip_of_a_thousand_is_the_runs_first_warning():
    slipped = altered(FISHED_DOWN, "landings", lambda year, value: value * (1000 if year == 2009 else 1))
    result = engine.fit(slipped, {"model": "robust-production", "draws": 500}).result
    assert "2009 are about 1,000 times" in result.warnings[int(not result.converged)]
