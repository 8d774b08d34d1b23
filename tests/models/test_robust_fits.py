"""Whole fits with the robust likelihood, on real stocks and on simulated ones with a known truth."""

import numpy as np
import pytest

from benchmarks.outliers import outlier_trial
from fullcatch_core import engine
from fullcatch_core.models.production import simulator as production
from fullcatch_core.models.robust_production.examples import HARVEST_RATE, examples
from fullcatch_core.models.robust_production.simulator import Scenario, replicate, simulate
from fullcatch_core.summaries._outliers import LIKELY
from fullcatch_frontend.figures.dashboard import dashboard_figures
from tests.models.stocks import altered, at, estimates, period, real

MODEL = {"model": "robust-production", "draws": 500}
EXAMPLE = examples()[0]


def marked(result):
    return [point.year for point in result.indices[0].points if point.outlier_probability > LIKELY]


@pytest.fixture(scope="module")
def example():
    return engine.fit(EXAMPLE.data, EXAMPLE.settings | MODEL | {"analyses": []})


@pytest.mark.parametrize("name", ["albacore", "nz-lobster"])
def test_real_stocks_converge(name):
    result = engine.fit(real(name), {"model": "robust-production"}).result
    assert result.converged, result.warnings
    assert {check.key for check in result.checks} == {"r_hat", "ess_bulk", "ess_tail"}
    assert any("Successive residuals" in warning for warning in result.warnings) == (name == "nz-lobster")


def test_outliers_move_the_robust_posterior_less_than_half_as_far():
    trials = [outlier_trial(seed, draws=500) for seed in range(2)]
    mean = {key: np.mean([trial[key] for trial in trials], axis=0) for key in trials[0]}
    assert (mean["robust"] < 0.5 * mean["normal"]).all()
    assert (mean["apart"] < 0.2 * mean["sd"]).all()
    assert mean["found"] == mean["planted"]
    assert mean["false"] < 1


def test_the_example_recovers_its_truth(example):
    result = example.result
    assert result.converged
    assert marked(result) == [1990, 1999, 2006, 2020]
    for key, truth in {
        "K": 100_000,
        "msy": 8750,
        "q[CPUE, 1986–2011]": 0.001,
        "q[CPUE, 2012–2025]": 0.0016,
    }.items():
        assert result.parameters[key].lower < truth < result.parameters[key].upper, key
    np.testing.assert_allclose(estimates(result, "catch"), [year.true_catch for year in result.catch_record])
    assert "Likely outlier" in str(next(f for f in dashboard_figures(result) if f.key == "index-1").plot)


def test_the_four_way_comparison_shows_what_unreported_catch_hides():
    """With r and σ fixed at the truth, each of the nine fits is quick."""
    data = simulate(Scenario(HARVEST_RATE[:20], unreported=0.3), np.random.default_rng(1)).data
    priors = {
        key: {"distribution": "fixed", "value": value} for key, value in (("r", 0.35), ("index_sd", 0.15))
    }
    shares = [{"from": 1986, "to": 2005, "unreported": 0.3}]
    result = engine.fit(
        data, MODEL | {"adjustments": shares, "priors": priors, "analyses": ["four-way"]}
    ).result
    analysis = result.analyses["four-way"]
    assert analysis["converged"]
    fits = {(fit["likelihood"], fit["set"]): fit for fit in analysis["parameters"]["msy"]["fits"]}
    assert fits["robust", "I"]["estimate"] == pytest.approx(result.parameters["msy"].estimate)
    assert fits["robust", "I"]["di"] == fits["normal", "I"]["cindex"] == 0
    # A steady share scales MSY with the catch, and the CPUE's adjustment goes into q alone.
    for likelihood in ("normal", "robust"):
        msy = np.array([fits[likelihood, name]["estimate"] for name in ("I", "II", "III", "IV")])
        np.testing.assert_allclose(msy / msy[0], [1, 1, 0.7, 0.7], rtol=0.01)
        assert fits[likelihood, "II"]["di"] < analysis["noise_di"]
        assert fits[likelihood, "III"]["di"] > 190
    assert sum(figure.section == "four-way" for figure in dashboard_figures(result)) == 5


def test_a_replicate_keeps_the_design_and_scatters_about_its_truth(example):
    problem = engine.prepare(EXAMPLE.data, EXAMPLE.settings)
    rng, errors = np.random.default_rng(1), []
    q = np.where(problem.years < 2012, *(np.median(example.draws[f"q[{s.label}]"]) for s in problem.segments))
    for _ in range(100):
        data, truth = replicate(EXAMPLE.data, problem, example, rng)
        adjusted = np.concatenate([s.index.values for s in engine.prepare(data, problem.settings).segments])
        errors.append(np.log(adjusted / (q * (truth["biomass"][:-1] + truth["biomass"][1:]) / 2)))
    assert data.find("landings") == EXAMPLE.data.find("landings")
    assert np.abs(np.median(errors, axis=0)).max() < 0.15


def test_units_change_no_conclusion_and_a_seed_repeats():
    data = simulate(Scenario(HARVEST_RATE[:20]), np.random.default_rng(1)).data
    scaled = altered(
        altered(data, "landings", lambda _, value: value * 1e3), "index", lambda _, value: value / 1e4
    )
    first, again, other = (engine.fit(one, MODEL).result for one in (data, data, scaled))
    assert first == again
    np.testing.assert_allclose(estimates(other, "b_over_bmsy"), estimates(first, "b_over_bmsy"), rtol=0.02)
    assert other.parameters["msy"].estimate == pytest.approx(1e3 * first.parameters["msy"].estimate, rel=0.03)


def test_production_handles_censored_catch_and_outliers_together():
    years = np.arange(1991, 2026)
    scenario = production.Scenario(
        effort=np.interp(years, [1991, 2003, 2011, 2025], [0.3, 2.4, 2.8, 1.3]),
        reported_share=np.where((years >= 2003) & (years <= 2012), 0.6, 1.0),
    )
    stock = production.simulate(scenario, np.random.default_rng(1))
    planted = {1996: 0.2, 2007: 5.0, 2019: 4.0}
    data = altered(stock.data, "index", lambda year, value: value * planted.get(year, 1))
    settings = {"bounds": [period(2000, 2015, upper=3)], "compare_reported": False, "draws": 1000}
    result = engine.fit(data, {"model": "production", "likelihood": "robust", **settings}).result
    assert result.converged
    assert marked(result) == list(planted)
    assert result.parameters["index_sd[Survey]"].lower < 0.15 < result.parameters["index_sd[Survey]"].upper
    assert at(result, "catch", 2007).lower < stock.catch[2007 - 1991] < at(result, "catch", 2007).upper
