"""Reference points, catch options and sensitivity to the bounds."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

from fullcatch_core import engine
from fullcatch_core.advice._forecaster import Forecaster
from fullcatch_core.contracts._forecast_options import CatchOption, ForecastOptions
from fullcatch_core.contracts._projection import AgeStock
from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.equations import _mid_year_production as mid_year
from fullcatch_core.equations._per_recruit import Schedules
from fullcatch_core.equations._surplus_production import shape_for
from fullcatch_core.errors import InputError
from fullcatch_core.models.production.projection import SurplusStock
from fullcatch_core.models.robust_production.projection import MidYearStock
from tests.analysis.conftest import run_of
from tests.models.stocks import at, without

SELECTIVITY = np.array([0.1, 0.4, 0.8, 1, 1, 1])
WEIGHT = np.array([0.3, 0.9, 2, 3.5, 5, 7])
MATURE = np.array([0, 0.1, 0.5, 0.9, 1, 1])


def per_recruit(f, plus_group):
    """One recruit followed year by year, its catch integrated within each."""
    alive, caught, spawners = 1.0, 0.0, 0.0
    for age in np.minimum(range(150 if plus_group else 6), 5):
        rate = f * SELECTIVITY[age]
        caught += alive * WEIGHT[age] * quad(lambda t, rate=rate: rate * np.exp(-(rate + 0.2) * t), 0, 1)[0]
        spawners += alive * np.exp(-0.3 * rate - 0.5 * 0.2) * WEIGHT[age] * MATURE[age]
        alive *= np.exp(-rate - 0.2)
    return caught, spawners


@pytest.mark.parametrize("plus_group", [True, False])
def test_per_recruit_points_match_an_independent_calculation(plus_group):
    schedules = Schedules(SELECTIVITY[None], np.full(6, 0.2), WEIGHT, WEIGHT * MATURE, plus_group, 0.3, 0.5)

    def slope(f):
        return (per_recruit(f + 1e-5, plus_group)[0] - per_recruit(f - 1e-5, plus_group)[0]) / 2e-5

    expected = {
        "f40": brentq(lambda f: per_recruit(f, plus_group)[1] / per_recruit(0, plus_group)[1] - 0.4, 0.01, 2),
        "f01": brentq(lambda f: slope(f) - 0.1 * slope(0), 0.01, 2),
        "fmax": minimize_scalar(lambda f: -per_recruit(f, plus_group)[0], bounds=(0.01, 2)).x,
    }
    assert {key: value[0] for key, value in schedules.reference_points().items()} == pytest.approx(
        expected, rel=1e-3
    )

    stock, f = AgeStock(np.ones((1, 6)), schedules, np.array([[1000.0]])), np.array([0.3])
    for _ in range(100):
        stock = stock.next_year(f, None)
    assert (stock.catch(f)[0], stock.size(f)[0]) == pytest.approx(
        1000 * np.array(per_recruit(0.3, plus_group))
    )


@pytest.mark.parametrize("ratio", [0.3, 0.5, 0.7, "mid-year"])
def test_a_forecast_at_fmsy_without_noise_settles_at_bmsy_and_msy(ratio):
    start, r, k = np.array([0.1, 0.95]), np.full(2, 0.4), np.full(2, 1000.0)
    if ratio == "mid-year":
        stock, f, ratio = MidYearStock(start, r, k), r / 2, 0.5
        assert stock.next_year(f, None).depletion == pytest.approx(
            mid_year.next_depletion(start, stock.catch(f) / k, r)
        )
    else:
        stock, f = SurplusStock(start, r, k, np.ones(2), shape_for(ratio), False), r / shape_for(ratio)
    for _ in range(3000):
        stock = stock.next_year(f, None)
    assert stock.size(f) == pytest.approx(ratio * k)
    assert stock.catch(f) == pytest.approx(f * ratio * k)


def test_a_fitted_stock_at_fmsy_reaches_its_own_bmsy_and_msy(albacore):
    forecaster = Forecaster(
        albacore.problem, albacore.fit, ForecastOptions(noise=False).model_copy(update={"years": 300})
    )
    last = forecaster.project(CatchOption(basis="fmsy"))[-1]
    assert last.size == pytest.approx(forecaster.draws["bmsy"], rel=1e-3)
    assert last.removals == pytest.approx(forecaster.draws["msy"], rel=1e-3)


def test_the_ices_rule_and_the_risk_by_hand(albacore):
    draws = {key: values.reshape(-1, *values.shape[2:]) for key, values in albacore.fit.draws.items()}
    biomass = draws["biomass"][:, -1]
    for removals in (20, 42):
        answer = albacore.analyse("forecast", noise=False, interim_removals=removals, limit=70)
        after = biomass + draws["r"] * biomass * (1 - biomass / draws["K"])
        after -= np.minimum(removals, 0.8 * after)
        b = np.median(after / draws["bmsy"])
        assert (b > 0.5) == (removals == 20)
        advised = answer["catch_options"][0]["years"][1]
        assert advised["removals"]["estimate"] == pytest.approx(
            np.percentile(draws["fmsy"] * min(1, b / 0.5) * after, 35), rel=1e-4
        )
        assert advised["risk"] == pytest.approx(np.mean(after < 70), abs=1e-3)
    closed = albacore.analyse("forecast", interim_removals=70)["catch_options"][0]["years"][1]
    assert closed["removals"]["upper"] == 0


def test_a_catch_above_the_stock_is_flagged(albacore):
    answer = albacore.analyse(
        "forecast", catch_options=[{"basis": "removals", "value": value} for value in (5, 500)]
    )
    assert [option["flagged"] for option in answer["catch_options"]] == [False, True]
    assert "Removals of 500 cannot always be taken" in answer["findings"][-1]


@pytest.mark.parametrize("share", [0.9, 1.2])
def test_removals_above_every_past_catch_get_a_caution(albacore, share):
    most = max(point.estimate for point in albacore.result.series["catch"])
    answer = albacore.analyse("forecast", catch_options=[{"basis": "removals", "value": share * most}])
    assert ("more than were taken in any year" in " ".join(answer["findings"])) == (share > 1)


def test_removals_and_quota_are_kept_apart(appendix):
    options = [{"basis": "removals", "value": 12}, {"basis": "landings", "value": 8}]
    fixed = appendix.analyse("forecast", multiplier=1.5, catch_options=options)["catch_options"]
    assert [
        option["years"][1][key]["estimate"] for option in fixed for key in ("removals", "quota")
    ] == pytest.approx([12, 8, 12, 8])
    estimated = appendix.analyse("forecast", catch_options=options)
    recent = np.median(appendix.fit.draws["catch"][..., -3:].sum(axis=-1)) / (5.52 + 6.35 + 3.96)
    assert estimated["catch_options"][0]["years"][1]["quota"]["estimate"] == pytest.approx(
        12 / recent, rel=1e-3
    )
    assert "the landings quota that gives those removals" in estimated["findings"][1]


def test_without_ages_a_landings_quota_leaves_out_the_discards_too(appendix):
    landings = appendix.data.find("landings")
    thrown = yearly_series("discards", "Discards", landings.years, landings.by_year(landings.years) / 4)
    data = StockData(series=[*appendix.data.series, thrown])
    run = run_of(data, **appendix.settings | {"catch": "reported", "bounds": [], "draws": 200})
    answer = run.analyse("forecast")
    advised = answer["catch_options"][-1]["years"][1]
    assert (advised["quota"]["estimate"], advised["removals"]["estimate"]) == pytest.approx(
        (3.96, 3.96 * 1.25)
    )
    assert "Removals include discards, and the landings quota does not." in answer["assumptions"]


def test_a_peels_forecast_averages_that_peels_own_last_years(cod):
    peel = run_of(cod.data, **cod.settings, years=[1971, 2001])
    forecaster = Forecaster(peel.problem, peel.fit, ForecastOptions())
    weights = cod.data.find("catch_weight").by_year_and_age([1999, 2000, 2001], range(2, 16)).mean(axis=0)
    assert forecaster.start.schedules.catch_weight == pytest.approx(weights)
    assert "the means of 1999–2001" in " ".join(peel.analyse("forecast")["assumptions"])

    # Fished as it really was, the peel's stock a year on is the full run's.
    following = forecaster.project(CatchOption(basis="status-quo"))[0]
    assert np.median(following.size) == pytest.approx(at(cod.result, "ssb", 2002).estimate, rel=0.15)


def test_a_stock_without_weights_cannot_be_forecast(cod):
    with pytest.raises(InputError, match="needs weights"):
        engine.prepare(without(cod.data, "catch_weight"), cod.settings | {"analyses": ["forecast"]})


def test_the_sweep_repeats_the_run_at_its_own_bound_and_says_what_holds(appendix):
    answer = appendix.analyse("sensitivity", uppers=[2, 1, 5])
    totals = [point["values"]["total_catch"]["estimate"] for point in answer["points"]]
    assert totals[0] == pytest.approx(72.23)
    assert totals[1] == appendix.result.parameters["total_catch"].estimate < totals[2]
    assert "biomass is not below Bmsy" in " ".join(answer["findings"])


def test_the_sweep_says_where_a_conclusion_flips(appendix):
    def point(label, below, converged=True):
        return {
            "label": label,
            "converged": converged,
            "advice": None,
            "conclusions": {"biomass is below Bmsy": below},
        }

    plan = engine.plan_analysis(appendix.data, appendix.problem, "sensitivity")
    findings = plan.combine(
        appendix.fit, [point("1", False), point("2", False), point("3", True, False), point("5", True)]
    )["findings"]
    assert "that biomass is below Bmsy starts being true between upper bounds of 2 and 5" in findings[0]
    assert findings[-1] == "Not converged, and so left out of these findings: 3."
