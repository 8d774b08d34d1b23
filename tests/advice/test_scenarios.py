"""The catch-scenario table, from a given assessment."""

import numpy as np
import pytest
from scipy.stats import norm

from fullcatch_core import engine
from fullcatch_core.advice._age_start import central_stock
from fullcatch_core.advice._scenario_answer import ScenarioTable
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.equations._catch import baranov_catch
from fullcatch_core.errors import InputError
from tests.advice.stocks import GIVEN, case_file, per_recruit, published_data, simulated_data

POINTS = {"blim": 900, "bpa": 1200, "msy_btrigger": 1200, "fmsy": 0.25}
LANDED = np.array([0, 0.3, 0.8, 1, 1, 1, 1, 1])


def stock(**life):
    return simulated_data(lambda s: 2 * s / (1 + s / 600), 0.3, **life)


def forecast(data, settings=GIVEN, **options):
    asked = {"years": 1, "catch_options": [{"basis": "status-quo"}], "points": POINTS} | options
    result = engine.fit(
        data, settings | {"analyses": ["forecast"], "analysis_options": {"forecast": asked}}
    ).result
    return result.analyses["forecast"]


def table_of(data, settings=GIVEN, **options):
    return ScenarioTable.model_validate(forecast(data, settings, **options)["scenarios"])


def rows_of(table):
    return {row.basis: row.outcome for row in table.all_rows}


def test_turbot_as_published():
    expected = case_file("turbot", "expected")["forecast"]
    points = {"blim": 2974, "bpa": 4215, "msy_btrigger": 6387, "fmsy": 0.36, "fpa": 0.43, "flim": 0.61}
    table = table_of(
        published_data("turbot"),
        {"model": "given", "fbar_ages": [2, 6]},
        points=points | {"fmsy_lower": 0.25, "fmsy_upper": 0.48},
        average_years=1,
        selectivity_average_years=3,
        recruitment_years=[1981, 2017],
        interim_f=0.32,
        previous_tac=4952,
    )
    assert [table.recruits, table.first_year.catch, table.first_year.ssb, table.ssb] == pytest.approx(
        [expected[key] for key in ("recruitment", "catch_2018", "ssb_2018", "ssb_2019")], rel=expected["rel"]
    )

    def plain(basis):
        return basis.lower().replace(" ", "").replace("−", "-").replace("msyapproach:", "")

    ours = {plain(basis): [row.f, row.catch, row.ssb] for basis, row in rows_of(table).items()}
    assert len(ours) == len(expected["scenarios"])
    assert plain(table.advice.basis) == plain(expected["advice"])
    for row in expected["scenarios"]:
        theirs = [row["fbar_2019"], row["catch_2019"], row["ssb_2020"]]
        assert ours[plain(row["basis"])] == pytest.approx(theirs, rel=expected["rel"]), row["basis"]


def test_plaice_as_published():

    expected, settings = case_file("plaice", "expected"), {"model": "given", "fbar_ages": [2, 6]}
    asked = [{"target": "f-multiple", "value": row["f_multiplier"]} for row in expected["scenarios"]]
    table = table_of(published_data("plaice"), settings, recruitment_years=[1957, 2008], scenarios=asked)
    assert table.first_year.f == pytest.approx(expected["status_quo_fbar"], abs=1e-5)
    assert [table.recruits, table.first_year.catch, table.ssb] == pytest.approx(
        [expected[key] for key in ("recruitment", "catch_2009", "ssb_2010")], abs=1
    )

    history, f = engine.prepare(published_data("plaice"), settings).history, np.array([table.first_year.f])
    start = central_stock(history, ForecastOptions(recruitment_years=(1957, 2008)))
    caught = baranov_catch(start.numbers, start.schedules.f_at_age(f), start.schedules.z(f))[0]
    assert caught * start.schedules.landed_fraction == pytest.approx(expected["landed_numbers_2009"], abs=1)
    for ours, theirs in zip(table.rows[-len(asked) :], expected["scenarios"], strict=True):
        row, own_f = ours.outcome, np.array([ours.outcome.f])
        later = start.next_year(f, None).next_year(own_f, None).catch(own_f)[0]
        assert [row.catch, row.ssb, later] == pytest.approx(
            [theirs["catch_2010"], theirs["ssb_2011"], theirs["catch_2011"]], abs=1
        )
        assert row.ssb_change == pytest.approx(theirs["ssb_change_percent"], abs=0.06)


@pytest.mark.parametrize("life", [{}, {"f_before": 0.5, "m_before": 0.5}])
def test_the_rule_in_each_of_its_parts(life):
    data = stock(**life)
    usual = table_of(data)
    assert usual.advice.outcome.f == 0.25
    unfished, ssb = rows_of(usual)["F = 0"].ssb, usual.ssb

    sloped = table_of(data, points={"fmsy": 0.25, "msy_btrigger": 2 * ssb})
    assert sloped.advice.outcome.f == pytest.approx(0.25 * sloped.ssb / (2 * ssb))
    held = table_of(data, points={"fmsy": 0.25, "msy_btrigger": unfished, "blim": 0.97 * unfished})
    assert held.advice.outcome.ssb == pytest.approx(0.97 * unfished)
    closed = forecast(data, points={"fmsy": 0.25, "msy_btrigger": 3 * ssb, "blim": 1.1 * unfished})
    assert closed["scenarios"]["advice"]["outcome"]["catch"] == 0
    assert "zero catch" in closed["findings"][0]


def test_a_target_that_no_f_reaches_is_a_marked_row():
    targets = {
        "no fishing": ("ssb", 1e6),
        "catches only": ("catch", 1e6),
        "leaves": ("ssb", 1e-3),
        "over 5": ("f", 9),
    }
    asked = [{"target": target, "value": value} for target, value in targets.values()]
    for row, words in zip(table_of(stock(), scenarios=asked).rows[-4:], targets, strict=True):
        assert row.outcome is None
        assert words in row.remark


def test_risks_with_and_without_misreporting():
    blim = 0.9 * table_of(stock()).advice.outcome.ssb
    points = {"blim": blim, "fmsy": 0.25, "msy_btrigger": blim}
    table = table_of(stock(), points=points, multiplier=2, noise=False)
    row, at_limit = table.advice.outcome, rows_of(table)["SSB (2023) = Blim"]
    asked = [{"target": "catch", "value": row.catch * share} for share in (0.5, 2)]
    half, double = (
        one.outcome for one in table_of(stock(), points=points, scenarios=asked, noise=False).rows[-2:]
    )

    assert row.quota.catch == pytest.approx(row.catch / 2)
    assert (row.quota.risk_if_it_stops, row.quota.risk_if_ignored) == (half.risk, double.risk)
    assert half.risk < row.quota.risk_if_it_goes_on == row.risk < double.risk
    assert at_limit.risk == pytest.approx(0.5, abs=0.02)


def test_with_no_fishing_the_risk_is_that_of_the_stated_error():
    """Recruits that are still to come are immature here, so SSB is lognormal."""
    options = {
        "interim_year": False,
        "noise": False,
        "sigma_b": 0.3,
        "settings": GIVEN | {"years": [1981, 2019]},
    }
    unfished = rows_of(table_of(stock(), **options))["F = 0"].ssb
    row = rows_of(table_of(stock(), points={"blim": unfished * np.exp(-0.3)}, **options))["F = 0"]
    assert row.risk == pytest.approx(norm.cdf(-1), abs=0.005)


def test_the_landings_quota_leaves_out_discards():
    options = [{"basis": "ices"}, {"basis": "landings", "value": 500}]
    answer = forecast(stock(landed=LANDED), catch_options=options, multiplier=1.5)
    row = ScenarioTable.model_validate(answer["scenarios"]).advice.outcome
    by_rule, by_quota = (option["years"][1] for option in answer["catch_options"])
    assert row.discards > 0.05 * row.catch
    assert row.f_discards == pytest.approx(0.25 * 0.2 / 4)
    assert by_rule["removals"]["estimate"] == pytest.approx(row.catch)
    assert by_rule["quota"]["estimate"] == pytest.approx(row.quota.landings) == row.landings / 1.5
    assert by_quota["quota"]["estimate"] == pytest.approx(500)
    assert by_quota["removals"]["estimate"] > 1.05 * 1.5 * 500


def test_points_come_from_the_options_the_agreement_or_the_run():
    agreed = {
        "points": POINTS | {"fmsy": 0.1},
        "reason": "Benchmark",
        "agreed_on": "2020-01-01",
        "unit": "tonnes",
    }
    assert table_of(stock(), agreed_points=agreed).points.fmsy == 0.25
    assert table_of(stock(), points=None, agreed_points=agreed).points.fmsy == 0.1

    options = {
        "reference-points": {"blim": 777, "replicates": 50},
        "forecast": {"agreed_points": agreed | {"unit": "kg"}},
    }
    result = engine.fit(
        stock(), GIVEN | {"analyses": list(options)[::-1], "analysis_options": options}
    ).result
    table = result.analyses["forecast"]["scenarios"]
    assert table["points"]["blim"] == 777
    assert table["points"]["fmsy"] == result.analyses["reference-points"]["points"]["fmsy"]["estimate"]
    assert "in kg" in table["cautions"][0]


def test_a_forecast_on_a_curve_follows_it():
    """Ten years at one F bring a stock with no noise near its equilibrium."""

    data, spawners = simulated_data(lambda s: 2 * s / (1 + s / 600)), per_recruit(0.3)[1]
    options = {"years": 10, "catch_options": [{"basis": "f", "value": 0.3}], "interim_f": 0.3}
    last = forecast(data, stock_recruit="beverton-holt", **options)["catch_options"][0]["years"][-1]
    assert last["size"]["estimate"] == pytest.approx(600 * (2 * spawners - 1), rel=0.01)


def test_given_numbers_of_the_next_year_start_the_forecast():
    data = stock()
    table = table_of(data, GIVEN | {"years": [1981, 2019]})
    whole = engine.fit(data, GIVEN).result.series
    assert table.first_year.recruits == whole["recruitment"][-1].estimate
    assert table.first_year.ssb == pytest.approx(whole["ssb"][-1].estimate)


def test_given_tables_that_disagree_or_have_gaps_are_named():
    data = stock()
    assert engine.prepare(data, GIVEN).warnings == []
    other_m = {"natural_mortality": [{"from": 1981, "to": 2020, "value": 0.6}]}
    assert "do not follow" in engine.prepare(data, GIVEN | other_m).warnings[0]
    data.find("fishing_mortality").values[10].value = None
    with pytest.raises(InputError, match=r"1982: there is no value .* at age 3"):
        engine.prepare(data, GIVEN)
