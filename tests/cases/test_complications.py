"""Closures, gaps, fleets, survey errors and breaks, on simulated stocks so exact that any mistake shows."""

from dataclasses import replace

import numpy as np
import pytest

from fullcatch_core import engine
from fullcatch_core.advice._forecaster import Forecaster
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.data.series import StockData, age_series, yearly_series
from fullcatch_core.errors import InputError
from fullcatch_core.models.cohort.simulator import simulate
from fullcatch_core.studies import _complications
from fullcatch_core.studies._complication_trials import SCENARIO, SETTINGS, by_fleet, complicated
from fullcatch_core.studies.running import report, trials
from tests.models.cohorts import fit, point_fit
from tests.models.stocks import altered, estimates, period, without

EXACT = replace(SCENARIO, survey_cv=1e-6, catch_sd=0)
TRUTH = simulate(EXACT, np.random.default_rng(0))
YEARS, AGES = TRUTH.years, list(range(2, 16))


def folded(numbers):
    return np.column_stack([numbers[:, :11], numbers[:, 11:].sum(axis=1)])


def prepared(data, **settings):
    return engine.prepare(data, {"model": "cohort", **settings})


@pytest.mark.parametrize("dynamics", ["catch", "combined"])
@pytest.mark.parametrize("closed", [(1971, 1972, 1973), (1988,), (1987, 1988, 1989), (2003, 2004, 2005)])
def test_a_closure_gives_back_the_true_stock(closed, dynamics):
    """The simulator drops fish at its last age, and a plus group does not, so here they live to 40."""
    truth = simulate(replace(EXACT, closed=closed, ages=(2, 40)), np.random.default_rng(0))
    found = point_fit(truth.data, **SETTINGS, plus_dynamics=dynamics)
    shut, spawning = np.isin(YEARS, closed), truth.data.find("stock_weight").by_year_and_age([1971], AGES)[0]
    assert not found.fishing[shut].any()
    assert found.numbers[:-1][shut] @ spawning[:12] == pytest.approx(
        folded(truth.numbers)[shut] @ spawning[:12], rel=0.05
    )


@pytest.mark.slow
def test_after_a_closure_advice_takes_its_selectivity_from_the_last_fished_years():
    truth = simulate(replace(EXACT, survey_cv=0.1, closed=(2003, 2004, 2005)), np.random.default_rng(0))
    settings = {"model": "cohort", **SETTINGS, "fbar_ages": [6, 10], "draws": 300}
    fitted = engine.fit(truth.data, settings)
    start = Forecaster(engine.prepare(truth.data, settings), fitted, ForecastOptions()).start
    assert start.selectivity_years == (2000, 2001, 2002)
    pattern = truth.fishing[-4, :12] / truth.fishing[-4, 4:9].mean()
    assert np.median(start.schedules.selectivity, axis=0) == pytest.approx(pattern, rel=0.1)


def test_a_year_without_ages_keeps_its_total_and_follows_its_cohorts():
    problem = prepared(complicated("no-ages", TRUTH, None))
    row, true = 1990 - 1971, TRUTH.data.find("catch_at_age").by_year_and_age([1990], AGES)[0]
    assert problem.catches.bounds.reported[row] == pytest.approx(TRUTH.catch[row])
    assert problem.frame.catch[row] == pytest.approx(true, rel=0.15)
    assert "The catch of 1990 has no ages. Its total is kept" in " ".join(problem.warnings)


def test_a_last_year_with_landings_alone_is_part_of_the_fit():
    landings = yearly_series("landings", "Landings", YEARS, TRUTH.catch, unit="t")
    data = altered(TRUTH.data, "catch_at_age", lambda year, value: value if year < 2005 else None)
    problem = prepared(StockData(series=[*data.series, landings]))
    assert problem.catches.bounds.reported[-1] == pytest.approx(TRUTH.catch[-1])


@pytest.mark.slow
def test_the_surveys_find_the_total_of_a_year_with_no_catch_at_all():
    found = point_fit(complicated("no-catch", TRUTH, None), **SETTINGS)
    assert found.catch[19].sum() == pytest.approx(TRUTH.catch_numbers[19], rel=0.05)
    assert "Neither the catch at age nor its total is known in 1990" in found.warnings


def test_missing_cells_of_catch_are_predicted_and_named():
    data = TRUTH.data.model_copy(deep=True)
    lost = [p for p in data.find("catch_at_age").values if p.year == 1980 and p.age in (5, 6)]
    true = [point.value for point in lost]
    for point in lost:
        point.value = None
    problem = prepared(data)
    assert problem.frame.catch[9, 3:5] == pytest.approx(true, rel=0.1)
    assert "missing at age 5–6 in 1980" in " ".join(problem.warnings)


@pytest.mark.parametrize("lost", [0, None])
@pytest.mark.parametrize("kind", ["stock_weight", "catch_weight", "maturity", "natural_mortality"])
def test_a_gap_or_a_zero_in_biology_is_filled_and_named(kind, lost):
    data = TRUTH.data.model_copy(deep=True)
    next(p for p in data.find(kind).values if (p.year, p.age) == (1999, 9)).value = lost
    problem, name = prepared(data), "mortality" if kind == "natural_mortality" else kind
    assert getattr(problem.biology, name) == pytest.approx(getattr(prepared(TRUTH.data).biology, name))
    assert f"{data.find(kind).name} is missing or zero at age 9 in 1999" in " ".join(problem.warnings)


def test_ages_padded_with_zeros_are_no_part_of_the_fit():
    catch = TRUTH.data.find("catch_at_age").by_year_and_age(YEARS, AGES)
    padded = age_series("catch_at_age", "Catch", YEARS, range(2, 19), np.pad(catch, ((0, 0), (0, 3))))
    bare = age_series("catch_at_age", "Catch", YEARS, AGES, catch)
    first, second = (
        prepared(StockData(series=[*without(TRUTH.data, "catch_at_age").series, one]))
        for one in (padded, bare)
    )
    assert (first.settings, first.warnings) == (second.settings, second.warnings)


@pytest.mark.slow
def test_hidden_discards_are_found_in_the_discards_alone():
    whole = by_fleet(TRUTH)
    hidden = altered(
        without(whole, "catch_at_age", "landing_fraction", "landings"),
        "discards_at_age",
        lambda y, v: v / (3 if 1985 <= y <= 1992 else 1),
    )
    result = fit(hidden, bounds=[period(1985, 1992, 1, 6, part="discards")], draws=300)
    truth = prepared(whole).catches.bounds.split
    assert len(result.catch_parts) == 4
    for part, true in zip(result.catch_parts, truth.reported, strict=True):
        assert estimates(result, part.key)[14:22] == pytest.approx(true[14:22], rel=0.05), part.key
    assert sum(estimates(result, part.key) for part in result.catch_parts) == pytest.approx(
        estimates(result, "catch")
    )


def test_without_ages_bounds_on_parts_add_up_and_the_trusted_parts_stay_as_reported():
    years = range(2001, 2011)
    amounts = {("fleet_landings", "A"): 10, ("fleet_landings", "B"): 20, ("discards", "A"): 4}
    series = [
        yearly_series(kind, fleet, years, np.full(10, amount)) for (kind, fleet), amount in amounts.items()
    ]
    data = StockData(series=[*series, yearly_series("index", "Survey", years, np.linspace(2, 1, 10))])
    bounds = [
        period(2002, 2004, 1, 3, part="discards"),
        period(2004, 2005, 25, 30, fleet="b", part="landings", absolute=True),
    ]
    catch = engine.prepare(data, {"model": "production", "bounds": bounds}).catch
    assert (list(catch.lower[:6]), list(catch.upper[:6])) == (
        [34, 34, 34, 39, 39, 34],
        [34, 42, 42, 52, 44, 34],
    )
    assert catch.split.by_part(catch.split.by_group((catch.lower + catch.upper) / 2))[:, 3] == pytest.approx(
        [10, 27.5, 8]
    )
    for wrong, words in (
        ([period(2002, 2004, fleet="C")], 'the stock has no "C". Its catch is "fleet A landings"'),
        ([period(2002, 2004, fleet="A"), period(2004, 2006, part="discards")], "overlap in 2004"),
    ):
        with pytest.raises(InputError, match=words):
            engine.prepare(data, {"model": "production", "bounds": wrong})


@pytest.mark.parametrize("model", ["cohort", "survey-only"])
def test_a_break_is_the_survey_cut_in_two(model):
    survey = TRUTH.data.find("index")
    parts = [
        survey.model_copy(
            update={"name": name, "values": [p for p in survey.values if (p.year < 1990) == early]}
        )
        for name, early in (("Survey, 1971–1989", True), ("Survey, 1990–2005", False))
    ]
    by_hand = engine.prepare(
        StockData(series=[*without(TRUTH.data, "index").series, *parts]), {"model": model}
    )
    stated = engine.prepare(TRUTH.data, {"model": model, "indices": {"Survey": {"breaks": [1990]}}})
    assert [one.name for one in stated.surveys] == [one.name for one in by_hand.surveys]
    np.testing.assert_array_equal(
        [one.values for one in stated.surveys], [one.values for one in by_hand.surveys]
    )


def test_a_peel_keeps_the_survey_that_follows_its_last_catch():
    def ending(last):
        shorter = altered(TRUTH.data, "catch_at_age", lambda year, value: value if year <= last else None)
        return altered(shorter, "index", lambda year, value: value if year <= last + 1 else None)

    peel, then = prepared(ending(2004), years=[1971, 2001]), prepared(ending(2001))
    assert np.isfinite(peel.surveys[0].values[-1, 1:]).all()
    np.testing.assert_array_equal(peel.surveys[0].values, then.surveys[0].values)


@pytest.mark.slow
def test_a_small_study_of_every_complication():
    spec = _complications.STUDY
    made = report(spec, 3, 1, [trial.run() for trial in trials(spec, 3, 1)])
    assert len(made["findings"]) == len(_complications.MODELS), "every fit converges"
    for errors in made["median_errors"].values():
        assert len(errors) == 7
        assert max(one["all"][1] - one["all"][0] for one in errors.values()) < 0.05
