"""From the files and named settings to the stored fits of SAM and CCAM."""

import json
import subprocess
import sys

import numpy as np
import pytest
from scipy.special import ndtri

from fullcatch_core import engine
from fullcatch_frontend.figures.dashboard import dashboard_figures
from tests.models.state_space.arrays import CCAM_CASES, SAM_CASES, stock, stored
from tests.shared_data import shared


def named_settings(case):
    """A reference's settings as ours. Those that are the preset's own are left to it."""
    given = stored(case, "settings")
    settings = {"model": "state-space", "fbar_ages": given["fbar_ages"], "compare_reported": False}
    if case in CCAM_CASES:
        settings["preset"] = "ccam"
        if bounds := given.get("catch_bounds"):
            settings["natural_mortality"] = [{"from": 1968, "to": 2018, "value": given["natural_mortality"]}]
            settings["bounds"] = [
                {"from": year, "to": year, "lower": lower, "upper": upper, "absolute": True}
                for year, lower, upper in zip(*bounds.values(), strict=True)
            ]
        return settings
    settings["preset"] = "sam"
    if case not in ("north-sea-cod-default", "nea-mackerel"):
        keys = (
            "recruitment",
            "n_sd_groups",
            "f_state_groups",
            "f_sd_groups",
            "f_correlation",
            "scaled_catch_years",
        )
        settings |= {key: given[key] for key in keys}
        for key in ("sd_groups", "distance_groups", "catchability_groups"):
            settings[key] = {fleet["name"]: fleet[key] for fleet in given["fleets"] if key in fleet}
    return settings


@pytest.mark.parametrize("case", SAM_CASES + CCAM_CASES)
def test_each_reference_from_its_files(case):
    data, theirs = stock(stored(case, "settings")["data"]), stored(case, "fit")
    result = engine.fit(data, named_settings(case)).result
    assert result.converged
    assert result.negative_log_likelihood == pytest.approx(theirs["nll"], abs=1e-5)
    assert result.details["aic"] == pytest.approx(2 * (theirs["nll"] + theirs["n_parameters"]), abs=1e-4)
    assert (result.details["states"], result.details["observations"]) == (
        theirs["n_states"],
        theirs["n_observations"],
    )
    for ours, name in (("ssb",) * 2, ("fbar",) * 2, ("recruitment",) * 2, ("predicted_catch", "catch")):
        points, expected = result.series[ours], theirs[name]
        assert [p.year for p in points] == expected["year"]
        assert [p.estimate for p in points] == pytest.approx(expected["estimate"], rel=2e-4)
        sds = [np.log(p.upper / p.lower) / (2 * ndtri(0.975)) for p in points]
        assert sds == pytest.approx(np.log(np.divide(expected["high"], expected["low"])) / 4, rel=5e-3)
    assert engine.prepare(data, result.settings).settings.model_dump(mode="json") == result.settings


def test_scaled_years_have_sams_multipliers_and_may_be_named_by_bounds():
    case = "north-sea-cod-scaled"
    settings = named_settings(case) | {"scaled_catch_years": [], "catch": "scaled"}
    result = engine.fit(
        stock("north-sea-cod"), settings | {"bounds": [{"from": 1993, "to": 2005, "upper": 2}]}
    ).result
    found = {point.year: point for point in result.series["catch_multiplier"]}
    theirs = [one for one in stored(case, "fit")["parameters"] if one["name"] == "log_catch_scale"]
    for year, one in enumerate(theirs, 1993):
        assert np.log(found[year].estimate) == pytest.approx(one["estimate"], abs=1e-4)
        assert np.log(found[year].upper / found[year].estimate) == pytest.approx(1.96 * one["se"], rel=5e-3)
    assert found[1992].lower == found[1992].upper == pytest.approx(1)


def test_the_command_gives_sams_retrospective_and_residuals_without_jax(tmp_path):
    case, path = "north-sea-cod-default", tmp_path / "settings.json"
    path.write_text(json.dumps(named_settings(case) | {"analyses": ["retrospective", "residuals"]}))
    script = "import sys; sys.modules['jax'] = None; from fullcatch.cli import main; main()"
    command = [
        sys.executable,
        "-c",
        script,
        "fit",
        str(shared("north-sea-cod")),
        "--settings",
        str(path),
        "--json",
    ]
    answers, theirs = (
        json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["analyses"],
        stored(case, "fit"),
    )
    assert answers["retrospective"]["mohn_rho"] == pytest.approx(
        theirs["retrospective"]["mohn_rho"], abs=1e-4
    )
    survey = [one["value"] for one in answers["residuals"]["one_step"]["IBTS_Q3_gam"]]
    assert survey == pytest.approx(
        np.ravel(theirs["one_step_residuals"]["IBTS_Q3_gam"]["by_year_then_age"]), abs=0.002
    )
    for cells in answers["residuals"]["process"].values():
        assert np.std([one["value"] for one in cells]) == pytest.approx(1, abs=0.15)


def test_a_peel_as_in_sam_shortens_a_survey_that_ended_long_ago():
    problem = engine.prepare(
        stock("formats/blue-whiting"), {"model": "state-space", "preset": "sam", "years": [1981, 2007]}
    )
    last = {one.name: problem.years[(one.index > 0).any(axis=1)][-1] for one in problem.arrays.surveys}
    assert last == {"Norw Spawning Stock Surv": 2000, "IESNS": 2008, "IBWSS": 2008}
    assert problem.frame.years[-1] == 2007


def test_ccams_catch_keeps_to_its_bounds_and_the_jitter_finds_its_better_maximum():
    settings = named_settings("canadian-mackerel") | {
        "analyses": ["jitter"],
        "analysis_options": {"jitter": {"starts": 8}},
    }
    result = engine.fit(stock("canadian-mackerel"), settings).result
    for point, year in zip(result.series["catch"], result.catch_record, strict=True):
        assert year.lower <= point.lower <= point.estimate <= point.upper <= year.upper
    jitter, theirs = result.analyses["jitter"], stored("canadian-mackerel", "fit")
    assert jitter["passed"] is False
    assert jitter["refits"][0]["gain"] == pytest.approx(
        theirs["nll"] - theirs["other_optimum"]["nll"], abs=1e-3
    )


STOCKS = [
    *("north-sea-cod", "north-sea-cod-taf", "canadian-mackerel", "gulf-cod", "iceland-herring"),
    *("formats/asap3", "formats/blue-whiting", "formats/nea-mackerel", "formats/ns-haddock-2012"),
    *("formats/stock-synthesis", "formats/wbss-herring"),
]


@pytest.mark.parametrize("folder", STOCKS)
def test_every_real_stock_converges_on_defaults(folder):
    data = stock(folder)
    assert engine.default_model(data) == "state-space"
    result = engine.fit(data, {"model": "state-space", "draws": 100}).result
    assert result.converged
    assert not [
        warning for warning in result.warnings if "collapsed" in warning or "not determine" in warning
    ]
    assert engine.prepare(data, result.settings).settings.model_dump(mode="json") == result.settings


def test_a_run_warns_where_its_fish_keep_going_missing():
    """Gulf cod's M has risen far above the 0.2 that its data leave the model to assume."""

    def warnings(folder):
        result = engine.fit(stock(folder), {"model": "state-space", "draws": 100}).result
        return [one for one in result.warnings if "as if M were" in one]

    (warning,) = warnings("gulf-cod")
    assert warning.startswith("In 2008–2017 the fit lost more fish")
    assert not warnings("north-sea-cod")


def test_ages_that_the_first_year_never_shows_get_a_prior_only_where_sam_would_fail():
    result = engine.fit(stock("formats/ns-haddock-2012"), {"model": "state-space", "preset": "sam"}).result
    assert result.converged
    assert any(
        "age 11–15 in 1963" in warning and "not the preset's own model" in warning
        for warning in result.warnings
    )


@pytest.mark.parametrize("preset", [None, "sam"])
def test_a_forecast_starts_from_the_year_that_only_a_survey_has_seen(preset):
    options = {"forecast": {"noise": False, "years": 1}}
    settings = {
        "model": "state-space",
        "preset": preset,
        "analyses": ["forecast"],
        "analysis_options": options,
    }
    fit = engine.fit(stock("north-sea-cod"), settings | {"years": [1963, 2015]})
    assert fit.result.settings["years"] == [1963, 2014]
    table, last = fit.result.analyses["forecast"]["scenarios"], fit.result.series["ssb"][-1]
    assert (table["first_year"]["year"], table["year"]) == (last.year, 2016)
    assert table["first_year"]["ssb"] == pytest.approx(last.estimate)
    figures = {figure.key for figure in dashboard_figures(fit.result)}
    assert figures >= {"selectivity", "predicted_catch", "numbers", "q-2"}
