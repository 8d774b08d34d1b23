"""The diagnostics, against calculations made another way."""

import numpy as np
import pytest
from scipy import stats

from fullcatch_core import engine
from fullcatch_core._plans import plan_analysis
from fullcatch_core.analysis.diagnostics import retrospective
from fullcatch_core.analysis.diagnostics.hindcast import mase
from fullcatch_core.analysis.diagnostics.runs_test import runs_test
from fullcatch_core.contracts._analysis import Context
from fullcatch_core.errors import InputError
from fullcatch_core.models.production.detection import Detector
from fullcatch_core.models.production.least_squares import StateSpace
from fullcatch_core.studies import detection
from fullcatch_core.studies.detection_trials import production_trial
from tests.analysis.conftest import run_of
from tests.models.stocks import altered, at


@pytest.mark.parametrize(
    ("name", "first", "last", "keys"),
    [
        pytest.param("cod", 1971, 2005, ["ssb", "fbar"], marks=pytest.mark.slow),
        ("appendix", 2001, 2010, ["biomass"]),
    ],
)
def test_mohns_rho_equals_what_separate_fits_give(request, name, first, last, keys):
    run, peels = request.getfixturevalue(name), 2
    answer = run.analyse("retrospective", peels=peels)
    separate = {
        year: engine.fit(run.data, run.settings | {"years": [first, year]}).result
        for year in range(last - peels, last)
    }
    for key in keys:
        errors = [
            at(peel, key, year).estimate / at(run.result, key, year).estimate - 1
            for year, peel in separate.items()
        ]
        assert answer["mohn_rho"][key] == pytest.approx(np.mean(errors), abs=1e-9)
    assert [peel["advice"]["year"] for peel in answer["peels"]] == list(range(last + 1, last + 1 - peels, -1))


def test_a_peel_that_did_not_converge_is_named_and_left_out(cod):
    def peel(year, factor, converged):
        points = [{"year": year, "estimate": factor * at(cod.result, "ssb", year).estimate}]
        return {"last_year": year, "converged": converged, "series": {"ssb": points}}

    answer = retrospective.combine(
        Context(cod.data, cod.problem, cod.fit, None), [peel(2004, 1.1, True), peel(2003, 9, False)]
    )
    assert answer["mohn_rho"] == {"ssb": pytest.approx(0.1)}
    assert answer["passed"] is None
    assert "the peel to 2003" in answer["findings"][1]


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        (
            "retrospective",
            {"peels": 6},
            "6 peels would leave under 5 of the run's 10 years. Ask for 5 or fewer",
        ),
        ("leave-one-out", {}, "only one index"),
        ("forecast", {"years": 11}, "out of range"),
        ("forecast", {"catch_options": [{"basis": "f40"}]}, 'no "f40"'),
        ("forecast", {"recruitment_years": [1990, 2005]}, "covers only 2001–2010"),
        ("sensitivity", {"years": [2003, 2005]}, "cuts through a period"),
        (
            "sensitivity",
            {"schemes": [{"name": "Old", "bounds": [{"from": 1900, "to": 1910, "upper": 2}]}]},
            'Scheme "Old"',
        ),
    ],
)
def test_an_impossible_request_is_refused(appendix, name, options, words):
    with pytest.raises(InputError, match=words):
        plan_analysis(appendix.data, appendix.problem, name, options)


def test_mase_by_hand():
    # Errors of log 2 and 0, against naive errors of log 4 and log 2.
    assert mase(observed=[4, 2], predicted=[8, 2], previous=[1, 4]) == pytest.approx(1 / 3)


def test_a_hindcast_never_sees_the_year_that_it_predicts(appendix):
    (point,) = appendix.analyse("hindcast", peels=1)["points"]
    blind = engine.fit(
        altered(appendix.data, "index", lambda year, value: value if year < 2010 else None), appendix.settings
    )
    assert (point["observed"], point["previous"]) == (49.09, 39.73)
    assert point["predicted"] == pytest.approx(
        np.median(blind.draws["q[Survey]"] * blind.draws["biomass"][..., 9]), rel=1e-6
    )


def test_cohorts_are_predicted_better_than_by_no_change(cod):
    answer = cod.analyse("hindcast", peels=2)
    assert answer["passed"]
    errors = [np.log(point["predicted"] / point["observed"]) for point in answer["points"]]
    assert len(errors) == 2 * 13 + 3
    assert np.sqrt(np.mean(np.square(errors))) < 2 * 0.2


def test_the_runs_test_matches_the_textbook_and_the_exact_distribution():
    # 6 above and 6 below in 4 runs: the mean is 7 and the variance 30/11.
    assert runs_test([1] * 3 + [-1] * 3 + [1] * 3 + [-1] * 3)["p_value"] == pytest.approx(
        stats.norm.cdf(-3 / np.sqrt(30 / 11))
    )
    assert runs_test([1, -1] * 10)["p_value"] > 0.99
    assert runs_test([1, -1, 1])["p_value"] is None
    rng = np.random.default_rng(0)
    assert np.mean([runs_test(rng.normal(size=60))["p_value"] < 0.05 for _ in range(4000)]) == pytest.approx(
        0.05, abs=0.015
    )


def test_a_true_model_passes_its_checks(cod):
    assert cod.analyse("predictive")["passed"]
    assert [test["residuals"] for test in cod.analyse("runs-test")["tests"].values()] == [35, 34]
    answer = cod.analyse("self-test", replicates=3)
    assert answer["passed"]
    assert abs(answer["bias"]["ssb"]) < 0.05


@pytest.mark.slow
def test_a_drifting_survey_fails_them_and_is_found_by_leaving_it_out(cod):
    data = cod.data.model_copy(deep=True)
    for point in data.find("index", "Survey").values:
        point.value *= np.exp(max(point.year - 1995, 0) / 8)
    drifting = run_of(data, **cod.settings)
    assert [drifting.analyse(name)["passed"] for name in ("predictive", "runs-test")] == [False, False]
    assert "without Survey, SSB changes by -" in drifting.analyse("leave-one-out")["findings"][0]


def test_tilting_a_prior_gives_what_refitting_with_it_gives(appendix):
    shift = next(
        one
        for one in appendix.analyse("prior-sensitivity")["shifts"]
        if (one["prior"], one["quantity"]) == ("r", "msy")
    )
    higher = {"r": {"distribution": "lognormal", "median": np.exp(-1.4 + 0.5), "sd": 0.5}}
    refit = engine.fit(appendix.data, appendix.settings | {"priors": higher}).result
    assert 1 + shift["up"] == pytest.approx(
        refit.parameters["msy"].estimate / appendix.result.parameters["msy"].estimate, rel=0.07
    )
    assert shift["down"] < -0.15


def test_the_production_test_stands_on_the_same_model_with_exact_slopes(albacore):
    detector = Detector.of(StateSpace.of(albacore.problem))
    position, model = detector.best.position, detector.model
    assert np.exp(position[:2]) == pytest.approx(
        [albacore.result.parameters[key].estimate for key in "rK"], rel=0.15
    )
    numeric = [
        (model.residuals(position + h) - model.residuals(position - h)) / 2e-6
        for h in 1e-6 * np.eye(len(position))
    ]
    assert model.jacobian(position) == pytest.approx(np.transpose(numeric), abs=1e-5)


def test_the_production_test_keeps_its_level_and_states_its_power(albacore):
    case = detection.PRODUCTION.cases[0] | {"simulations": 19}
    p_values = [production_trial(case, np.random.default_rng(seed))["p_value"] for seed in range(20)]
    assert sum(p <= 0.05 for p in p_values) <= stats.binom.ppf(0.995, 20, 0.05)
    assert np.mean(p_values) == pytest.approx(0.525, abs=3 * 0.29 / np.sqrt(20))

    answer = albacore.analyse("detection", simulations=39)
    assert f"the test noticed in {answer['power']['share']:.0%}" in answer["findings"][-1]
    assert answer["power"]["share"] > 0.05
