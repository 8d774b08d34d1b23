"""The same simulated stock, written down in two ways, gives the same assessment and the same advice."""

from types import SimpleNamespace

import numpy as np
import pytest

from fullcatch import fit
from fullcatch_core import engine
from fullcatch_core.advice._scenario_answer import ScenarioTable
from fullcatch_core.data._standard_graphs import parse
from fullcatch_core.data._totals import with_sums
from fullcatch_core.data.series import StockData, age_series, yearly_series
from fullcatch_core.errors import InputError
from fullcatch_frontend._advice.standard_graphs import standard_graphs_xml
from fullcatch_frontend._advice.tables import scenario_table
from tests.models.stocks import estimates, period, without

YEARS, AGES = np.arange(1991, 2021), np.arange(1, 9)
KG = np.tile(5 * (1 - np.exp(-0.3 * AGES)) ** 3, (len(YEARS), 1))
THROWN = np.array([1, 0.9, 0.7, 0.4, 0.1, 0, 0, 0])
POINTS = {"blim": 80_000, "bpa": 110_000, "msy_btrigger": 110_000, "fmsy": 0.3}


def simulated(closed=()):
    """Numbers, F, the catch at age and a survey."""
    rng = np.random.default_rng(0)
    level = 0.4 * np.exp(np.cumsum(rng.normal(0, 0.08, len(YEARS)))) * ~np.isin(YEARS, closed)
    f = level[:, None] / (1 + np.exp(-1.5 * (AGES - 2.5)))
    z, numbers = f + 0.2, [1e5 * np.exp(-0.5 * (AGES - 1))]
    for survival in np.exp(-z[:-1]):
        alive = numbers[-1] * survival
        numbers.append([1e5 * rng.lognormal(0, 0.4), *alive[:-2], alive[-2:].sum()])
    numbers = np.array(numbers)
    caught = numbers * f / z * -np.expm1(-z) * rng.lognormal(0, 0.08, f.shape)
    return numbers, f, caught, 1e-3 * numbers * rng.lognormal(0, 0.15, f.shape)


NUMBERS, F, CAUGHT, SURVEY = simulated()
TONNES = (CAUGHT * KG).sum(axis=1)


def table(kind, values, name=None, unit=None):
    unit = unit or (
        "kg" if "weight" in kind else "thousands" if kind.endswith(("at_age", "numbers")) else None
    )
    values = np.broadcast_to(values, KG.shape)
    return age_series(kind, name or kind, YEARS, AGES.tolist(), values, unit=unit, plus_group=True)


def yearly(kind, values, name=None, unit="tonnes"):
    return yearly_series(kind, name or kind, YEARS, values, unit=unit)


def stock(*series):
    """With the usual series of every kind that is not given."""
    usual = [
        table("stock_weight", KG),
        table("catch_weight", KG),
        table("maturity", 1 / (1 + np.exp(-2 * (AGES - 3.0)))),
        table("natural_mortality", 0.2),
        table("index", SURVEY, "survey"),
    ]
    return StockData(series=[*series, *(one for one in usual if one.kind not in {s.kind for s in series})])


def run(data, options=(), **settings):
    forecast = {"forecast": {"points": POINTS, **dict(options)}}
    usual = {"model": "state-space", "fbar_ages": [3, 6]}
    return fit(data, usual | {"analyses": ["forecast"], "analysis_options": forecast} | settings).result


def advice(result):
    return result.analyses["forecast"]["scenarios"]["advice"]["outcome"]


def assert_same(one, other, rel=1e-3):
    for key in ("ssb", "fbar", "catch"):
        assert estimates(one, key) == pytest.approx(estimates(other, key), rel=rel)
    for key in ("catch", "landings", "discards", "ssb"):
        assert advice(one)[key] == pytest.approx(advice(other)[key], rel=rel)


def in_years(values, years, value):
    return np.where(np.isin(YEARS, years)[:, None], value, values)


@pytest.mark.parametrize("year", [2005, 2020])
@pytest.mark.parametrize("totals", ["one fleet", "by fleet", "of all fleets"])
def test_zeros_at_every_age_beside_a_total_are_unknown_ages(year, totals):
    def written(blank):
        if totals == "one fleet":
            return stock(table("catch_at_age", in_years(CAUGHT, year, blank)), yearly("landings", TONNES))
        nets = table("landings_at_age", in_years(CAUGHT / 2, year, blank), "nets")
        if totals == "of all fleets":
            return stock(nets, nets.model_copy(update={"name": "trawl"}), yearly("landings", TONNES))
        halves = [yearly("fleet_landings", TONNES / 2, name) for name in ("nets", "trawl")]
        return stock(nets, table("landings_at_age", CAUGHT / 2, "trawl"), *halves)

    found = run(written(0))
    assert_same(found, run(written(np.nan)))
    assert estimates(found, "catch", [year]) == pytest.approx(TONNES[year == YEARS], rel=0.01)
    assert f"zero at every age in {year}, but their total is not" in " ".join(found.warnings)


def test_a_long_closure_at_the_end_needs_no_rows_at_age():
    closed = range(2015, 2021)
    _, _, caught, survey = simulated(closed)
    rest = yearly("landings", (caught * KG).sum(axis=1)), table("index", survey, "survey")
    found = run(stock(table("catch_at_age", in_years(caught, closed, np.nan)), *rest))
    assert_same(found, run(stock(table("catch_at_age", caught), *rest)))


def test_a_run_that_ends_before_the_landings_says_that_it_is_out_of_date():
    data = stock(
        table("catch_at_age", in_years(CAUGHT, range(2016, 2021), np.nan)), yearly("landings", TONNES)
    )
    for model in ("state-space", "cohort"):
        warnings = engine.prepare(data, {"model": model}).warnings
        assert "out of date: the catch of 2016–2020 is left out" in " ".join(warnings)


@pytest.mark.parametrize("model", ["state-space", "cohort"])
def test_a_plus_group_that_was_once_younger_is_told_from_ages_that_were_not_counted(model):
    uncounted = np.where((YEARS[:, None] < 2003) & (AGES > 6), np.nan, CAUGHT)
    summed = uncounted.copy()
    summed[:12, 5] = CAUGHT[:12, 5:].sum(axis=1)

    def prepared(caught, **settings):
        return engine.prepare(stock(table("catch_at_age", caught)), {"model": model, **settings})

    assert prepared(summed).frame.catch == pytest.approx(prepared(CAUGHT, ages=[1, 6]).frame.catch)
    assert prepared(uncounted).frame.ages[-1] > 6
    assert "counts its older fish twice" in " ".join(prepared(summed, ages=[1, 8]).warnings)


@pytest.mark.parametrize("part", ["landings", "discards"])
def test_a_part_that_is_bounded_at_its_true_size_gives_the_true_advice(part):
    def written(reported):
        shrunk = {part: np.where(YEARS > 2005, reported, 1)[:, None]}
        data = stock(
            table("landings_at_age", CAUGHT * (1 - THROWN) * shrunk.get("landings", 1), "all"),
            table("discards_at_age", CAUGHT * THROWN * shrunk.get("discards", 1), "all"),
            table("fleet_landing_weight", KG * 1.1, "all"),
            table("fleet_discard_weight", KG * 0.7, "all"),
        )
        return with_sums(without(data, "catch_weight"))[0]

    honest = run(written(1))
    quota = advice(honest)["landings"] / (3 if part == "landings" else 1)
    options = {"catch_options": [{"basis": "landings", "value": quota}], "years": 1}
    found = run(written(1 / 3), options, bounds=[period(2006, 2020, 3, 3, part=part)])
    assert_same(found, honest)
    assert advice(found)["quota"]["landings"] == pytest.approx(quota, rel=1e-3)
    advised = found.analyses["forecast"]["catch_options"][0]["years"][1]
    assert advised["quota"]["estimate"] == pytest.approx(quota, rel=1e-3)
    assert advised["removals"]["estimate"] == pytest.approx(advice(honest)["catch"], rel=0.01)


@pytest.mark.parametrize(("name", "counted"), [("Total catch", 1), ("Landings", 1 - THROWN)])
def test_proportions_are_raised_to_what_the_total_is_called(name, counted):
    landed = table("landing_fraction", 1 - THROWN)
    shares = table("catch_at_age", CAUGHT / CAUGHT.sum(axis=1, keepdims=True), unit="proportion")
    found = run(stock(shares, landed, yearly("landings", (CAUGHT * KG * counted).sum(axis=1), name)))
    assert_same(found, run(stock(table("catch_at_age", CAUGHT), landed)))


def test_weights_in_the_landings_may_have_a_unit_of_their_own():
    catch = table("catch_at_age", CAUGHT), table("landing_fraction", 1 - THROWN)
    found = run(stock(*catch, table("landing_weight", KG * 1000, unit="g")))
    assert_same(found, run(stock(*catch, table("landing_weight", KG))))
    assert advice(found)["discards"] > 0


@pytest.mark.parametrize(
    ("unit", "choice"), [("thousands", {}), ("n/hour", {}), (None, {"measure": "numbers"})]
)
def test_a_survey_of_numbers_is_split_by_its_ages_as_numbers(unit, choice):
    catch, total = table("catch_at_age", CAUGHT), SURVEY.sum(axis=1)
    survey = (
        yearly("index", total, "survey", unit),
        table("index_proportions", SURVEY / total[:, None], "survey"),
    )
    checks = {
        "analyses": ["forecast", "predictive", "self-test"],
        "analysis_options": {"forecast": {"points": POINTS}, "self-test": {"replicates": 3}},
    }
    found, twin = (
        run(stock(catch, *survey), indices={"survey": choice}, **checks),
        run(stock(catch), **checks),
    )
    assert_same(found, twin)
    for name in ("predictive", "self-test"):
        assert found.analyses[name]["findings"] == twin.analyses[name]["findings"]


@pytest.mark.parametrize("model", ["state-space", "cohort", "production"])
def test_bounds_in_the_data_may_have_a_unit_of_their_own(model):
    data = stock(
        table("catch_at_age", CAUGHT),
        yearly("landings", TONNES * 1000, unit="kg"),
        yearly("index", (SURVEY * KG).sum(axis=1), "survey", None),
        yearly("catch_lower", TONNES),
        yearly("catch_upper", TONNES * 2 / 1000, unit="kt"),
    )
    problem = engine.prepare(data, {"model": model})
    bounds = problem.catch if model == "production" else problem.catches.bounds
    assert bounds.lower == pytest.approx(bounds.reported)
    assert bounds.upper == pytest.approx(2 * bounds.reported)


@pytest.mark.parametrize("model", ["state-space", "production"])
@pytest.mark.parametrize("landed", [TONNES, TONNES * 1.03, TONNES * 0.97])
def test_a_suspect_year_whose_lower_bound_is_its_landings_may_be_honest(model, landed):
    usual = (
        table("catch_at_age", CAUGHT),
        yearly("landings", landed),
        yearly("index", (SURVEY * KG).sum(axis=1), "survey", None),
    )
    lower, upper = np.where(YEARS > 2015, 1.2, 1), np.where(YEARS > 1995, 2.5, 1)
    ends = (
        yearly("catch_lower", np.round(landed * lower, -1)),
        yearly("catch_upper", np.round(landed * upper, -1)),
    )
    chance = engine.prepare(stock(*usual, *ends), {"model": model, "catch": "suspect"}).suspicion.chance
    assert chance[0].tolist() == [0] * 5 + [0.15] * 20 + [1] * 5


def test_a_suspect_run_says_where_it_cuts_the_catch():
    inflated = table("catch_at_age", in_years(CAUGHT, range(2010, 2016), CAUGHT / 0.6))
    bounds = [period(2005, 2020, 0.4, 2)]
    result = run(stock(inflated), catch="suspect", bounds=bounds, analyses=[], analysis_options={}, draws=200)
    assert "the catch of 2010–2015 is put below the landings" in result.findings[0]


def test_a_closed_year_can_be_bounded_as_its_refusal_says():
    bounds = [period(2011, 2011, 1000, 20_000, absolute=True)]
    closed = stock(table("catch_at_age", in_years(CAUGHT, 2011, 0)))
    with pytest.raises(InputError, match="leave its ages empty, give a likely total, and bound that"):
        run(closed, bounds=bounds)
    totals = yearly("landings", np.where(YEARS == 2011, 5000, TONNES))
    mended = stock(table("catch_at_age", in_years(CAUGHT, 2011, np.nan)), totals)
    assert 1000 < estimates(run(mended, bounds=bounds), "catch", [2011])[0] <= 20_000


def test_the_standard_graphs_are_in_tonnes_whatever_the_stated_units():
    def years(factor, unit):
        result = run(stock(table("catch_at_age", CAUGHT * factor, unit=unit)))
        return parse(standard_graphs_xml(result, SimpleNamespace(title="Stock")).decode(), "xml").years[2020]

    assert years(1e-3, "millions") == pytest.approx(years(1, "thousands"), rel=0.01)


def test_in_a_strategy_evaluation_hidden_discards_take_nothing_from_the_landings():
    data = stock(
        table("landings_at_age", CAUGHT * (1 - THROWN), "all"),
        table("discards_at_age", in_years(CAUGHT * THROWN, range(2015, 2021), CAUGHT * THROWN / 4), "all"),
    )
    design = {
        "replicates": 20,
        "years": 3,
        "blim": POINTS["blim"],
        "procedures": [{"assessment": "perfect", "rule": "constant-f", "f": 0.3}],
        "scenarios": [{"misreporting": "none"}, {"misreporting": "estimated"}],
    }
    name, bounds = "strategy-evaluation", [period(2015, 2020, 3.99, 4.01, part="discards")]
    result = run(with_sums(data)[0], bounds=bounds, analyses=[name], analysis_options={name: design})
    honest, hidden = result.analyses[name]["rows"]
    assert hidden["reported"] < 0.9 * hidden["removals"]
    assert hidden["landings"] / hidden["removals"] == pytest.approx(
        honest["landings"] / honest["removals"], rel=0.03
    )


GIVEN = table("stock_numbers", NUMBERS), table("fishing_mortality", F)


def test_a_given_assessment_takes_its_catch_weights_from_the_landings_and_discards():
    parts = [
        table("landing_fraction", 1 - THROWN),
        table("landing_weight", KG * 1.3),
        table("discard_weight", KG * 800, unit="g"),
    ]
    whole = stock(*GIVEN, *parts, table("catch_weight", KG * (1.3 - 0.5 * THROWN)))
    found = run(without(whole, "catch_weight"), model="given")
    assert_same(found, run(whole, model="given"))
    assert all(one.used for one in found.series_use if "weight" in one.kind)


def test_a_given_assessment_takes_its_discards_from_the_catch():
    totals = yearly("landings", 0.8 * TONNES), yearly("discards", 0.2 * TONNES)
    found = run(stock(*GIVEN, table("catch_at_age", CAUGHT), *totals), model="given")
    assert advice(found)["discards"] == pytest.approx(0.2 * advice(found)["catch"])
    assert next(one.used for one in found.series_use if one.kind == "discards")


def test_a_mortality_set_for_after_the_last_catch_is_said_to_be_unused():
    settings = {"model": "given", "natural_mortality": [{"from": 2021, "to": 2021, "value": 0.8}]}
    assert "set for 2021 is not used" in " ".join(engine.prepare(stock(*GIVEN), settings).warnings)


def test_a_sweep_sets_its_quota_beside_the_landings_without_their_discards():
    data = stock(table("catch_at_age", CAUGHT), table("landing_fraction", in_years(0.9, 2020, 0.2)))
    options = {"sensitivity": {"uppers": [1.1, 1.2]}}
    result = run(data, bounds=[period(1995, 1996)], analyses=["sensitivity"], analysis_options=options)
    answer = result.analyses["sensitivity"]
    for point in answer["points"]:
        assert 0.2 * TONNES[-1] < point["advice"]["quota"] < TONNES[-1]
    assert "the quota at F40% is not below the last landings" in answer["findings"][0]


def test_each_scenario_has_its_own_ssb_where_fishing_comes_before_spawning():
    result = run(stock(*GIVEN, table("f_before_spawning", 0.5)), model="given")
    rows = [row["outcome"] for row in result.analyses["forecast"]["scenarios"]["rows"] if row["outcome"]]
    by_f = sorted(rows, key=lambda row: row["f"])
    assert by_f[0]["ssb_before"] > by_f[-1]["ssb_before"]
    for row in rows:
        assert row["ssb_change"] == pytest.approx(100 * (row["ssb"] / row["ssb_before"] - 1))
    shown = scenario_table(ScenarioTable.model_validate(result.analyses["forecast"]["scenarios"]), "t")
    assert {"SSB (2022)", "SSB (2023)"} < set(shown.header)
