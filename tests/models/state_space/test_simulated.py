"""The state-space model on simulated stocks, whose truth is known."""

from functools import cache

import numpy as np
import pytest

from fullcatch_core import engine
from fullcatch_core._analyses import analyses_for
from fullcatch_core.data.series import StockData, age_series, yearly_series
from fullcatch_core.errors import InputError
from fullcatch_core.models.cohort import simulator as exact
from fullcatch_core.models.state_space._simulator import FBAR_AGES, Scenario, simulate

HIDDEN = (2001, 2008)
BOUNDS = [{"from": HIDDEN[0], "to": HIDDEN[1], "upper": 2.5}]
AGES = list(range(1, 9))


@cache
def truth(hidden=None):
    return simulate(Scenario(hidden=hidden), np.random.default_rng(0))


def fitted(data, **settings):
    usual = {"model": "state-space", "fbar_ages": FBAR_AGES, "compare_reported": False, "draws": 100}
    return engine.fit(data, usual | settings).result


def values(result, name, field="estimate"):
    return np.array([getattr(point, field) for point in result.series[name]])


def error(result, name, true):
    return np.sqrt(np.mean(np.log(values(result, name) / true) ** 2))


def table(stock, kind):
    return stock.data.find(kind).by_year_and_age(stock.years, AGES)


def with_series(stock, without, *series):
    return StockData(series=[one for one in stock.data.series if one.kind not in without] + list(series))


def with_catch(stock, catch, *more):
    numbers = age_series(
        "catch_at_age", "Catch at age", stock.years, AGES, catch, unit="thousands", plus_group=True
    )
    return with_series(stock, ["catch_at_age"], numbers, *more)


def test_bounds_recover_hidden_catch_and_no_interval_passes_them():
    stock = truth(HIDDEN)
    censored, reported = fitted(stock.data, bounds=BOUNDS), fitted(stock.data)
    had_it_been_honest = error(fitted(truth().data), "ssb", stock.ssb)
    assert error(censored, "ssb", stock.ssb) < 1.2 * had_it_been_honest < error(reported, "ssb", stock.ssb)
    assert (
        censored.parameters["period_multiplier"].lower < 1.8 < censored.parameters["period_multiplier"].upper
    )
    inside = (stock.years >= HIDDEN[0]) & (stock.years <= HIDDEN[1])
    assert (values(censored, "catch_multiplier", "lower") >= 1 - 1e-12).all()
    assert (values(censored, "catch_multiplier", "upper") <= np.where(inside, 2.5, 1 + 1e-12)).all()


def test_absolute_bounds_are_relative_ones_times_the_landings():
    stock = truth(HIDDEN)
    relative = fitted(stock.data, bounds=BOUNDS)
    absolute = [
        {"from": one.year, "to": one.year, "lower": one.lower, "upper": one.upper, "absolute": True}
        for one in relative.catch_record
        if one.censored
    ]
    assert values(fitted(stock.data, bounds=absolute), "ssb") == pytest.approx(
        values(relative, "ssb"), rel=1e-5
    )


def two_fleets(stock):
    """A trawl that takes the young fish and reports half of them in the hidden years, and an honest gillnet."""
    rng = np.random.default_rng(1)
    catch, share = stock.caught, np.linspace(0.75, 0.3, len(AGES))
    hidden = np.where((stock.years >= HIDDEN[0]) & (stock.years <= HIDDEN[1]), 0.5, 1)[:, None]
    parts = {"trawl": catch * share * hidden, "gillnet": catch * (1 - share)}
    series = [
        age_series(
            "landings_at_age",
            name,
            stock.years,
            AGES,
            part * rng.lognormal(0, 0.1, part.shape),
            unit="thousands",
            plus_group=True,
        )
        for name, part in parts.items()
    ]
    return with_series(stock, ["catch_at_age"], *series), (catch * share * table(stock, "catch_weight")).sum(
        axis=1
    )


@pytest.mark.parametrize("separate", [False, True])
def test_bounds_on_one_fleet_scale_that_fleet_alone(separate):
    stock = truth()
    data, trawled = two_fleets(stock)
    result = fitted(data, bounds=[BOUNDS[0] | {"upper": 3, "fleet": "trawl"}], separate_fleets=separate)
    parts = {part.fleet: part for part in result.catch_parts}
    assert result.converged
    assert values(result, parts["gillnet"].key) == pytest.approx(parts["gillnet"].reported)
    assert values(result, parts["trawl"].key)[15:23].sum() == pytest.approx(trawled[15:23].sum(), rel=0.2)
    assert error(result, "ssb", stock.ssb) < error(fitted(data, separate_fleets=separate), "ssb", stock.ssb)
    assert ("fbar[trawl]" in result.series) == separate
    if separate:
        assert values(result, "fbar[trawl]") + values(result, "fbar[gillnet]") == pytest.approx(
            values(result, "fbar")
        )


def test_gaps_of_every_kind_leave_the_estimate_near_that_of_the_whole_data():
    stock = truth()
    catch = table(stock, "catch_at_age")
    totals = (catch * table(stock, "catch_weight")).sum(axis=1)
    catch[[5, 6, 20]], catch[12, 2:4], catch[0, -1], totals[20] = np.nan, np.nan, np.nan, np.nan
    result = fitted(
        with_catch(stock, catch, yearly_series("landings", "Landings", stock.years, totals, unit="t"))
    )
    assert result.converged
    assert error(result, "ssb", values(fitted(stock.data), "ssb")) < 0.06
    assert values(result, "catch")[5:7] == pytest.approx(totals[5:7])
    assert result.series["catch"][20].lower < stock.catch[20] < result.series["catch"][20].upper
    said = " ".join(result.warnings)
    for words in (
        "no ages in 1991–1992",
        "unknown in 2006",
        "missing at age 3–4 and 8 in 1986 and 1998",
        "age 8 in 1986",
    ):
        assert words in said


def test_a_survey_may_see_an_age_that_is_never_caught():
    stock = truth()
    numbers = age_series(
        "catch_at_age", "Catch", stock.years, AGES[1:], table(stock, "catch_at_age")[:, 1:], unit="thousands"
    )
    result = fitted(with_series(stock, ["catch_at_age"], numbers), preset="sam")
    assert result.converged
    assert result.settings["ages"] == [1, 8]
    assert result.settings["f_state_groups"]["catch"][0] == [2]
    assert {point.estimate for point in result.at_age["fishing_mortality"] if point.age == 1} == {0}


@pytest.mark.parametrize("measure", ["ssb", "biomass"])
@pytest.mark.parametrize("recruitment", ["ricker", "beverton-holt", "constant"])
def test_an_index_without_ages_has_its_catchability(measure, recruitment):
    stock = truth()
    size = stock.ssb if measure == "ssb" else values(fitted(stock.data), "biomass")
    seen = 0.01 * size * np.random.default_rng(2).lognormal(0, 0.1, len(size))
    index = yearly_series("index", "Eggs", stock.years, seen, measure=measure)
    result = fitted(with_series(stock, [], index), recruitment=recruitment)
    assert result.converged
    assert result.parameters["q[Eggs]"].estimate == pytest.approx(0.01, rel=0.1)


def test_a_collapsed_variance_is_named_with_its_cure():
    without_process_error = exact.simulate(
        exact.Scenario(years=(1971, 1990), ages=(2, 9)), np.random.default_rng(0)
    )
    result = fitted(without_process_error.data, preset="sam", plus_group=False)
    [warning] = [one for one in result.warnings if "collapsed" in one]
    assert "Sd of log N: ages 3–9" in warning
    assert "weak_priors" in warning
    assert fitted(without_process_error.data, preset="sam", plus_group=False, weak_priors=True).converged


def test_every_analysis_runs_and_the_diagnostics_pass_on_an_honest_stock():
    names = [
        name for name in analyses_for("state-space") if name not in ("sensitivity", "strategy-evaluation")
    ]
    options = {
        "detection": {"simulations": 19},
        "jitter": {"starts": 4},
        "self-test": {"replicates": 3},
        "retrospective": {"peels": 3},
        "hindcast": {"peels": 3},
    }
    assert set(names) >= {"residuals", "jitter", *analyses_for("cohort")} - {
        "sensitivity",
        "strategy-evaluation",
    }
    names = [name for name in names if name != "reference-points"]
    result = fitted(truth().data, analyses=names, analysis_options=options)
    assert list(result.analyses) == names
    assert not result.analyses["detection"]["evidence"]
    for name in ("jitter", "retrospective", "hindcast", "self-test", "predictive"):
        assert result.analyses[name]["passed"], name


def test_detection_finds_the_hidden_years_and_their_size():
    result = fitted(
        truth(HIDDEN).data, analyses=["detection"], analysis_options={"detection": {"simulations": 19}}
    )
    answer = result.analyses["detection"]
    assert answer["evidence"]
    assert answer["period"] == pytest.approx(HIDDEN, abs=1)
    assert answer["multiplier"]["lower"] < 1.8 < answer["multiplier"]["upper"]
    highest = sorted(answer["z"], key=lambda one: one["value"])[-6:]
    assert all(HIDDEN[0] <= one["year"] <= HIDDEN[1] for one in highest)


def test_the_residuals_notice_year_effects_that_the_model_leaves_out():
    data = simulate(Scenario(years=20, year_effect_sd=0.4), np.random.default_rng(0)).data

    def passed(**settings):
        tests = fitted(data, analyses=["residuals"], **settings).analyses["residuals"]["tests"]
        return next(one["passed"] for one in tests if (one["name"], one["test"]) == ("Spring survey", "ages"))

    assert passed()
    assert not passed(indices={"Spring survey": {"year_effects": False}})


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"f_state_groups": [[1, 2], [2, 3]]}, "2 is listed twice"),
        ({"sd_groups": {"Sprng survey": [[1]]}}, 'Did you mean "Spring survey"'),
        ({"n_sd_groups": [[1], [2, 30]]}, "age 30 is not among"),
        ({"catch": "scaled", "bounds": [{"from": 1986, "to": 2020, "upper": None}]}, "every year is scaled"),
        ({"bounds": [{"from": 1990, "to": 1990, "lower": 0, "upper": 0}]}, "Bounds, 1990"),
        ({"indices": {"Spring survey": {"use": False}, "Autumn survey": {"use": False}}}, "none is in use"),
        ({"preset": "ccam", "censored_ages": [1, 2]}, "bounds one total"),
    ],
)
def test_bad_settings_are_refused_with_a_cure(settings, words):
    with pytest.raises(InputError, match=words):
        engine.prepare(truth().data, {"model": "state-space"} | settings)
