"""EqSim's published results, each within the tolerance that comes with it."""

from functools import partial

import numpy as np
import pytest

from fullcatch_core.advice._equilibrium import AdviceError, Equilibrium, pools
from fullcatch_core.advice._points_options import PointsOptions
from fullcatch_core.advice._profiles import Scan
from fullcatch_core.advice._reference_points import reference_points
from fullcatch_core.advice._rounding import percentage, rounded, whole
from fullcatch_core.advice._stock_recruit import Pairs, fit_curve, weighted_curves
from tests.advice.stocks import case_file, published, within_tolerance


def pairs_of(stock, replicates=1):
    lag, draws = stock.ages[0], [0] * replicates
    return Pairs(stock.years[:-lag], stock.ssb[draws, :-lag], stock.recruits[draws, lag:])


def misses(found, expected):
    return {key: value for key, value in found.items() if not within_tolerance(value, expected[key])}


def scan_of(name, run, curves, blim):
    """The run as it was published, on its own grid."""
    stock, settings = published(name), case_file(name, "settings")
    design, run = settings["simulation"], settings[run]
    count = design["replicates"]
    pairs, limit = pairs_of(stock, count), np.full(count, blim)
    rho = design["rho"] if design["rho"] == 0 else None
    relation, kept = weighted_curves(curves, pairs, np.random.default_rng(1), limit, rho)
    past = pools(stock, [0] * count, design["biology_years"], design["selectivity_years"], run["constant"])
    error = AdviceError(run["fcv"], run["fphi"], run["ssbcv"])
    stocks = Equilibrium(past, relation, pairs.recruits.mean(axis=1), stock.ages[0], True, 1, error)
    btrigger = run["btrigger"] and np.full(count, run["btrigger"])
    return Scan(stocks, limit, design["f_grid"]["values"], design["f_grid"]["to"], None, btrigger), kept


@pytest.mark.parametrize(
    ("name", "key", "curve"),
    [
        ("saithe", "ricker", "ricker"),
        ("saithe", "hockey_stick_free", "hockey-stick"),
        ("turbot", "ricker", "ricker"),
        ("turbot", "hockey_stick_free", "hockey-stick"),
        ("turbot", "hockey_stick_at_blim", "hockey-stick-at-blim"),
    ],
)
def test_curves(name, key, curve):
    stock, expected = published(name), case_file(name, "expected")["curves"][key]
    pairs = pairs_of(stock)
    fit = fit_curve(curve, pairs, stock.ssb.min(axis=1))
    found = {"a": fit.a, "b": fit.b, "sigma": fit.sigma, "plateau_a_times_b": fit.a * fit.b}
    found["log_likelihood"] = fit.log_likelihood(len(pairs.years))
    assert not misses({key: found[key][0] for key in expected if key != "note"}, expected)


def test_saithe():
    expected = case_file("saithe", "expected")
    scan, kept = scan_of("saithe", "run_2", ["ricker", "hockey-stick"], 106_000)
    assert len(pairs_of(published("saithe")).years) == expected["pairs"]
    assert within_tolerance(kept.mean(), expected["curves"]["hockey_stick_share"])
    found = dict(zip(("fmsy_linear", "lower_linear", "upper_linear"), scan.msy(), strict=True))
    found |= {f"f{level:02}": scan.f_at_risk(level / 100) for level in (5, 10, 50)}
    found = {key: reading.value for key, reading in found.items()}
    found["median_catch_at_f_0.3077"] = scan.profile.landings[1, 10]
    found["median_ssb_at_f_0.3077"] = scan.profile.ssb[1, 10]
    assert set(found) == set(expected["run_2"])
    assert not misses(found, expected["run_2"])


def test_turbot_run_by_run():
    expected = case_file("turbot", "expected")
    scan = partial(scan_of, "turbot", blim=expected["blim"]["value"])
    first, _ = scan("run_1", ["hockey-stick-at-blim"])
    found = {"flim": first.f_at_risk(0.5), "f05": first.f_at_risk(0.05), "fmsy_smoothed": first.msy()[0]}
    assert not misses({key: reading.value for key, reading in found.items()}, expected["run_1"])

    second, kept = scan("run_2", ["ricker", "hockey-stick-at-blim"])
    assert within_tolerance(kept.mean(), expected["curves"]["hockey_stick_share"])
    found = dict(zip(("fmsy_smoothed", "lower_smoothed", "upper_smoothed"), second.msy(), strict=True))
    found |= {"f05": second.f_at_risk(0.05), "f50": second.f_at_risk(0.5)}
    found = {key: reading.value for key, reading in found.items()}
    fmsy = np.array([found["fmsy_smoothed"]])
    at_fmsy = second.at(fmsy)
    found |= {"median_landings_at_fmsy": at_fmsy.landings[1, 0], "median_ssb_at_fmsy": at_fmsy.ssb[1, 0]}
    assert not misses(found, expected["run_2"])
    assert within_tolerance(first.at(fmsy).ssb[0, 0], expected["msy_btrigger"])

    third, _ = scan("run_3", ["ricker", "hockey-stick-at-blim"])
    assert within_tolerance(third.f_at_risk(0.05).value, expected["run_3"]["fp05"])
    assert third.f_at_risk(0.5) is None


def test_turbot_from_its_options_alone():
    expected = case_file("turbot", "expected")
    options = PointsOptions(
        curves=["hockey-stick", "ricker"],
        autocorrelation=0,
        ssb_cv=0.212,
        sigma_b=0.212,
        msy_btrigger=6386.836,
    )
    answer = reference_points(published("turbot"), options, seed=1)
    targets = {"blim": expected["blim"], "bpa": expected["bpa"], "flim": expected["run_1"]["flim"]}
    targets |= {"fp05": expected["run_3"]["fp05"], "fmsy": expected["run_2"]["fmsy_smoothed"]}
    targets |= {f"fmsy_{end}": expected["run_2"][f"{end}_smoothed"] for end in ("lower", "upper")}
    assert not misses({name: answer.points[name].estimate for name in targets}, targets)
    assert answer.stock_type == 5
    old_fpa = answer.points["flim"].estimate * np.exp(-1.645 * 0.212)
    assert within_tolerance(old_fpa, expected["fpa_before_2021"])


def test_rounding():
    expected = case_file("rounding", "expected")
    for write, cases in ((rounded, "numbers"), (percentage, "percentages")):
        pairs = expected[cases] + expected[f"edge_{cases}"]
        assert [write(value) for value, _ in pairs] == [text for _, text in pairs]
    hake = expected["hake_2018_ssb_change"]
    for ssb, text in hake["ssb_2020_and_published_change"]:
        assert rounded(100 * (ssb / hake["ssb_2019"] - 1)) == text


def test_rounding_of_amounts_and_of_negative_zero():
    assert [whole(value) for value in (115194.6, 0, 12.345)] == ["115,195", "0", "12.3"]
    assert percentage(-0.0) == "+0.00%"
