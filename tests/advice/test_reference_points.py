"""Reference points on simulated stocks, whose answers are known."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from pydantic import ValidationError
from scipy.optimize import brentq, minimize, minimize_scalar

from fullcatch_core.advice._blim import blim_point, suggested_type
from fullcatch_core.advice._points_options import PointsOptions
from fullcatch_core.advice._recruitment_history import history_of
from fullcatch_core.advice._reference_points import reference_points
from fullcatch_core.advice._stock_recruit import Pairs, StockRecruit, fit_curve, lag_one_correlation
from fullcatch_core.contracts._points import Points
from fullcatch_core.errors import InputError
from fullcatch_core.wording import number
from tests.advice.stocks import per_recruit, simulated

# Each curve, and its equilibrium recruitment from the SSB per recruit.
CURVES = {
    "ricker": (lambda s: 1.5 * s * np.exp(-s / 2000), lambda spr: 2000 * np.log(1.5 * spr) / spr),
    "beverton-holt": (lambda s: 2 * s / (1 + s / 600), lambda spr: 600 * (2 * spr - 1) / spr),
    "hockey-stick": (lambda s: 0.4 * min(s, 2500), lambda spr: 1000 * (0.4 * spr >= 1)),
}
DISCARDING = {"landed": np.array([0, 0.3, 0.8, 1, 1, 1, 1, 1]), "m_before": 0.4, "f_before": 0.3}


def points(stock, seed=1, **options):
    return reference_points(stock, PointsOptions(**{"replicates": 100} | options), seed)


@pytest.mark.parametrize("life", [{}, DISCARDING], ids=["plain", "discards and late spawning"])
@pytest.mark.parametrize("curve", CURVES)
def test_a_deterministic_stock_has_the_analytic_points(curve, life):
    median, recruits = CURVES[curve]

    def landings(f):
        caught, spr = per_recruit(f, **life)
        return caught * recruits(spr)

    grid = np.linspace(0, 1, 101)
    best = grid[np.argmax([landings(f) for f in grid])]
    fmsy = minimize_scalar(
        lambda f: -landings(f), bounds=(best - 0.01, best + 0.01), options={"xatol": 1e-7}
    ).x
    lower = brentq(lambda f: landings(f) - 0.95 * landings(fmsy - 1e-6), 0, fmsy - 1e-6)

    found = points(simulated(median, **life), curves=[curve], f_cv=0, blim=100, replicates=50).points
    assert found["fmsy_uncapped"].estimate == pytest.approx(fmsy, rel=0.005)
    assert found["fmsy_lower"].estimate == pytest.approx(lower, rel=0.005)


def test_flim_of_a_deterministic_stock_holds_it_at_blim():
    found = points(simulated(CURVES["hockey-stick"][0]), f_cv=0, stock_type=2, replicates=50).points
    assert found["blim"].estimate == pytest.approx(2500)
    assert found["flim"].estimate == pytest.approx(brentq(lambda f: per_recruit(f)[1] - 2.5, 0, 2), rel=0.005)


@pytest.mark.parametrize("seed", range(4))
def test_no_general_optimiser_beats_the_curve_fits(seed):
    rng = np.random.default_rng(seed)
    ssb = rng.lognormal(7, 0.8, 25)
    recruits = CURVES["beverton-holt"][0](ssb) * rng.lognormal(0, 0.4, 25)
    shapes = {
        "ricker": lambda b: ssb * np.exp(-ssb / b),
        "beverton-holt": lambda b: ssb / (1 + ssb / b),
        "hockey-stick": lambda b: np.minimum(ssb, b),
    }
    for curve, shape in shapes.items():
        fit = fit_curve(curve, Pairs(np.arange(25), ssb[None], recruits[None]))
        searches = [
            minimize(
                lambda p, shape=shape: np.mean((np.log(recruits / shape(np.exp(p[1]))) - p[0]) ** 2),
                [0, np.log(start)],
                method="Nelder-Mead",
                options={"fatol": 1e-12, "xatol": 1e-8},
            ).fun
            for start in np.quantile(ssb, [0.1, 0.3, 0.5, 0.7, 0.9])
        ]
        assert min(searches) - 1e-3 < fit.sigma[0] ** 2 <= min(searches) + 1e-9


def test_deviations_keep_their_sd_and_autocorrelation():
    relation = StockRecruit(np.zeros(500, int), *(np.full(500, value) for value in (1, 1, 0.5, 0.6)))
    deviations = relation.deviations(200, np.random.default_rng(0))
    assert deviations.std() == pytest.approx(0.5, rel=0.02)
    assert abs(deviations).max() == 1.5
    assert lag_one_correlation(np.arange(200), deviations.T).mean() == pytest.approx(0.6, abs=0.025)
    assert not lag_one_correlation(np.arange(0, 400, 2), deviations.T).any()


def test_monte_carlo_errors_are_the_spread_between_seeds():
    stock = simulated(CURVES["beverton-holt"][0], 0.4)
    runs = [points(stock, seed, stock_type=5, f_values=30, highest_f=1).points for seed in range(16)]
    for name in ("flim", "fp05", "fmsy_uncapped", "fmsy_lower"):
        spread = np.std([run[name].estimate for run in runs], ddof=1)
        assert 0.55 < spread / np.mean([run[name].mc_error for run in runs]) < 1.8, name


def test_fp05_caps_fmsy_and_its_range():
    found = points(simulated(CURVES["beverton-holt"][0], 0.4), blim=2500, bpa=2500).points
    assert found["fmsy"].estimate == found["fmsy_upper"].estimate == found["fp05"].estimate
    assert found["fmsy_lower"].estimate <= found["fmsy"].estimate < found["fmsy_uncapped"].estimate


def test_no_f_is_precautionary_where_blim_is_beyond_the_unfished_stock():
    found = points(simulated(CURVES["beverton-holt"][0], 0.4), blim=50_000)
    assert [found.points[name].estimate for name in ("fp05", "fmsy")] == [None, None]
    assert "even with no fishing" in found.points["fmsy"].rule
    assert "Check its unit" in found.cautions[0]


def test_btrigger_rises_above_bpa_only_after_years_at_fmsy():
    stock = simulated(CURVES["beverton-holt"][0], 0.2, peak_f=0.3)
    overfished = replace(stock, f=stock.f + 0.5 * (stock.years > 2018)[:, None])
    low, high = (points(one, blim=300).points for one in (overfished, stock))
    assert low["msy_btrigger"].estimate == low["bpa"].estimate
    assert (
        high["bpa"].estimate < high["msy_btrigger"].estimate <= stock.ssb[0, -1] * np.exp(-1.645 * 0.2) + 1e-6
    )
    assert points(stock, blim=300, previous_btrigger=9000).points["msy_btrigger"].estimate == 9000


@pytest.mark.parametrize(
    ("curve", "peak_f", "kind"),
    [
        (CURVES["hockey-stick"][0], 0.5, 2),
        (lambda s: 0.5 * s, 0.6, 3),
        (lambda s: 1000 * (s / 2000) ** -0.5, 0.9, 4),
        (lambda s: 1000, 0.9, 5),
        (lambda s: 1000, 0.1, 6),
    ],
)
def test_the_pairs_mostly_suggest_the_true_stock_type(curve, peak_f, kind):
    stocks = [simulated(curve, 0.1, seed, peak_f=peak_f) for seed in range(50)]
    found = [suggested_type(Pairs(one.years[:-1], one.ssb[:, :-1], one.recruits[:, 1:])) for one in stocks]
    assert found.count(kind) >= 42


def test_each_stock_type_sets_blim_by_its_rule():
    stock = simulated(CURVES["beverton-holt"][0], 0.4)
    ssb, recruits = stock.ssb[0], stock.recruits[0]
    options = partial(PointsOptions, ssb_years=(1981, 2020), recruitment_lag=1)
    history = history_of(stock, options())
    found = {
        kind: blim_point(history, history, options(stock_type=kind), 0.95)[0].estimate
        for kind in (1, 3, 4, 5, 6)
    }
    assert found == {
        1: ssb[np.argsort(recruits[1:])[-4:]].min(),
        3: ssb.max(),
        4: None,
        5: ssb.min(),
        6: None,
    }


def test_with_no_blim_what_rests_on_it_has_no_number():
    found = points(simulated(CURVES["ricker"][0], 0.3), stock_type=4, replicates=50).points
    assert [name for name, point in found.items() if point.estimate is None] == [
        *("blim", "bpa", "msy_btrigger", "flim", "fpa", "fp05")
    ]
    assert "not checked against Fp05" in found["fmsy"].rule


def test_the_words_on_a_doubtful_plateau_fit_the_curve_and_the_table():
    stock = simulated(lambda s: 0.5 * s, 0.1, 1, peak_f=0.6)
    scales = np.array([0.99, 1, 1.01])[:, None, None]
    sure = replace(stock, numbers=stock.numbers * scales, f=stock.f.repeat(3, 0), m=stock.m.repeat(3, 0))
    found = points(sure, replicates=50, curves=["hockey-stick"])
    (stick,) = found.recruitment.curves
    assert stick.b < max(pair.ssb for pair in found.recruitment.pairs)
    assert (found.stock_type, found.points["blim"].estimate, found.points["bpa"].estimate) == (3, None, None)
    assert f"levels off at {number(stick.b)}, but" in found.points["blim"].rule
    for untrue in ("no plateau", "sets Blim", "Bpa close to Blim", "rises up to the highest"):
        assert untrue not in " ".join([found.points["blim"].rule, *found.cautions])
    assert "Bpa close to Blim" in " ".join(points(sure, replicates=50, stock_type=5).cautions)


def test_a_straight_line_gives_no_fmsy():
    found = points(simulated(lambda s: 0.5 * s), curves=["beverton-holt"], replicates=50).points
    assert found["fmsy"].estimate is None
    assert "proportional" in found["fmsy"].rule


def test_doubt_about_the_scale_widens_blim_and_moves_no_f():
    stock = simulated(CURVES["beverton-holt"][0], 0.4)
    scales = np.exp(np.linspace(-0.5, 0.5, 25))[:, None, None]
    doubted = replace(stock, numbers=stock.numbers * scales, f=stock.f.repeat(25, 0), m=stock.m.repeat(25, 0))
    sure, unsure = (
        points(one, stock_type=5, sigma_b=0.2, years_at_fmsy=5).points for one in (stock, doubted)
    )
    assert (
        unsure["blim"].lower
        < 0.7 * sure["blim"].estimate
        < 1.4 * sure["blim"].estimate
        < unsure["blim"].upper
    )
    assert unsure["flim"].estimate == pytest.approx(sure["flim"].estimate, rel=1e-3)


@pytest.mark.parametrize("lag", [0, 2])
def test_the_lag_pairs_the_years(lag):
    stock = simulated(CURVES["ricker"][0], 0.3)
    found = points(stock, recruitment_lag=lag, ssb_years=(1985, 2010), excluded_years=[1990], replicates=50)
    used = [pair for pair in found.recruitment.pairs if pair.used]
    assert [pair.year for pair in used] == [year for year in range(1985, 2011) if year != 1990]
    assert (used[0].ssb, used[0].recruits) == (stock.ssb[0, 4], stock.recruits[0, 4 + lag])
    assert found.points["fmsy_uncapped"].estimate > 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"ssb_years": (1970, 2000)}, "covers only 1981–2020"),
        ({"ssb_years": (2015, 2020)}, "5 pairs"),
        ({"stock_type": 5, "bpa": 1}, "below Blim"),
        ({"stock_type": 4, "curves": ["hockey-stick-at-blim"]}, "no Blim to break at"),
    ],
)
def test_options_that_the_stock_cannot_support_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        points(simulated(CURVES["ricker"][0], 0.3), **options)


@pytest.mark.parametrize("schema", [Points, PointsOptions])
def test_blim_above_bpa_is_refused(schema):
    with pytest.raises(ValidationError, match=r"Blim \(200\) is above Bpa \(100\)"):
        schema(blim=200, bpa=100)
