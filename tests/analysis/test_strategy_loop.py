"""The closed loop: its true stocks against independent values, its refits against cold ones, and what it hides."""

from functools import cache

import numpy as np
import pytest

from fullcatch import evaluate_strategies, read
from fullcatch_core._plans import plan_analysis
from fullcatch_core.advice._strategy.loop import Paths
from fullcatch_core.models.production import _closed_loop as production_loop
from fullcatch_core.models.state_space import _loop_fits
from fullcatch_core.models.state_space._simulator import FBAR_AGES, Scenario, simulate
from fullcatch_core.models.state_space._solve import solve
from tests.analysis.conftest import run_of
from tests.shared_data import shared

NAME = "strategy-evaluation"
RULE = {"f": 0.25, "trigger": 100_000}
BOUNDS = [{"from": 2013, "to": 2020, "upper": 2.5}]


@cache
def haddock():
    """Simulated, with a catch of 1.8 times the landings in its last eight years."""
    data = simulate(Scenario(hidden=(2013, 2020)), np.random.default_rng(1)).data
    return run_of(data, model="state-space", fbar_ages=FBAR_AGES, bounds=BOUNDS, compare_reported=False)


@cache
def real(name, **settings):
    return run_of(read(shared(name)).data, model="state-space", compare_reported=False, **settings)


def planned(run, procedure, scenario=None, **options):
    options = {"blim": 70_000, "procedures": [procedure], "scenarios": [scenario or {}]} | options
    return plan_analysis(run.data, run.problem, NAME, options)


def paths_of(run, procedure, scenario=None, **options):
    plan = planned(run, procedure, scenario, **options)
    batches = [plan.run_step(number, run.fit)["paths"] for number in range(len(plan.steps))]
    return Paths.unpacked(batches, plan.options.years + 1)


@pytest.fixture
def refits(monkeypatch):
    """Every fit of a loop, year by year."""
    found, refit = [], _loop_fits.refit
    monkeypatch.setattr(_loop_fits, "refit", lambda *args: found.append(refit(*args)) or found[-1])
    return found


@pytest.mark.parametrize("stock", [haddock, lambda: real("north-sea-cod")], ids=["simulated", "cod"])
def test_perfect_knowledge_and_a_constant_f_end_at_the_equilibrium_simulations_yield_and_ssb(stock):
    run, count = stock(), 400
    curves = {"curves": ["hockey-stick"]}
    equilibrium = run.analyse("reference-points", f_cv=0, replicates=count, highest_f=0.78, **curves)["runs"][
        "fmsy"
    ]
    place = int(np.abs(np.array(equilibrium["f"]) - 0.3).argmin())
    procedure = {"assessment": "perfect", "rule": "constant-f", "f": equilibrium["f"][place]}
    plan = planned(run, procedure, replicates=count, years=120, process_error=False, **curves)
    (row,) = plan.run(run.fit)["rows"]
    assert row["f"] == pytest.approx(equilibrium["f"][place], rel=1e-5)
    for name in ("landings", "ssb"):
        # Both are simulated, with about the same error.
        assert row[f"{name}_error"] < 0.02 * row[name]
        assert abs(row[name] - equilibrium[name]["median"][place]) < 3 * np.sqrt(2) * row[f"{name}_error"]


@pytest.mark.parametrize("assessment", ["reported", "bounds"])
@pytest.mark.parametrize("stock", [haddock, lambda: real("north-sea-cod")], ids=["simulated", "cod"])
def test_warm_refits_agree_with_cold_ones_within_a_thousandth_of_ssb(stock, assessment, refits):
    paths_of(stock(), RULE | {"assessment": assessment}, {"misreporting": "multiple"}, replicates=2, years=20)
    assert len(refits) == 40
    for solution in refits[3::9]:
        cold = solve(solution.model.stock)
        ours, theirs = (one.estimate.evaluate([one.model.log_ssb])[0] for one in (solution, cold))
        assert np.abs(ours - theirs).max() < 1e-3


def test_an_assessment_sees_the_reported_catch_to_last_year_and_only_an_early_survey_of_this_one(refits):
    run = real("north-sea-cod")
    paths = paths_of(run, RULE, {"misreporting": "multiple", "value": 3}, replicates=2, years=6)
    stocks = [solution.model.stock for solution in refits]
    real_data, last = run.problem.arrays, stocks[-1]
    (fleet,), (winter, summer) = last.fleets, last.surveys
    assert [stock.years - real_data.years for stock in stocks[::2]] == [0, 1, 2, 3, 4, 5]
    assert np.isnan(fleet.catch[-1]).all()
    assert np.isnan(summer.index[-1]).all()
    assert (winter.index[-6:] > 0).all()
    assert (summer.index[-6:-1] > 0).all()
    np.testing.assert_array_equal(winter.index[: real_data.years], real_data.surveys[0].index)
    seen = (fleet.catch * fleet.weight).sum(axis=1)[-6:-1]
    assert np.abs(np.log(seen / paths.reported[1, :5])).max() < 0.35 < np.log(3)


def test_a_replicate_is_the_same_in_any_batch_and_meets_the_same_future_under_any_procedure():
    run = haddock()
    plan = planned(run, RULE | {"assessment": "bounds"}, {"misreporting": "estimated"}, replicates=3, years=4)
    together = plan.run_step(0, run.fit)["paths"]
    plan.steps[:] = [{"row": 0, "first": first, "count": count} for first, count in ((2, 1), (0, 2))]
    apart = [plan.run_step(number, run.fit)["paths"] for number in (1, 0)]
    np.testing.assert_allclose(Paths.unpacked(apart, 5).size, Paths.unpacked([together], 5).size, rtol=1e-6)

    same_catch = {"rule": "constant-catch", "catch": 9000, "deduct": False}
    fitted, blind = (
        paths_of(run, same_catch | {"assessment": one}, replicates=3, years=4) for one in ("reported", "none")
    )
    np.testing.assert_array_equal(fitted.size, blind.size)
    assert len(set(blind.size[:, -1])) == 3


def test_each_kind_of_misreporting_removes_what_it_says():
    def under(catch=10_000, **scenario):
        procedure = {"rule": "constant-catch", "catch": catch}
        return paths_of(haddock(), procedure, scenario, replicates=200, years=4, first_quota=catch)

    def ratio(**scenario):
        paths = under(**scenario)
        np.testing.assert_allclose(paths.reported, 10_000, rtol=1e-5)
        return paths.removals / paths.reported

    np.testing.assert_allclose(ratio(), 1, rtol=1e-6)
    np.testing.assert_allclose(ratio(misreporting="multiple", value=1.3), 1.3, rtol=1e-6)
    np.testing.assert_allclose(
        ratio(misreporting="fading", value=1.6, fade_years=3)[0], [1.6, 1.4, 1.2, 1, 1], 1e-6
    )
    closed = under(0, misreporting="tonnage", value=2500)
    np.testing.assert_allclose(closed.removals, 2500, rtol=1e-5)
    assert not closed.landings.any()

    estimated, result = ratio(misreporting="estimated")[:, 0], haddock().result
    by_run = sum(one.estimate for one in result.series["catch"][-5:]) / sum(
        y.reported for y in result.catch_record[-5:]
    )
    assert np.median(estimated) == pytest.approx(by_run, rel=0.03)
    assert estimated.std() > 0.05

    # With the whole of any cut taken anyway, a closure leaves F as it was; a quota that does not bite is kept.
    recent_f = np.mean([one.estimate for one in result.series["fbar"][-3:]])
    assert np.median(under(0, misreporting="quota-bites", value=1).f) == pytest.approx(recent_f, rel=0.05)
    ample = under(1e6, misreporting="quota-bites", value=1)
    np.testing.assert_array_equal(ample.removals, ample.reported)
    assert ample.capped.all()
    np.testing.assert_allclose(ample.f, 2, rtol=1e-6)


def test_honest_data_give_the_target_f_and_what_is_hidden_misleads_the_assessment():
    run, rule = real("north-sea-cod"), {"rule": "constant-f", "f": 0.3}

    def late(procedure, **scenario):
        paths = paths_of(run, rule | procedure, scenario, replicates=5, years=12)
        assert not paths.failed.any()
        return np.median(paths.f[:, 5:]), np.median(paths.error[:, 5:-1])

    f, error = late({})
    assert f == pytest.approx(0.3, rel=0.12)
    assert error == pytest.approx(1, abs=0.08)
    trusting, _ = late({}, misreporting="multiple", value=1.6)
    bounding, _ = late({"assessment": "bounds"}, misreporting="multiple", value=1.6)
    assert trusting > 1.4 * f
    assert bounding < 0.8 * trusting
    assert late({}, survey_drift=0.05)[1] > 1.15 * error
    assert late({}, mortality_rise=0.2)[0] > 1.15 * f


def test_the_short_cut_errs_as_stated():
    procedure = RULE | {"assessment": "shortcut", "error_cv": 0.3, "error_phi": 0.6}
    errors = np.log(paths_of(haddock(), procedure, replicates=500, years=10).error[:, :-1])
    assert errors.std() == pytest.approx(0.3, rel=0.06)
    assert np.corrcoef(errors[:, 1:].ravel(), errors[:, :-1].ravel())[0, 1] == pytest.approx(0.6, abs=0.04)


def test_the_ices_rule_its_limit_on_change_and_its_deduction():
    def under(**procedure):
        scenario = {"misreporting": "multiple", "value": 1.5}
        return paths_of(
            haddock(), {"assessment": "perfect", "f": 0.3} | procedure, scenario, replicates=50, years=10
        )

    trigger = float(np.median(under(rule="constant-f").size))
    stated = under(trigger=trigger, multiplier=1.5)
    np.testing.assert_allclose(stated.f[:, 1:], 0.3 * np.minimum(1, stated.size[:, 1:] / trigger), rtol=1e-5)
    np.testing.assert_allclose(under(rule="constant-f").f[:, 5:], 0.3, rtol=1e-5)
    assert (under(rule="constant-f", deduct=False).f[:, 1:] > 0.45).all()

    limited = under(trigger=trigger, max_change=0.05)
    change = np.abs(limited.reported[:, 1:] / limited.reported[:, :-1] - 1)
    above = limited.size[:, 1:] >= trigger
    assert change[above].max() == pytest.approx(0.05, abs=1e-5)
    assert change[~above].max() > 0.1


def test_the_index_rule_follows_the_survey_as_a_rule_of_ones_own_can():
    def two_over_three(seen):
        return seen.last_advice * seen.index[:, -2:].mean(axis=1) / seen.index[:, -5:-2].mean(axis=1)

    run = haddock()
    options = {"replicates": 20, "years": 6, "blim": 70_000, "scenarios": [{}]}
    options["procedures"] = [{"rule": "index"}, {"name": "Mine", "assessment": "none"}]
    built_in, own = evaluate_strategies(run.data, run.fit, options, rules={"Mine": two_over_three})["rows"]
    assert own["trajectories"] == built_in["trajectories"]

    index = (run.problem.arrays.surveys[0].index * run.problem.arrays.stock_weight[:, :7]).sum(axis=1)
    first, second = own["trajectories"]["landings"]["median"][:2]
    assert second / first == pytest.approx(index[-2:].mean() / index[-5:-2].mean(), rel=1e-4)


def test_a_failed_fit_leaves_the_quota_as_it_was_and_is_counted(monkeypatch):
    run, refit = haddock(), _loop_fits.refit
    years = run.problem.arrays.years
    monkeypatch.setattr(
        _loop_fits, "refit", lambda stock, *more: None if stock.years == years + 2 else refit(stock, *more)
    )
    paths = paths_of(run, RULE, replicates=2, years=4)
    assert paths.failed.tolist() == [[0, 0, 1, 0, 0]] * 2
    np.testing.assert_allclose(paths.reported[:, 3], paths.reported[:, 2], rtol=1e-6)
    assert (np.abs(paths.reported[:, 4] / paths.reported[:, 3] - 1) > 1e-3).all()
    answer = planned(run, RULE, replicates=2, years=4).run(run.fit)
    assert (answer["rows"][0]["fits"], answer["rows"][0]["failed_fits"]) == (8, 2)
    assert any("2 of 8 fits failed" in caution for caution in answer["cautions"])


def test_a_closure_and_the_fishing_after_it_are_assessed():
    run = haddock()
    rules = {"Pause": lambda seen: seen.catch_at(0.2 * (seen.year > 2023))}
    options = {
        "replicates": 2,
        "years": 6,
        "blim": 70_000,
        "scenarios": [{"misreporting": "tonnage", "value": 900}],
    }
    options["procedures"] = [{"name": "Pause", "assessment": "bounds"}]
    (row,) = evaluate_strategies(run.data, run.fit, options, rules=rules)["rows"]
    assert [amount > 0 for amount in row["trajectories"]["landings"]["median"]] == [1, 0, 0, 1, 1, 1, 1]
    assert row["failed_fits"] == 0


@pytest.mark.parametrize(
    ("name", "settings", "assessment"),
    [
        ("north-sea-cod", {"preset": "sam", "scaled_catch_years": (2002, 2003)}, "bounds"),
        ("canadian-mackerel", {"preset": "ccam"}, "bounds"),
        ("north-sea-cod", {"years": (1990, 2014), "censored_ages": (1, 2)}, "suspect"),
        ("formats/wbss-herring", {}, "reported"),
        ("formats/nea-mackerel", {}, "bounds"),
        ("formats/ns-haddock-2012", {}, "reported"),
    ],
)
def test_other_stocks_and_configurations_are_assessed_within_their_own_intervals(
    name, settings, assessment, refits
):
    run = real(name, **settings)
    paths = paths_of(run, {"assessment": assessment, "rule": "constant-f", "f": 0.2}, replicates=2, years=4)
    assert not paths.failed.any()
    past = len(run.problem.frame.years)
    for solution, truth in zip(refits[-2:], paths.size, strict=True):
        log_ssb, sd = (one[past:] for one in solution.log_summary()["ssb"])
        assert len(sd) >= 3
        assert (np.abs(log_ssb - np.log(truth[: len(sd)])) < 3.5 * sd).all()


def test_suspect_years_in_the_loop_find_catch_that_goes_missing():
    data = simulate(Scenario(survey_cv=0.15, year_effect_sd=0.05), np.random.default_rng(1)).data
    run, rule = run_of(data, model="state-space", fbar_ages=FBAR_AGES), {"rule": "constant-f", "f": 0.25}

    def late_f(assessment, **scenario):
        paths = paths_of(run, rule | {"assessment": assessment}, scenario, replicates=3, years=10)
        return np.median(paths.f[:, 7:])

    hidden = {"misreporting": "multiple", "value": 2}
    assert late_f("suspect") == pytest.approx(0.25, rel=0.25)
    assert late_f("suspect", **hidden) < 0.8 * late_f("reported", **hidden)


def test_a_production_stock_with_no_error_settles_where_schaefers_curve_says(albacore):
    procedure = {"assessment": "perfect", "rule": "constant-f", "f": 0.05}
    draws = albacore.fit.draws
    paths = paths_of(albacore, procedure, replicates=draws["r"].size, years=150, process_error=False)
    settled = draws["K"] * (1 - 0.05 / draws["r"])
    assert np.median(paths.size[:, -1]) == pytest.approx(np.median(settled), rel=1e-3)
    assert np.median(paths.landings[:, -1]) == pytest.approx(0.05 * np.median(settled), rel=1e-3)


@pytest.mark.parametrize("name", ["albacore", "appendix"])
def test_the_production_models_quick_fit_is_near_its_sampled_one_warm_or_cold(name, request, monkeypatch):
    run, calls, fit = request.getfixturevalue(name), [], production_loop.fit_quickly
    monkeypatch.setattr(production_loop, "fit_quickly", lambda *args: calls.append(args) or fit(*args))
    paths = paths_of(run, {"assessment": "bounds"}, replicates=2, years=12, blim=None)
    assert not paths.failed.any()

    first, result = fit(*calls[0]).values, run.result
    assert np.exp(first["b_over_k"][-1, 0]) == pytest.approx(result.series["b_over_k"][-1].estimate, rel=0.1)
    assert np.exp(first["r"] + first["K"])[0] / 4 == pytest.approx(result.parameters["msy"].estimate, rel=0.1)
    warm, cold = (fit(calls[-1][0], start).values for start in (calls[-1][1], calls[0][1]))
    np.testing.assert_allclose(warm["b_over_k"] + warm["K"], cold["b_over_k"] + cold["K"], atol=1e-3)


def test_a_production_model_that_doubts_every_year_takes_less_where_catch_goes_missing(albacore):
    def late_multiplier(**scenario):
        """The quota is a constant catch, divided by the multiplier that the assessment finds."""
        procedure = {"assessment": "suspect", "rule": "constant-catch", "catch": 9}
        paths = paths_of(albacore, procedure, scenario, replicates=4, years=10, blim=None, first_quota=9)
        assert not paths.failed.any()
        return 9 / paths.reported[:, 7:][paths.capped[:, 7:] == 0].mean()

    honest, hidden = late_multiplier(), late_multiplier(misreporting="multiple", value=2.3)
    assert 1 <= honest < 1.1
    assert 1.1 * honest < hidden < 2.5
