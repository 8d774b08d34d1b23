"""A suspect catch, from settings to findings, exports and advice. `docs/suspect-years.md` has the full studies."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from fullcatch_core import engine
from fullcatch_core.contracts._weighing import Chance, RivalChance, SuspectPeriod, Weighing, YearChance
from fullcatch_core.errors import InputError
from fullcatch_core.models.state_space._projection import history
from fullcatch_core.studies import _suspect_years as studies
from fullcatch_core.studies._suspect_stocks import FBAR_AGES, TRUTHS, YEARS, simulate
from fullcatch_core.studies.running import report, trials
from fullcatch_core.summaries._suspect_result import finding
from fullcatch_frontend.exports.report import study_html
from fullcatch_frontend.exports.tables import result_tables
from fullcatch_frontend.figures.dashboard import dashboard_figures
from tests.models.stocks import period

SETTINGS = {"model": "state-space", "catch": "suspect", "fbar_ages": FBAR_AGES, "draws": 100, "seed": 1}
ALONE = SETTINGS | {"compare_reported": False}


@cache
def simulated(truth):
    return simulate(TRUTHS[truth], np.random.default_rng(1))


@cache
def fitted(truth):
    return engine.fit(simulated(truth).data, SETTINGS)


def estimates(result, key):
    return np.array([point.estimate for point in result.series[key]])


def test_hidden_years_are_found_and_their_tonnes_counted():
    stock, result = simulated("period"), fitted("period").result
    chances, hidden = estimates(result, "p_under_reported"), stock.multiplier > 1
    assert result.converged
    assert chances[hidden].mean() > 0.8
    assert chances[~hidden].mean() < 0.15
    assert not chances[:5].any()
    found = result.weighing.periods[0]
    inside = (found.first <= YEARS) & (found.last >= YEARS)
    assert found.missing[1] < (stock.catch * (1 - 1 / stock.multiplier))[inside].sum() < found.missing[2]
    assert result.findings[0].startswith("Catch was probably under-reported in")
    errors = [np.log(estimates(one, "ssb") / stock.ssb) for one in (result, result.baseline)]
    assert np.linalg.norm(errors[0]) < 0.6 * np.linalg.norm(errors[1])


def test_a_rise_in_m_is_not_blamed_on_the_fleet_and_is_carried_into_forecasts():
    fit = fitted("mortality")
    result = fit.result
    assert result.parameters["p_mortality_change"].estimate > 0.8
    assert result.parameters["p_any_under_reported"].estimate < 0.5
    assert "probably" not in result.findings[0]
    m = history(engine.prepare(simulated("mortality").data, SETTINGS), fit).m
    assert m[:, 0].mean() == pytest.approx(0.2)
    assert np.quantile(m[:, -1], 0.01) < 0.4 < np.quantile(m[:, -1], 0.99)


def test_advice_carries_the_risk_of_hidden_catch_where_recent_years_were_probably_honest():
    data, fit = simulated("period").data, fitted("period")
    assert (estimates(fit.result, "catch_multiplier")[-3:] == 1).all()
    ssb = estimates(fit.result, "ssb")[-1]
    options = {"points": {"blim": 0.8 * ssb, "msy_btrigger": ssb, "fmsy": 0.4}, "years": 1}
    answer = engine.plan_analysis(data, engine.prepare(data, SETTINGS), "forecast", options).run(fit)
    advised = answer["scenarios"]["advice"]["outcome"]
    assert advised["quota"]["catch"] == pytest.approx(advised["catch"])
    assert advised["quota"]["risk_if_it_goes_on"] > advised["risk"]
    assert "Nothing is deducted" in " ".join(answer["findings"])


def test_no_table_or_figure_has_a_chance_without_its_prior_and_rivals():
    result = fitted("period").result
    tables = result_tables(result)
    assert not [cell for cell in tables["summary"][0] if cell.startswith("p_")]
    assert not [row for row in tables["parameters"] if row[0].startswith("p_")]
    assert [row[2] for row in tables["chances"] if row[0].startswith("Rival")] == [0.3, 0.3, 0.05]
    catch, strip, *_ = dashboard_figures(result)
    assert (catch.key, strip.key) == ("catch", "p_under_reported")
    for text in (strip.csv, json.dumps(strip.plot), result.quantities[strip.key].label, result.findings[0]):
        assert "a change in M" in text
        assert "0.15" in text


def test_the_same_seed_gives_the_same_numbers():
    assert engine.fit(simulated("period").data, SETTINGS).result == fitted("period").result


def test_a_chance_of_1_is_censoring_and_0_is_trust():
    data, bounds = simulated("period").data, period(2000, 2007, 1, 2.5)
    for chance, same in ((1, {"catch": "censored", "bounds": [bounds]}), (0, {"catch": "reported"})):
        ours = engine.fit(data, ALONE | {"bounds": [bounds | {"chance": chance}]}).result
        assert estimates(ours, "ssb") == pytest.approx(
            estimates(engine.fit(data, ALONE | same).result, "ssb")
        )
        assert ("assumed, not found" in ours.findings[0]) == bool(chance)


def test_sensitivity_sweeps_the_prior_chance_and_keeps_the_catch_suspect():
    options = {"sensitivity": {"uppers": [1, 2.5], "chances": [0.03, 0.6]}}
    settings = ALONE | {"years": [2001, 2020], "analyses": ["sensitivity"], "analysis_options": options}
    result = engine.fit(simulated("honest").data, settings).result
    answer = result.analyses["sensitivity"]
    trusted, doubted = (point["values"]["total_catch"]["estimate"] for point in answer["points"])
    assert doubted == pytest.approx(trusted, rel=0.03)
    low, high = (point["chances"]["Under-reporting in any year"] for point in answer["chance_points"])
    assert low["prior"] < result.weighing.any_year.prior < high["prior"]
    assert low["posterior"] < high["posterior"]
    assert any("from 0.03 to 0.6" in one and "Rivals: a change in M" in one for one in answer["findings"])


def test_a_preset_gets_the_errors_that_keep_noise_from_passing_for_hidden_catch():
    data = simulated("honest").data
    problem = engine.prepare(data, ALONE | {"preset": "sam"})
    assert (problem.settings.weak_priors, problem.settings.indices["Survey"].year_effects) == (True, True)
    assert not problem.warnings
    [warning] = engine.prepare(data, ALONE | {"indices": {"Survey": {"year_effects": False}}}).warnings
    assert "without year effects in Survey" in warning


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"years": [2016, 2020]}, "trusts the first 5 years, and the fit has only 5"),
        ({"preset": "ccam"}, "cannot give a year a chance of being honest"),
        ({"bounds": [period(2000, 2007, 1, 2, chance=1.2)]}, "chance: 1.2 is out of range"),
    ],
)
def test_what_cannot_be_weighed_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        engine.prepare(simulated("honest").data, SETTINGS | changes)


@pytest.mark.parametrize(
    ("chance", "of_m", "instead", "opening", "more"),
    [
        (
            0.8,
            0.2,
            0,
            "Catch was probably under-reported in 2001 (chance 0.80, from 0.15 before",
            "by about 400 t.",
        ),
        (0.8, 0.5, 0.6, "Catch was probably", "cannot tell hidden catch from a change in M"),
        (0.8, 0.95, 0, "Catch may have been", "The data show a change in M."),
        (0.55, 0.2, 0, "Catch may have been", "by about 400 t if so."),
    ],
)
def test_the_finding_accuses_only_as_far_as_the_rivals_allow(chance, of_m, instead, opening, more):
    chances = {"prior": 0.15, "posterior": chance}
    sizes = {"multiplier": (1.5, 1.2, 2), "missing": (400, 160, 800), "bounds": (1, 2.5)}
    rival = RivalChance(
        key="mortality_change", label="a change in M", prior=0.3, posterior=of_m, instead=instead
    )
    weighing = Weighing(
        any_year=Chance(**chances),
        years=[YearChance(year=2001, **chances)],
        periods=[SuspectPeriod(first=2001, last=2001, **chances, **sizes)],
        rivals=[rival],
    )
    text = finding(weighing, "t")
    assert text.startswith(opening)
    assert more in text
    assert text.endswith(f"Rivals: a change in M (chance {of_m:.2f}, from 0.30).")


def run(spec, replicates, cases=None):
    spec = replace(spec, cases=cases or spec.cases)
    made = report(spec, replicates, 2, [trial.run() for trial in trials(spec, replicates, 2)])
    assert study_html(json.loads(json.dumps(made, allow_nan=False))).count(b"data-figure>") == 1
    return made


def test_a_small_study_clears_the_honest_and_finds_the_hidden():
    found = run(studies.STUDY, 4, [{"key": key} for key in ("honest", "period", "cut")])["cases"]
    assert found["honest"]["sure"] == found["cut"]["sure"] == 0
    assert found["period"]["hidden"] > 0.8 > 0.15 > found["period"]["others"]
    errors = [found["period"][method]["rmse_ssb"] for method in ("suspect", "random walk", "reported")]
    assert errors == sorted(errors)


def test_on_stocks_from_the_prior_low_and_high_chances_are_true():
    lowest, *_, highest = run(studies.CALIBRATION, 14)["fifths"]
    assert (lowest["range"], highest["range"]) == ("0–0.2", "0.8–1")
    for fifth in (lowest, highest):
        assert abs(fifth["share"] - fifth["chance"]) < 0.1 + 2 * fifth["error"]


def test_the_weighing_agrees_with_a_short_run_of_the_exact_sampler():
    """Each has a Monte Carlo error of up to about 0.04 in a chance."""
    assert run(studies.EXACT, 1, [{"key": "prior", "steps": 4000}])["gaps"][0] < 0.15
