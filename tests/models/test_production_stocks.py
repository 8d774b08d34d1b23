"""The production model with default settings, on real and simulated stocks and on awkward data."""

import json

import numpy as np
import pytest

from fullcatch_core import engine
from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.inference import posterior
from fullcatch_core.models.production.examples import appendix_example, simulated_example
from fullcatch_core.models.production.simulator import Scenario, simulate
from tests.models.stocks import altered, at, estimates, period, real, triple, without


def fit(data, **settings):
    result = engine.fit(data, {"model": "production", "compare_reported": False, **settings}).result
    assert result.converged, result.warnings
    json.dumps(result.model_dump(), allow_nan=False)
    return result


def said(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("name", "first", "last", "indices"),
    [("albacore", 1975, 1982, 1), ("nz-lobster", 1970, 1990, 1), ("swordfish", 1985, 2000, 8)],
)
@pytest.mark.slow
def test_real_stocks_converge_censored_and_as_reported(name, first, last, indices):
    result = fit(real(name), bounds=[period(first, last)], compare_reported=True)
    assert result.baseline.converged
    assert len(result.indices) == indices
    assert name == "swordfish" or not said(result, "stock's size")
    for point in result.series["catch_multiplier"]:
        assert 1 <= point.lower <= point.upper <= (2 if first <= point.year <= last else 1)


def test_mackerel_converges_within_its_own_bounds():
    result = fit(real("canadian-mackerel"))
    assert len(result.catch_record) == 51
    for year, point in zip(result.catch_record, result.series["catch"], strict=True):
        assert year.lower < point.lower < point.upper < year.upper
    assert at(result, "b_over_bmsy", 2019).upper < 0.5
    assert any("No year is trusted" in driver for driver in result.drivers)


def test_hidden_albacore_catch_is_recovered():
    honest, years = real("albacore"), range(1975, 1983)
    hidden = altered(honest, "landings", lambda year, value: value / 1.6 if year in years else value)
    found = estimates(fit(hidden, bounds=[period(1975, 1982, 1, 10)]), "catch", years)
    truth = honest.by_year("landings", years)
    assert np.linalg.norm(found - truth) < 0.5 * np.linalg.norm(truth / 1.6 - truth)


def test_the_simulated_example_finds_its_hidden_years():
    example = simulated_example()
    result = fit(example.data, bounds=example.settings["bounds"])
    flagged = {year.year for year in result.catch_record if year.under_reported}
    assert len(flagged) >= 7
    assert flagged <= set(range(2003, 2013))
    assert result.parameters["msy"].lower < 0.35 * 100_000 / 4 < result.parameters["msy"].upper


def test_a_bound_that_is_too_tight_is_pointed_out():
    result = fit(simulated_example().data, bounds=[period(2005, 2007, 1, 1.3), period(2008, 2012, 1, 3)])
    tight = fit(simulated_example().data, bounds=[period(2003, 2011, 1, 3), period(2012, 2012, 1, 1.25)])
    assert not any(year.presses == "upper" for year in result.catch_record if year.year >= 2008)
    assert [year.year for year in tight.catch_record if year.presses == "upper"] == [2012]
    assert any("presses against its upper bound" in driver for driver in tight.drivers)


@pytest.fixture(scope="module")
def unscaled():
    return fit(appendix_example().data, bounds=[period(2003, 2007)])


@pytest.mark.parametrize("kind", ["landings", "effort", "index"])
def test_units_change_no_conclusion(unscaled, kind):
    scaled = fit(
        altered(appendix_example().data, kind, lambda _, value: 1000 * value), bounds=[period(2003, 2007)]
    )
    factor = 1000 if kind == "landings" else 1
    for key in ("b_over_bmsy", "f_over_fmsy", "catch_multiplier"):
        assert estimates(scaled, key) == pytest.approx(estimates(unscaled, key), rel=0.05)
    for key, expected in (("msy", factor), ("K", factor), ("r", 1)):
        assert scaled.parameters[key].estimate == pytest.approx(
            expected * unscaled.parameters[key].estimate, rel=0.05
        )


def test_zero_catch_in_the_first_years_stays_zero():
    data = altered(real("albacore"), "landings", lambda year, value: value * (year > 1969))
    result = fit(data, bounds=[period(1967, 1975, 1, None)])
    assert triple(at(result, "catch", 1968)) == triple(at(result, "f_over_fmsy", 1968)) == [0, 0, 0]
    assert result.series["catch_multiplier"][0].year == 1970
    assert said(result, "Landings are zero in 1967–1969")


def test_absolute_bounds_give_a_catch_to_years_with_no_landings():
    data = altered(real("albacore"), "landings", lambda year, value: {1967: 0.0, 1980: None}.get(year, value))
    result = fit(data, bounds=[period(year, year, 5, 40, absolute=True) for year in (1967, 1980)])
    assert 5 < at(result, "catch", 1967).lower < at(result, "catch", 1967).upper < 40
    assert at(result, "catch", 1980).lower < 22.5 < at(result, "catch", 1980).upper


def test_over_reporting_is_found_below_one():
    data = altered(
        real("albacore"), "landings", lambda year, value: value * (2 if 1976 <= year <= 1979 else 1)
    )
    assert fit(data, bounds=[period(1976, 1979, 0.1, 1)]).parameters[
        "period_multiplier"
    ].estimate == pytest.approx(0.5, abs=0.12)


def test_an_index_that_starts_before_the_catch_and_ends_after_it():
    result = fit(
        altered(real("albacore"), "landings", lambda year, value: value if 1970 <= year <= 1986 else None)
    )
    assert [point.year for point in result.indices[0].points] == list(range(1970, 1988))
    assert said(result, "cpue is left out in 1967–1969 and 1988–1989")


def test_no_index_in_the_last_years_widens_their_intervals():
    result = fit(altered(real("albacore"), "index", lambda year, value: value if year < 1987 else None))
    last_seen, final = at(result, "b_over_bmsy", 1986), at(result, "b_over_bmsy", 1990)
    assert final.upper / final.lower > last_seen.upper / last_seen.lower


def test_a_zero_in_an_index_is_left_out_with_a_warning():
    result = fit(altered(real("albacore"), "index", lambda year, value: value * (year != 1980)))
    assert 1980 not in [point.year for point in result.indices[0].points]
    assert said(result, "cpue is zero in 1980")


def test_heavy_catches_long_before_the_first_survey():
    effort = np.interp(range(45), [0, 4, 12, 18, 44], [0.5, 3.2, 3.0, 0.9, 1.2])
    truth = simulate(Scenario(effort=effort, first_year=1961), np.random.default_rng(0))
    result = fit(
        altered(without(truth.data, "effort"), "index", lambda year, value: value if year > 1985 else None)
    )
    assert len(result.series["biomass"]) == 46
    assert all(point.upper < 1 for point in result.series["harvest_rate"])
    # The survey sees only a steady stock, which says little of its size, and the result must own up to that.
    assert any("narrow the prior very little" in one and "Growth rate" in one for one in result.drivers)
    assert said(result, "say little about the stock's size")


def test_years_without_effort_follow_the_walk_and_say_so():
    data = altered(
        appendix_example().data, "effort", lambda year, value: None if year in (2001, 2006) else value
    )
    result = fit(data, catch="effort", preset="hammond-trenkel-1")
    assert said(result, "Effort is missing or zero in 2001 and 2006")
    assert {"walk_scale", "effort_q"} <= set(result.parameters)


def test_effort_alone_needs_no_landings_and_ignores_them():
    data, settings = appendix_example().data, {"catch": "effort", "preset": "hammond-trenkel-1"}
    alone = fit(without(data, "landings"), **settings, compare_reported=True)
    assert alone.series["catch"] == fit(data, **settings).series["catch"]
    assert alone.baseline is None
    assert said(alone, "There is no comparison")


def test_a_fit_that_does_not_converge_tries_harder_and_then_says_so_first(monkeypatch):
    monkeypatch.setattr(
        posterior, "ATTEMPTS", tuple(posterior.Attempt((10, 10), 0.8, 1, end) for end in (0.5, 1))
    )
    years = range(2001, 2011)
    data = StockData(
        series=[yearly_series(kind, kind, years, np.arange(10.0, 0, -1)) for kind in ("landings", "index")]
    )
    stages = []
    progress = engine.Progress(lambda stage, fraction: stages.append(stage))
    result = engine.fit(data, {"model": "production", "draws": 100}, progress).result
    assert "Trying harder: sampling" in stages
    assert not result.converged
    assert result.warnings[0].startswith("The fit did not converge")
    assert "Raise draws" in result.warnings[0]
