"""The pieces of the robust production model, each against an independent value."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from fullcatch_core import engine
from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.equations._mid_year_production import next_depletion, surveyed, trajectory
from fullcatch_core.equations._outliers import Outliers
from fullcatch_core.errors import FitError, InputError
from fullcatch_core.inference._tempering import TemperedTarget, sample_tempered
from fullcatch_core.inference.verdict import all_passed
from fullcatch_core.models.robust_production import four_way
from fullcatch_core.models.robust_production.examples import HARVEST_RATE, examples
from fullcatch_core.models.robust_production.simulator import Scenario, simulate
from tests.models.stocks import altered, real, without
from tests.shared_data import reference

MODEL = {"model": "robust-production"}
STOCK = examples()[0].data


def test_a_step_solves_the_mid_year_balance():
    rng = np.random.default_rng(1)
    opening, taken, r = rng.uniform(0.3, 1.2, 200), rng.uniform(0, 0.25, 200), rng.uniform(1e-9, 3, 200)
    closing = next_depletion(opening, taken, r)
    mean = (opening + closing) / 2
    np.testing.assert_allclose(closing, opening + r * mean * (1 - mean) - taken, atol=1e-12)


def test_a_collapsed_stock_stays_collapsed():
    path = trajectory(0.3, 100.0, 1.0, np.array([50.0, 80.0, 0.0]))
    assert np.isnan(path).tolist() == [False, False, True, True]


def test_the_dynamics_reproduce_the_albacore_least_squares_fit():
    data, expected = real("albacore"), reference("albacore_mid_year_least_squares")
    years = data.find("landings").years
    catch, index = data.by_year("landings", years), data.by_year("index", years)

    def residuals(logs):
        ratios = np.log(index / surveyed(trajectory(*np.exp(logs), 1.0, catch), np.arange(len(years)), 0.5))
        return ratios - ratios.mean()

    best = optimize.least_squares(residuals, np.log([0.4, 300]), xtol=1e-12, ftol=1e-12)
    r, k = np.exp(best.x)
    found = {"r": r, "K": k, "msy": r * k / 4, "sigma": np.sqrt(np.mean(best.fun**2))}
    assert found == pytest.approx({key: expected[key] for key in found}, rel=0.005)


@pytest.mark.parametrize("mixture", [Outliers(0.05, 3.0), Outliers(0.5, 1.5), Outliers(0.2, 40.0)])
def test_the_mixture_integrates_to_one_and_its_draws_follow_it(mixture):
    def density(error):
        return np.exp(mixture.log_density(error**2))

    assert integrate.quad(density, -np.inf, np.inf)[0] == pytest.approx(1, abs=1e-7)
    outlying = integrate.quad(lambda e: density(e) * mixture.probability(e**2), -np.inf, np.inf)[0]
    assert outlying == pytest.approx(mixture.share, abs=1e-6)
    draws = mixture.draw(np.random.default_rng(1), (200_000,))
    for limit in (-6, -2, 0.5, 3):
        share = integrate.quad(density, -np.inf, limit)[0]
        assert np.mean(draws < limit) == pytest.approx(
            share, abs=4 * np.sqrt(share * (1 - share) / draws.size)
        )


def test_tempering_weighs_two_modes_beside_a_cliff():
    def evaluate(x):
        base = stats.norm.logpdf(x, 0, 5).sum(axis=1)
        modes = 0.3 * stats.norm.pdf(x[:, 0], -4, 0.1) + 0.7 * stats.norm.pdf(x[:, 0], 4, 0.4)
        return base, np.where(x[:, 1] > 0, np.log(modes) + stats.norm.logpdf(x[:, 1]) - base, -np.inf)

    bridge = TemperedTarget(lambda rng, size: rng.normal(0, 5, (size, 2)), evaluate, "")
    sample = sample_tempered(bridge, lambda x: {"x": x}, 2000, np.random.default_rng(1))
    assert all_passed(sample.checks)
    assert np.mean(sample.draws["x"][..., 0] < 0) == pytest.approx(0.3, abs=0.02)
    assert stats.kstest(sample.draws["x"][..., 1].ravel(), stats.halfnorm.cdf).statistic < 0.02


@pytest.mark.parametrize("likelihood", ["normal", "robust"])
def test_the_sampler_agrees_with_a_grid(likelihood):
    """All four parameters by brute force, with the paper's own form of the dynamics and mixture."""
    scenario = Scenario(HARVEST_RATE[8:24], outliers={1991: 3.0})
    stock = simulate(scenario, np.random.default_rng(1))
    priors = {
        "r": {"distribution": "uniform", "lower": 0.1, "upper": 0.8},
        "K": {"distribution": "lognormal", "median": 120_000, "sd": 0.3},
        "index_sd": {"distribution": "lognormal", "median": 0.2, "sd": 0.3},
    }
    draws = engine.fit(stock.data, MODEL | {"likelihood": likelihood, "priors": priors}).draws

    def cells(first, last, count):
        edges = np.linspace(first, last, count + 1)
        return edges, (edges[:-1] + edges[1:]) / 2

    grids = {"r": cells(0.1, 0.8, 56), "K": cells(10.6, 13, 160), "index_sd[CPUE]": cells(-2.8, -0.4, 24)}
    r, log_k = np.meshgrid(grids["r"][1], grids["K"][1], indexing="ij")
    k = np.exp(log_k)
    b, ratios = k, []
    with np.errstate(invalid="ignore"):
        for catch, index in zip(stock.catch, stock.data.by_year("index", stock.years), strict=True):
            g, h, a = 1 + r * b / (2 * k) - r / 2, r / (4 * k), b + r / 2 * b * (1 - b / (2 * k)) - catch
            after = np.where(a > 0, (np.sqrt(g**2 + 4 * a * h) - g) / (2 * h), np.nan)
            ratios.append(np.log(2 * index / (b + after)))
            b = after
    centred = np.array(ratios) - np.mean(ratios, axis=0)
    errors = centred[..., None] - np.linspace(-0.45, 0.45, 25)
    share, layers = 0.05 * (likelihood == "robust"), []
    for log_sd in grids["index_sd[CPUE]"][1]:
        sd = np.exp(log_sd)
        square = (errors / sd) ** 2
        normal = np.exp(-square / 2) / np.sqrt(2 * np.pi)
        density = ((1 - share) * normal + share * np.sqrt(2) / (np.pi * 3 * (1 + square**2 / 81))) / sd
        prior = stats.norm.pdf(log_k, np.log(120_000), 0.3) * stats.norm.pdf(log_sd, np.log(0.2), 0.3)
        layers.append(np.nan_to_num(density.prod(axis=0).sum(axis=-1)) * prior)
    posterior = np.stack(layers, axis=-1) / np.sum(layers)

    for axis, (key, (edges, _)) in enumerate(grids.items()):
        exact = np.cumsum(np.moveaxis(posterior, axis, 0).sum(axis=(1, 2)))
        values = draws[key].ravel() if key == "r" else np.log(draws[key].ravel())
        assert np.abs((values[:, None] < edges[1:]).mean(axis=0) - exact).max() < 0.025, key


def test_di_and_cindex_of_known_posteriors():
    _, (first, same, apart) = four_way.shared_bins([np.linspace(low, low + 1, 401) for low in (0, 0, 1)])
    assert first.sum() == pytest.approx(1)
    assert four_way.difference_index(first, same) == 0
    assert four_way.difference_index(first, apart) == pytest.approx(200)
    assert four_way.comparison_index(first, apart) == pytest.approx(np.sqrt(20 * 0.1**2), rel=0.001)


def test_adjustments_follow_equations_5_and_6_and_spare_a_survey():
    survey = yearly_series("index", "Survey", range(1995, 2005), np.arange(10.0, 20))
    data = StockData(series=[*STOCK.series, survey])
    shares = [{"from": 2000, "to": 2001, "unreported": 0.2, "recreational": 0.1}]
    problem = engine.prepare(data, MODEL | {"adjustments": shares})
    inside = (problem.years >= 2000) & (problem.years <= 2001)
    np.testing.assert_allclose(problem.catch / problem.reported, np.where(inside, 1.1 / 0.8, 1))
    cpue, survey = (segment.index for segment in problem.segments)
    np.testing.assert_allclose(
        cpue.values / data.by_year("index", cpue.years, "CPUE"), np.where(inside, 1.25, 1)
    )
    assert survey.values.tolist() == list(range(10, 20))
    assert any("not applied to Survey" in warning for warning in problem.warnings)


def test_chens_sigma_is_the_spread_of_each_period():
    problem = engine.prepare(
        STOCK, MODEL | {"sigma": "index-spread", "indices": {"CPUE": {"breaks": [2012]}}}
    )
    periods = (range(1986, 2012), range(2012, 2026))
    spreads = [stats.tstd(np.log(STOCK.by_year("index", years))) for years in periods]
    assert [segment.sd.value for segment in problem.segments] == pytest.approx(spreads)
    assert [segment.label for segment in problem.segments] == ["CPUE, 1986–2011", "CPUE, 2012–2025"]


@pytest.mark.parametrize(
    "settings", [MODEL, examples()[0].settings | {"sigma": "index-spread", "years": [1990, 2012]}]
)
def test_filled_settings_give_the_same_problem(settings):
    first = engine.prepare(STOCK, settings)
    second = engine.prepare(STOCK, first.settings.model_dump(mode="json"))
    assert (second.settings, second.warnings, second.notes) == (first.settings, first.warnings, first.notes)


@pytest.mark.parametrize(
    ("data", "settings", "words"),
    [
        (STOCK, {"adjustments": [{"from": 2000, "to": 2001, "unreported": 1}]}, "a share must be below 1"),
        (STOCK, {"adjustments": [{"from": 2000, "to": 2001, "recreational": 30}]}, "Write 30% as 0.3"),
        (STOCK, {"adjustments": [{"from": 1970, "to": 2001, "unreported": 0.1}]}, "cover only 1986–2025"),
        (STOCK, {"adjustments": [{"from": 2000, "to": 2005}, {"from": 2005, "to": 2006}]}, "overlap in 2005"),
        (STOCK, {"indices": {"CPUE": {"breaks": [1986]}}}, "does not split the index"),
        (STOCK, {"indices": {"cpue": {}}}, 'no index "cpue"'),
        (STOCK, {"analyses": ["four-way"]}, "no year of the fit is adjusted"),
        (without(STOCK, "landings"), {}, "no landings"),
        (without(STOCK, "index"), {}, "no index of abundance"),
        (
            altered(STOCK, "landings", lambda year, value: None if year == 1999 else value),
            {},
            "Landings, 1999",
        ),
        (altered(STOCK, "index", lambda year, value: 5), {"sigma": "index-spread"}, "is constant"),
    ],
)
def test_bad_input_is_refused_with_its_cause(data, settings, words):
    with pytest.raises(InputError, match=words):
        engine.prepare(data, MODEL | settings)


def test_priors_under_which_the_stock_always_collapses_are_explained():
    with pytest.raises(FitError, match="would have emptied the stock"):
        engine.fit(STOCK, MODEL | {"priors": {"K": {"distribution": "lognormal", "median": 100, "sd": 0.2}}})
