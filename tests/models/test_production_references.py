"""The production model against posteriors computed by other means."""

import numpy as np
import pytest
from scipy import stats

from fullcatch_core import engine
from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.models.production.examples import appendix_example
from tests.models.stocks import at, period, real, triple
from tests.shared_data import reference


def fixed(value):
    return {"distribution": "fixed", "value": value}


def lognormal(median, sd):
    return {"distribution": "lognormal", "median": median, "sd": sd}


def fit(data, **settings):
    result = engine.fit(data, {"model": "production", "compare_reported": False, **settings}).result
    assert result.converged, result.warnings
    return result


def assert_matches(result, expected):
    for key, quantiles in expected.items():
        if isinstance(quantiles, list):
            value = result.parameters.get(key) or at(result, key[:-5], int(key[-4:]))
            assert value.estimate == pytest.approx(quantiles[1], rel=0.05), key
            assert triple(value) == pytest.approx(quantiles, rel=0.10), key


@pytest.mark.parametrize("catch", ["censored", "reported", "effort"])
def test_the_appendix_matches_jags(catch):
    data = real("hammond-trenkel/appendix.csv")
    result = fit(data, preset="hammond-trenkel-1", catch=catch, bounds=[period(2001, 2010)])
    assert_matches(result, reference("hammond_trenkel_appendix")[catch])


def test_albacore_matches_jags():
    assert_matches(fit(real("albacore"), preset="meyer-millar-albacore"), reference("albacore_meyer_millar"))


def test_the_example_is_the_appendix():
    printed = real("hammond-trenkel/appendix.csv")
    for series in appendix_example().data.series:
        assert series.values == printed.find(series.kind).values


def weighted_quantiles(values, weights):
    order = np.argsort(values)
    return np.interp([0.025, 0.5, 0.975], np.cumsum(weights[order]) / weights.sum(), values[order])


def test_bounds_censor_and_do_not_truncate():
    """In a vast, steady stock, only the bounds speak of the fleet's catchability.

    Censored, its likelihood is Π Φ(upper) − Φ(lower). Truncated, each year would give 1, and the prior would return.
    """
    years, biomass, sd = range(2001, 2007), 1e9, 0.3
    landings = np.array([8.0, 10, 12, 9, 11, 10])
    series = [("landings", landings), ("effort", np.ones(6)), ("index", np.ones(6))]
    priors = {
        **{"K": fixed(biomass), "r": fixed(0.5), "initial_depletion": fixed(1), "process_sd": fixed(0.001)},
        **{"effort_sd": fixed(sd), "effort_q": lognormal(5 / biomass, 1)},
    }
    data = StockData(series=[yearly_series(kind, kind, years, values) for kind, values in series])
    found = (
        np.array(triple(fit(data, priors=priors, bounds=[period(2001, 2006)]).parameters["effort_q"]))
        * biomass
    )

    grid = np.geomspace(0.05, 500, 4000)
    prior = stats.norm.pdf(np.log(grid), np.log(5), 1)
    catch = stats.lognorm(sd, scale=grid[:, None])
    censored = weighted_quantiles(grid, prior * (catch.cdf(2 * landings) - catch.cdf(landings)).prod(axis=1))
    assert found == pytest.approx(censored, rel=0.03)
    assert found[0] > 1.5 * weighted_quantiles(grid, prior)[1]


def test_every_extension_at_once_matches_importance_sampling():
    """The same model written forwards in NumPy: shape, timing, standard errors, the walk, and each kind of bound."""
    years, size, rng = range(2001, 2007), 1_500_000, np.random.default_rng(0)
    landings = np.array([10.0, 14, 0, 18, 20, 15])
    effort = np.array([np.nan, 1.0, 0, 1.5, np.nan, 1.6])
    index = np.array([1.0, 0.95, np.nan, 0.8, 0.55, 0.6])
    se = np.array([0.1, 0.3, np.nan, 0.1, 0.2, 0.1])
    series = [("landings", landings), ("effort", effort), ("index", index), ("index_se", se)]
    result = fit(
        StockData(series=[yearly_series(kind, "x", years, values) for kind, values in series]),
        bmsy_over_k=3**-0.5,
        indices={"x": {"timing": 0.75}},
        bounds=[
            period(2001, 2001, 0.5, 2),
            period(2004, 2004, 1, None),
            period(2005, 2005, 0, 30, absolute=True),
        ],
        priors={"K": lognormal(150, 0.3), "r": {"distribution": "uniform", "lower": 0.2, "upper": 0.6}}
        | {"effort_q": lognormal(0.12, 0.3), "initial_depletion": {"distribution": "beta", "a": 16, "b": 4}},
    )

    def draw(median, sd):
        return rng.lognormal(np.log(median), sd, size)

    k, r, q_fleet = draw(150, 0.3), rng.uniform(0.2, 0.6, size), draw(0.12, 0.3)
    process, tau, theta, step = draw(0.07, 0.5), draw(0.2, 0.6), draw(0.2, 0.5), draw(0.25, 0.5)
    biomass, catches, weight = [k * rng.beta(16, 4, size) * draw(1, process)], [], np.ones(size)
    for t, b in enumerate(biomass):
        if t == 0:
            catch = np.exp(rng.uniform(np.log(5), np.log(20), size))
        elif t == 3:
            catch = q_fleet * effort[t] * b * draw(1, theta)
            weight *= catch >= 18
        elif t == 4:
            catch = catches[3] / biomass[3] * b * np.exp(np.clip(step * rng.standard_t(4, size), -50, 50))
            weight *= catch <= 30
        else:
            catch = np.full(size, landings[t])
            if t != 2:
                weight *= stats.norm.pdf(np.log(catch), np.log(q_fleet * effort[t] * b), theta)
        catches.append(catch)
        following = b + r / 2 * b * (1 - (b / k) ** 2) - catch
        share = catch / np.maximum(following + catch, 1e-9)
        weight *= np.exp(-0.5 * (np.log(np.maximum(share / 0.8, 1)) / 0.05) ** 2)
        biomass.append(np.maximum(following, 1e-6) * draw(1, process))
        if t == 5:
            break
    weight *= stats.t.pdf(np.log(catches[0] / biomass[0] * biomass[1] / catches[1]), 4, scale=step)

    logs, seen = np.log(biomass), ~np.isnan(index)
    ratio = np.log(index[seen, None]) - (0.25 * logs[:-1] + 0.75 * logs[1:])[seen]
    precision = 1 / (tau**2 + se[seen, None] ** 2)
    spread = (precision * (ratio - (precision * ratio).sum(0) / precision.sum(0)) ** 2).sum(0)
    weight *= np.sqrt(precision.prod(0) / precision.sum(0)) * np.exp(-spread / 2)
    assert weight.sum() ** 2 / (weight**2).sum() > 20_000

    expected = {"K": k, "r": r, "msy": r / 3 * k * 3**-0.5, "index_sd[x]": tau, "biomass_2007": biomass[6]}
    expected |= {
        "catch_2001": catches[0],
        "catch_2004": catches[3],
        "catch_2005": catches[4],
        "walk_scale": step,
    }
    assert_matches(
        result, {key: list(weighted_quantiles(values, weight)) for key, values in expected.items()}
    )
