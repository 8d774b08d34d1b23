"""The small simulated stocks that once gave wrong answers, against their known truth."""

import json

import pytest

from fullcatch_core import engine
from fullcatch_core.data.reading import read, sources_from_paths
from tests.models.stocks import at
from tests.shared_data import shared

# The true SSB by year.
TRUTH = {
    "closure-first-years": {2001: 29_210, 2020: 34_429},
    "closure-mid-series": {2009: 105_340, 2010: 106_310, 2011: 114_700},
    "year-without-ages": {2012: 37_648, 2020: 34_595},
    "two-fleets": {2020: 39_050},
    "discards-at-age-dropped": {2004: 33_908},
    "proportions-at-age": {2020: 45_199},
    "zero-stock-weight": {2020: 54_705},
    "biology-without-years": {2020: 37_458},
    "survey-gear-change": {2020: 44_577},
}


def run(case, **changes):
    folder = shared(f"../cases/{case}")
    settings = json.loads((folder / "settings.json").read_text(encoding="utf-8"))
    return engine.fit(read(sources_from_paths([str(folder / "data")])).data, settings | changes).result


@pytest.mark.parametrize("case", TRUTH)
@pytest.mark.parametrize("model", [pytest.param("cohort", marks=pytest.mark.slow), "state-space"])
def test_ssb_is_as_near_the_truth_as_without_the_complication(model, case):
    """The same stocks without theirs are up to 7.5% off."""
    result = run(case, model=model, **({"indices": {"survey": {"breaks": [2014]}}} if "gear" in case else {}))
    assert result.converged
    assert {year: at(result, "ssb", year).estimate for year in TRUTH[case]} == pytest.approx(
        TRUTH[case], rel=0.1
    )


@pytest.mark.parametrize(("case", "advice"), [("closure-last-years", 33_500), ("one-missing-weight", 13_800)])
def test_advice_survives_a_closure_and_a_missing_weight(case, advice):
    answer = run(case).analyses["forecast"]
    (year,) = (
        one for one in answer["catch_options"][0]["years"] if one["year"] == answer["first_advice_year"]
    )
    assert year["removals"]["estimate"] == pytest.approx(advice, rel=0.05)


def test_a_peel_is_the_assessment_of_the_year_before():
    answer = run("peel-drops-interim-survey").analyses["retrospective"]
    assert answer["pairs"]["ssb"][0]["peel"] == pytest.approx(55_512, rel=1e-3)


@pytest.mark.parametrize("case", ["discards-dropped", "absolute-standard-errors", "quarterly-catch"])
def test_msy_is_near_the_true_2000(case):
    msy = run(case).parameters["msy"]
    assert 1200 < msy.lower < 2000 < msy.upper < 3000


def test_an_impossible_interim_catch_is_blamed_and_no_option_is():
    answer = run("interim-catch-blamed-on-option").analyses["forecast"]
    assert answer["findings"][0].startswith("The interim removals of 40,000")
    assert not any(option["flagged"] for option in answer["catch_options"] if option["basis"] != "landings")
