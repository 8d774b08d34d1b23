"""Whole survey-only fits: against the reference, against simulated truth, and overlaid."""

import csv
import io

import numpy as np
import pytest

from fullcatch_core import engine
from fullcatch_core.contracts._result import Estimate
from fullcatch_core.errors import InputError
from fullcatch_core.models.survey_only.examples import hidden_catch_scenario
from fullcatch_core.models.survey_only.findings import on_conflicts
from fullcatch_core.models.survey_only.simulator import replicate, simulate
from fullcatch_frontend.figures.comparison import comparison_figures
from fullcatch_frontend.figures.dashboard import dashboard_figures
from tests.models.stocks import at, estimates, real
from tests.shared_data import reference

MODEL = {"model": "survey-only"}
FIXED = {"lorenzen_alpha": 3.69, "lorenzen_beta": -0.305, "l50": 33}


@pytest.fixture(scope="module")
def cod():
    settings = {"years": [1983, 2014], "minimum_landing_size": 35, "calibration": [1983, 1992]}
    return engine.fit(real("north-sea-cod"), MODEL | settings)


@pytest.fixture(scope="module")
def whiting():
    return engine.fit(real("formats/ns-whiting-surba"), MODEL).result


def test_north_sea_cod_matches_the_reference(cod):
    result, expected = cod.result, reference("north_sea_cod_survey_only")
    assert result.converged, result.warnings
    pairs = [(result.parameters[key], expected[key]) for key in ("l50", "lorenzen_alpha", "lorenzen_beta")]
    pairs += [(at(result, key, int(y)), ends) for key in ("fbar", "ssb") for y, ends in expected[key].items()]
    for found, (lower, median, upper) in pairs:
        assert found.estimate == pytest.approx(median, rel=0.05)
        assert found.upper - found.lower == pytest.approx(upper - lower, rel=0.1)
    log_q = np.log(result.parameters["q[IBTS_Q3_gam]"].estimate)
    assert log_q == pytest.approx(expected["log_q_second_survey"][1], abs=0.03)


def test_the_last_years_state_gives_that_years_series(cod):
    draws, data = cod.draws, real("north-sea-cod")
    kg, mature = (
        data.find(kind).by_year_and_age([2014], range(1, 6))[0] for kind in ("stock_weight", "maturity")
    )
    assert cod.result.details["ages"] == [1, 2, 3, 4, 5]
    np.testing.assert_allclose(draws["numbers_last"] @ (kg * mature), draws["ssb"][..., -1])
    np.testing.assert_allclose(draws["f_last"][..., 1:4].mean(axis=-1), draws["fbar"][..., -1])
    np.testing.assert_allclose(draws["missing_catch"][..., :10].sum(axis=-1), 0, atol=1e-6)


def test_an_estimate_far_from_its_prior_is_warned_of(cod):
    problem, result = engine.prepare(real("north-sea-cod"), cod.result.settings), cod.result
    assert on_conflicts(problem, result.parameters, result.quantities) == []
    strained = result.parameters | {"lorenzen_alpha": Estimate(estimate=1.75, lower=1.2, upper=2.3)}
    assert "Lorenzen's α (1.75, against" in on_conflicts(problem, strained, result.quantities)[0]


def test_the_dashboard_has_the_papers_figures(cod):
    keys = {figure.key for figure in dashboard_figures(cod.result)}
    assert keys >= {"fbar", "ssb", "recruitment", "catch", "missing_catch", "index-2-fitted"}
    assert keys >= {"survey-selectivity-2", "fleet-selectivity", "natural-mortality", "catch-share-age-5"}
    assert {one.parameter for one in cod.result.densities} >= {"q[IBTS_Q3_gam]", "a50[IBTS_Q1_gam]", "l50"}


def test_whiting_converges_with_no_catch_and_no_settings(whiting):
    assert whiting.converged, whiting.warnings
    assert whiting.quantities["catch"].relative
    assert "missing_catch" not in whiting.series
    assert any(warning.startswith("With a minimum landing size of") for warning in whiting.warnings)
    assert "catch" in {figure.key for figure in dashboard_figures(whiting)}


@pytest.fixture(scope="module")
def gappy():
    """A simulated stock with two cohorts that no survey saw, fitted with M and L50 fixed at the truth."""
    stock = simulate(hidden_catch_scenario(), np.random.default_rng(2))
    for series in stock.data.of_kind("index"):
        series.values = [point for point in series.values if point.year - point.age not in (2005, 2024)]
    priors = {key: {"distribution": "fixed", "value": value} for key, value in FIXED.items()}
    return engine.fit(stock.data, MODEL | {"priors": priors, "draws": 1000, "analyses": ["precision"]}).result


def test_unseen_cohorts_and_fixed_priors(gappy):
    assert gappy.converged
    assert {key: gappy.parameters[key].upper for key in FIXED} == pytest.approx(FIXED)
    assert any("No survey saw the fish born in 2005 and 2024" in warning for warning in gappy.warnings)
    assert any("of SSB is of year classes that no survey saw" in warning for warning in gappy.warnings)
    earlier, last = np.log(estimates(gappy, "recruitment")[:-1]), at(gappy, "recruitment", 2025)
    assert np.log(last.estimate) == pytest.approx(earlier.mean(), abs=0.1)
    assert np.log(last.upper / last.lower) == pytest.approx(2 * 1.96 * earlier.std(), rel=0.15)


def test_a_second_survey_adds_precision(gappy):
    analysis = gappy.analyses["precision"]
    assert analysis["converged"]
    ratios = {point["year"]: point["ratio"] for point in analysis["series"]["recruitment"]}
    assert np.mean([ratios[year] for year in range(2001, 2026)]) < 0.97
    assert sum(figure.section == "precision" for figure in dashboard_figures(gappy)) == 2


def test_a_replicate_keeps_the_design_and_scatters_as_the_fit_says(cod):
    data = real("north-sea-cod")
    problem, rng = engine.prepare(data, cod.result.settings), np.random.default_rng(1)
    replicates = [replicate(data, problem, cod, rng) for _ in range(20)]
    copy, truth = replicates[0]
    assert {key: len(values) for key, values in truth.items()} == {
        k: len(v) for k, v in cod.result.series.items()
    }
    assert [(s.name, s.years, s.ages) for s in copy.series] == [
        (s.name, s.years, s.ages) for s in data.series
    ]
    points = cod.result.indices[1].points
    inside = [
        point.lower < value < point.upper
        for copy, _ in replicates
        for point, value in zip(
            points, [p.value for p in copy.find("index", "IBTS_Q3_gam").values], strict=True
        )
    ]
    assert np.mean(inside) == pytest.approx(0.95, abs=0.02)


def test_relative_series_are_overlaid_as_multiples_of_their_mean_over_the_period(cod, whiting):
    runs = [("cod", cod.result), ("whiting", whiting)]
    figures = {figure.key: figure for figure in comparison_figures(runs, (1995, 2000))}
    for key in ("ssb", "catch"):
        rows = [
            row for row in csv.DictReader(io.StringIO(figures[key].csv)) if 1995 <= int(row["year"]) <= 2000
        ]
        for name, _ in runs:
            assert np.mean([float(row["estimate"]) for row in rows if row["run"] == name]) == pytest.approx(1)
        assert "1995–2000" in figures[key].caption
    assert figures["fbar"].plot["data"][1]["y"] == pytest.approx(estimates(cod.result, "fbar"))
    assert "1990–2012" in comparison_figures(runs)[0].caption
    with pytest.raises(InputError, match=r"outside the years that the runs share \(1990–2012\)"):
        comparison_figures(runs, (1985, 2000))
