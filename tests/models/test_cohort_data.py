"""The cohort model's extensions, on simulated data so exact that any mistake in them shows."""

import jax
import numpy as np
import pytest
from scipy import stats

from fullcatch_core import engine
from fullcatch_core.data.series import StockData, age_series, yearly_series
from fullcatch_core.errors import InputError
from fullcatch_core.inference.normal_interval import log_normal_interval
from fullcatch_core.models.cohort.layout import build_inputs, starting_position
from fullcatch_core.models.cohort.point_fit import maxima, nearest_maximum
from fullcatch_core.models.cohort.simulator import Scenario, simulate
from tests.models.cohorts import fit, point_fit
from tests.models.stocks import altered, estimates, period, without

TRUTH = simulate(Scenario(survey_cv=1e-6, catch_sd=0), np.random.default_rng(0))
YEARS, AGES = TRUTH.years, list(range(2, 16))
NOISY = simulate(Scenario(), np.random.default_rng(0)).data


def table(kind):
    return TRUTH.data.find(kind).by_year_and_age(YEARS, AGES)


def replaced(data, *series):
    return StockData(series=[*without(data, *(one.kind for one in series)).series, *series])


def test_several_fleets_of_every_kind_are_all_fitted_exactly():
    alive = TRUTH.numbers * np.exp(-0.5 * (TRUTH.fishing + table("natural_mortality")))
    biomass = alive * table("stock_weight")
    folded = np.column_stack([alive[:, :5], alive[:, 5:].sum(axis=1)])
    data = replaced(
        TRUTH.data,
        TRUTH.data.find("index"),
        age_series("index", "One age", YEARS[10:], [3], 2 * TRUTH.numbers[10:, 1:2]),
        age_series("index", "Plus", YEARS, AGES[:6], 3 * folded, timing=0.5, plus_group=True),
        yearly_series(
            "index", "Ages 4 to 8", YEARS, 4 * biomass[:, 2:7].sum(axis=1), timing=0.5, age_range=(4, 8)
        ),
        yearly_series(
            "index", "Eggs", YEARS, 5 * (biomass * table("maturity")).sum(axis=1), timing=0.5, measure="ssb"
        ),
    )
    found = point_fit(data)
    assert found.count == 35 * 14 + 25 + 35 * 6 + 35 + 35
    assert found.tau < 1e-4
    assert np.exp(found.log_q[[1, 2, 3, 4], [1, 5, 0, 0]]) == pytest.approx([2, 3, 4, 5], rel=1e-3)


def test_a_zero_in_a_survey_is_left_out_with_a_warning():
    found = point_fit(altered(TRUTH.data, "index", lambda year, value: value * (year != 1990)))
    assert (found.count, found.tau < 1e-4) == (34 * 14, True)
    assert "zeros in 1990 (14 in all)" in found.warnings


def test_a_survey_of_one_age_is_enough():
    found = point_fit(
        replaced(TRUTH.data, age_series("index", "Recruits", YEARS, [2], TRUTH.numbers[:, :1])), ages=[2, 15]
    )
    assert found.numbers[:-1] == pytest.approx(TRUTH.numbers, rel=0.01)


def test_a_survey_one_year_past_the_catch_is_used_unless_years_cut_the_fit_short():
    shorter = point_fit(
        altered(TRUTH.data, "catch_at_age", lambda year, value: value if year < 2005 else None)
    )
    assert (shorter.count, shorter.tau < 1e-4) == (34 * 14 + 13, True)
    assert shorter.numbers[-1, 1:] == pytest.approx(TRUTH.numbers[-1, 1:], rel=1e-3)
    assert point_fit(TRUTH.data, years=[1971, 2004]).count == 34 * 14


def test_cohorts_that_no_survey_has_seen_lean_on_earlier_years_and_say_so():
    found = point_fit(TRUTH.data, indices={"Survey": {"ages": [4, 15]}})
    assert "No survey by age has seen the fish of age 2 and 3 in 2005" in found.warnings
    assert found.numbers[-2, :2] == pytest.approx(TRUTH.numbers[-1, :2], rel=0.25)


def test_a_plus_group_holds_the_older_fish():
    found = point_fit(TRUTH.data, ages=[2, 13], plus_group=True)
    assert found.numbers[:-1, -1] == pytest.approx(TRUTH.numbers[:, 11:].sum(axis=1), rel=0.02)


def test_a_combined_plus_group_obeys_both_its_own_equation_and_its_catch():
    found = point_fit(TRUTH.data, ages=[2, 13], plus_group=True, plus_dynamics="combined")
    mortality = table("natural_mortality")[:, :12]
    alive = found.numbers[:-1] * np.exp(-found.fishing - mortality)
    assert found.numbers[1:, -1] == pytest.approx(alive[:, -2:].sum(axis=1))
    caught = found.numbers[:-1] * np.exp(-mortality / 2) * (1 - np.exp(-found.fishing))
    assert caught[:, -1] == pytest.approx(table("catch_at_age")[:, 11:].sum(axis=1))


def test_zero_catches_give_zero_f_and_a_stand_in_only_at_the_oldest_age():
    catch = table("catch_at_age")
    catch[5:9, 0] = catch[20, -1] = 0
    found = point_fit(
        replaced(TRUTH.data, age_series("catch_at_age", "Catch", YEARS, AGES, catch, plus_group=False))
    )
    assert list(found.fishing[5:9, 0]) == [0] * 4
    assert (found.numbers > 0).all()
    assert "oldest ages is zero in 1991" in found.warnings


def test_ages_can_share_one_q():
    log_q = point_fit(NOISY, indices={"Survey": {"shared_q": [8, 15]}}).log_q[0]
    assert np.ptp(log_q[6:]) < 1e-12 < np.ptp(log_q[:6])


def test_natural_mortality_in_the_settings_replaces_the_file_by_year_and_age():
    periods = [
        {"from": 1990, "to": 1991, "value": 0.9, "ages": [2, 3]},
        {"from": 1990, "to": 2005, "value": 0.5, "ages": [4, 15]},
    ]
    mortality = engine.prepare(
        TRUTH.data, {"model": "cohort", "natural_mortality": periods}
    ).biology.mortality
    assert mortality[[18, 19, 21], 1:3].tolist() == [[0.4, 0.4], [0.9, 0.5], [0.4, 0.5]]


def test_high_grading_is_found_in_the_censored_ages_alone():
    catch = table("catch_at_age")
    catch[14:22, :4] /= 3
    data = replaced(TRUTH.data, age_series("catch_at_age", "Catch", YEARS, AGES, catch, plus_group=False))
    found = point_fit(data, bounds=[period(1985, 1992, 1, 5)], censored_ages=[2, 5])
    assert found.catch[14:22] == pytest.approx(table("catch_at_age")[14:22], rel=0.02)


def test_with_no_upper_bound_anywhere_catches_are_capped_and_the_scale_is_called_arbitrary():
    result = fit(NOISY, bounds=[period(1971, 2005, 1, None)])
    assert any("scale of catch and stock is arbitrary" in warning for warning in result.warnings)
    assert max(point.upper for point in result.series["catch_multiplier"]) <= 5
    assert result.quantities["ssb"].relative


def test_without_weights_or_maturity_numbers_are_reported():
    result = fit(without(NOISY, "catch_weight", "stock_weight", "maturity", "true_catch"))
    assert not {"ssb", "biomass"} & set(result.series)
    assert list(estimates(result, "catch")) == list(estimates(result, "catch_numbers"))
    assert "Catch is reported in numbers" in " ".join(result.warnings)
    assert "SSB is left out" in " ".join(result.warnings)


@pytest.mark.parametrize(("lower", "upper"), [(-1, 2), (0.3, 0.31), (40, 50), (-50, -40), (40, 40.01)])
def test_an_interval_keeps_its_probability_and_gradient_far_out(lower, upper):
    value, slope = jax.value_and_grad(lambda at: log_normal_interval(lower - at, upper - at))(0.0)
    inside = stats.truncnorm(lower, upper)
    assert value == pytest.approx(stats.norm.logpdf(lower) - inside.logpdf(lower), rel=1e-6)
    assert slope == pytest.approx(inside.mean(), rel=1e-5)


def test_a_catch_40_sd_outside_its_bound_finds_its_way_back():
    inputs = build_inputs(engine.prepare(NOISY, {"model": "cohort", "bounds": [period(1985, 1992)]}), 0.072)
    start = starting_position(inputs, 0.4)
    start[-15], start[-17] = np.log(2) + 40 * 0.072, -40 * 0.072
    assert nearest_maximum(inputs, start).value == pytest.approx(maxima(inputs)[0].value, abs=1e-6)


@pytest.mark.parametrize(
    ("data", "settings", "words"),
    [
        (without(NOISY, "index"), {}, "no survey.*Add a survey"),
        (without(NOISY, "catch_at_age"), {}, 'no catch at age.*"production"'),
        (
            replaced(NOISY, age_series("index", "Larvae", YEARS, [0], np.ones((35, 1)))),
            {},
            "Larvae covers 1971–2005 at ages 0",
        ),
        (
            altered(NOISY, "natural_mortality", lambda y, v: None if y < 1975 else v),
            {},
            "Natural mortality, 1971–1974",
        ),
        (altered(NOISY, "maturity", lambda y, v: 100 * v), {}, "not percentages"),
        (NOISY, {"ages": [1, 10]}, "reaches outside the catch at age"),
        (NOISY, {"oldest_f_ages": [14, 15]}, "Choose ages within 2–14"),
        (
            NOISY,
            {"bounds": [period(1985, 1986, 1e9, 2e9, absolute=True)]},
            "Check that absolute bounds are in the unit",
        ),
        (
            NOISY,
            {"natural_mortality": [{"from": y, "to": 1990, "value": 0.2} for y in (1971, 1980)]},
            "overlap",
        ),
        (NOISY, {"natural_mortality": 0.25}, 'periods, such as .*"value": 0.25'),
    ],
)
def test_a_stock_that_cannot_be_fitted_is_told_so_before_any_fit(data, settings, words):
    with pytest.raises(InputError, match=words):
        engine.prepare(data, {"model": "cohort", **settings})


def test_discards_in_the_catch_at_age_are_pointed_out():
    def warned(share):
        shares = age_series(
            "landing_fraction", "Landed", YEARS, AGES, np.full((len(YEARS), len(AGES)), share)
        )
        problem = engine.prepare(StockData(series=[*NOISY.series, shares]), {"model": "cohort"})
        return any("includes discards" in warning for warning in problem.warnings)

    assert (warned(0.7), warned(1.0)) == (True, False)
