"""Small versions of the studies. `docs/evidence.md` has the full ones, whose margins these tests cannot resolve."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from fullcatch_core.studies import bousquet, calibration, chen, cook, hammond_trenkel, hidden_recent
from fullcatch_core.studies.hammond_trenkel_trials import draw_stock
from fullcatch_core.studies.measures import holds
from fullcatch_core.studies.running import report, trials
from fullcatch_frontend.exports.report import study_html
from tests.shared_data import reference


def run(spec, replicates, cases=None):
    """The report, which must be JSON and draw, and the trials' outputs."""
    spec = replace(spec, cases=cases or spec.cases)
    outputs = [json.loads(json.dumps(trial.run(), allow_nan=False)) for trial in trials(spec, replicates, 1)]
    made = json.loads(json.dumps(report(spec, replicates, 1, outputs), allow_nan=False))
    assert study_html(made).count(b"data-figure>") == len(made["plots"]) > 0
    return made, outputs


def test_hammond_trenkel_stocks_follow_the_papers_design():
    rng = np.random.default_rng(0)
    stocks, drawn = zip(*(draw_stock(hammond_trenkel.STUDY.cases[1], rng) for _ in range(300)), strict=True)
    for values, law in (
        ([one["r"] for one in drawn], stats.lognorm(3**-0.5, scale=np.exp(-2.8))),
        ([one["index_sd"] ** -2 for one in drawn], stats.gamma(25, scale=1 / 2)),
        ([one["hyperstability"] for one in drawn], stats.uniform(0.7, 0.6)),
        ([one.data.by_year("effort", [2006])[0] for one in stocks], stats.uniform(0.2, 1)),
    ):
        assert stats.kstest(values, law.cdf).pvalue > 0.001
    landed = np.array([one.data.by_year("landings", one.years) / one.catch for one in stocks])
    assert (landed.min(), landed.mean(), landed.max()) == pytest.approx((0.4, 0.7, 1), abs=0.03)


def test_hammond_trenkel_risks_are_the_independent_ones():
    """Twelve stocks are too few to compare closely with other stocks' risks, so their own are computed again."""
    study = replace(hammond_trenkel.STUDY, trial="tests.analysis.importance_sampling:checked_trial")
    made, outputs = run(study, 12, study.cases[:1])
    for method, risks in made["risks"]["scenario_1"].items():
        again = np.mean([one[method]["independent"] for one in outputs], axis=0)
        # About four Monte Carlo errors. The squared loss in MSY rests on its posterior's long tail.
        assert (np.abs(np.divide(risks, again) - 1) < [0.05, 0.05, 0.2, 0.08]).all(), (method, risks, again)

    expected = reference("hammond_trenkel_study")
    assert {key: {m: list(v) for m, v in one.items()} for key, one in hammond_trenkel.PAPER.items()} == {
        key: expected[key]["paper"] for key in ("scenario_1", "scenario_2")
    }
    # The independent risks of MSY have standard errors up to 15% at 200 stocks, and those of X up to 7%.
    reach = 4 * np.array([0.07, 0.07, 0.15, 0.15]) * np.sqrt(200 / 12)
    for method, risks in expected["scenario_1"]["independent"].items():
        assert (np.abs(np.log(np.divide(made["risks"]["scenario_1"][method], risks))) < reach).all()


def test_bousquets_measures_are_equations_16_and_17():
    """Every estimate is 10% too high in the second period, where the truth is 2; elsewhere it is right, and 1."""
    sums = {"squared": {"C": [0, 8 * 0.2**2, 0]}, "relative": {"C": [0, 8 * 0.1, 0]}}
    rmse, bias = bousquet._accuracy(
        [{"truth_squared": {"C": [14, 8 * 4, 13]}, "ADAPT": sums}] * 3, "ADAPT", "C"
    )
    assert rmse == pytest.approx([0, 0.1, 0, np.sqrt(0.32 / 59)])
    assert bias == pytest.approx([0, 0.1, 0, 0.8 / 35])


def test_bousquet_censoring_recovers_the_hidden_catch():
    cases = [case for case in bousquet.STUDY.cases if (case["survey_cv"], case["catch_cv"]) == (0.4, 0.072)]
    made, outputs = run(bousquet.STUDY, 4, [cases[0], cases[-1]])
    bias = made["accuracy"][0]["bias"]["C"]
    # The mean of 1/U(1, 2) is log 2.
    assert bias["ADAPT"][1] == pytest.approx(np.log(2) - 1, abs=0.08)
    assert abs(bias["CS2, 2"][1]) < 0.12
    assert made["shares"]["C"]["0.4"] < 1
    assert np.mean([one["z"] for one in outputs[4:]]) > 1.645


@pytest.mark.slow
def test_chen_outliers_and_biased_catch_move_the_posterior():
    made, _ = run(chen.STUDY, 1)
    assert made["di"]["normal"]["III"]["MSY"] > 2 * made["di"]["normal"]["II"]["MSY"]
    assert made["error"]["normal"]["IV"]["MSY"] < made["error"]["normal"]["I"]["MSY"]
    assert sum(made["cindex"]["robust"]["outliers"].values()) < sum(
        made["cindex"]["normal"]["outliers"].values()
    )


@pytest.mark.slow
def test_cook_intervals_cover_the_truth_and_more_surveys_narrow_them():
    """The years of one stock err together, so five stocks catch only a gross fault. The full study misses 1 in 25."""
    made, outputs = run(cook.STUDY, 5)
    one, three = made["recovery"].values()
    for key in ("fbar", "ssb_over_mean"):
        ranks = [output["three surveys"][key]["rank"] for output in outputs]
        assert holds(ranks, 0.95).mean() > 0.85
        assert 0.25 < holds(ranks, 0.5).mean() < 0.75
        assert three[key]["sd"] < one[key]["sd"]
    assert three["missing_catch"]["clear"] >= 0.8
    assert three["missing_catch"]["hidden_flagged"] > 0.5
    assert three["missing_catch"]["honest_flagged"] < 0.15


@pytest.mark.slow
def test_calibration_sees_the_truth_inside_sound_bounds_and_outside_tight_ones():
    made, outputs = run(calibration.STUDY, 1)
    sound = [rank for output in outputs[:5] for rank in output["ranks"].values()]
    assert holds(sound, 0.95).mean() > 0.7
    for tight in outputs[-2:]:
        assert tight["ranks"]["Total bounded catch"] > 0.975
    assert outputs[6]["vague"]
    assert set(made["coverage"]) == {case["key"] for case in calibration.STUDY.cases}


def test_calibration_names_an_interval_that_is_too_narrow():
    rng = np.random.default_rng(0)
    ranks = stats.norm.cdf(rng.normal(size=(400, 2)) * [1, 2])
    outputs = [
        {"converged": True, "pressed": False, "vague": None, "ranks": {"Right": a, "Narrow": b}}
        for a, b in ranks
    ]
    outcome = calibration.summarise([(calibration.STUDY.cases[0], outputs)])
    assert "“Narrow”" in outcome.findings[0]
    assert "“Right”" not in outcome.findings[0]
    share, error = outcome.numbers["coverage"]["production_effort"]["Narrow"]["0.95"]
    assert share == pytest.approx(2 * stats.norm.cdf(1.96 / 2) - 1, abs=3 * error)


def test_hidden_recent_catch_misleads_the_advice_less_when_censored():
    means = run(hidden_recent.STUDY, 4, hidden_recent.STUDY.cases[:1])[0]["means"]["hidden"]
    assert abs(means["censored"]["removals"]) < abs(means["reported"]["removals"])
