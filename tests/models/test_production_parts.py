"""Bounds, priors, the production curve and the filling of settings."""

import jax.numpy as jnp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from fullcatch_core import engine
from fullcatch_core.catch._bounds import BoundPeriod, resolve_bounds
from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.draws import pack_draws, unpack_draws
from fullcatch_core.equations._surplus_production import fmsy, next_depletion, shape_for
from fullcatch_core.errors import InputError
from fullcatch_core.models.production.examples import appendix_example
from fullcatch_core.models.production.target import walk_links
from fullcatch_core.models.registry import MODELS
from fullcatch_core.priors import _positive as priors
from fullcatch_core.priors._density import log_prior, log_value
from tests.models.stocks import altered, period, without


@given(st.floats(0.2, 0.8), st.floats(0.05, 1.5))
def test_the_curve_peaks_at_the_chosen_bmsy(ratio, r):
    shape, depletion = shape_for(ratio), np.linspace(0.01, 1, 2000)
    surplus = next_depletion(depletion, 0, r, shape) - depletion
    assert depletion[surplus.argmax()] == pytest.approx(ratio, abs=1e-3)
    assert surplus.max() == pytest.approx(fmsy(r, shape) * ratio, rel=1e-4)


def test_the_curve_is_schaefers_at_a_half_and_foxs_at_one_over_e():
    assert next_depletion(0.3, 0.05, 0.4, shape_for(0.5)) == pytest.approx(0.3 + 0.4 * 0.3 * 0.7 - 0.05)
    assert next_depletion(0.3, 0, 0.4, shape_for(np.exp(-1))) == pytest.approx(
        0.3 - 0.4 * 0.3 * np.log(0.3), rel=1e-5
    )


@pytest.mark.parametrize(
    ("prior", "cdf"),
    [
        (priors.Lognormal(median=3, sd=0.7), stats.lognorm(0.7, scale=3).cdf),
        (priors.Beta(a=4, b=8), stats.beta(4, 8).cdf),
        (priors.Uniform(lower=2, upper=5), stats.uniform(2, 3).cdf),
        (priors.GammaPrecision(shape=3, rate=0.1), lambda sd: stats.gamma(3, scale=10).sf(sd**-2.0)),
    ],
)
def test_each_prior_is_the_distribution_that_it_names(prior, cdf):
    u, terms = np.linspace(-12, 12, 481), priors.stack([prior])
    density = np.exp([log_prior(jnp.array([one]), terms) for one in u])
    values = np.exp(np.asarray(log_value(jnp.asarray(u), terms)))
    assert (np.cumsum(density) - density / 2) / density.sum() == pytest.approx(cdf(values), abs=2e-3)
    assert stats.kstest(prior.draw(np.random.default_rng(0), 20_000), cdf).statistic < 0.015


@given(st.lists(st.floats(0, 1e6), min_size=6, max_size=6), st.floats(0, 3), st.none() | st.floats(0, 3))
def test_bounds_hold_in_their_years_and_other_years_are_trusted(landings, lower, width):
    years, landings = np.arange(2001, 2007), np.array(landings)
    bound = BoundPeriod.model_validate(period(2002, 2004, lower, None if width is None else lower + width))
    found = resolve_bounds([bound], StockData(series=[]), years, landings, [])
    assert (found.lower <= found.upper).all()
    assert list(found.lower[1:4]) == list(lower * landings[1:4])
    assert list(np.isinf(found.upper[1:4])) == list((landings[1:4] > 0) & (width is None))
    assert list(found.lower[[0, 4, 5]]) == list(found.upper[[0, 4, 5]]) == list(landings[[0, 4, 5]])


def test_a_period_overrides_the_bounds_in_the_data():
    years = np.arange(2001, 2004)
    data = StockData(series=[yearly_series("catch_upper", "Upper", years, [15, 15, np.nan])])
    found = resolve_bounds(
        [BoundPeriod.model_validate(period(2002, 2002, 1, 3))], data, years, np.full(3, 10.0), []
    )
    assert (list(found.lower), list(found.upper)) == ([10, 10, 10], [15, 30, 10])


@given(
    st.lists(st.sampled_from(["unfished", "effort", "bare"]), min_size=1, max_size=12).filter(
        lambda y: set(y) != {"unfished"}
    )
)
def test_the_walk_gives_each_year_without_effort_one_link(kinds):
    kinds = np.array(kinds)
    walks, previous = walk_links(kinds != "unfished", kinds == "effort")
    assert walks.sum() == (kinds == "bare").sum() - (not (kinds == "effort").any())
    assert sorted(previous) == list(range(len(kinds)))
    for year in np.flatnonzero(walks):
        assert "bare" in (kinds[year], kinds[previous[year]])
        assert set(kinds[previous[year] + 1 : year]) <= {"unfished"}


@pytest.mark.parametrize(
    "example", [e for spec in MODELS.values() for e in spec.examples()], ids=lambda e: e.key
)
def test_filled_settings_fill_to_themselves(example):
    first = engine.prepare(example.data, example.settings)
    second = engine.prepare(example.data, first.settings.model_dump(mode="json"))
    assert (second.settings, second.warnings, second.notes) == (first.settings, first.warnings, first.notes)


def test_own_priors_beat_the_preset_which_beats_the_defaults():
    own = {"r": {"distribution": "fixed", "value": 0.3}}
    settings = {"model": "production", "preset": "hammond-trenkel-2", "priors": own}
    filled = engine.prepare(appendix_example().data, settings).settings
    assert (filled.priors.r.value, filled.priors.K.median, filled.priors.walk_scale.median) == (
        0.3,
        1000,
        0.25,
    )
    assert filled.process_error == "normal"


@pytest.mark.parametrize(
    ("change", "settings", "words"),
    [
        (
            lambda d: altered(d, "landings", lambda y, v: None if y == 2005 else v),
            {},
            "Landings, 2005: there is no value",
        ),
        (lambda d: altered(d, "landings", lambda y, v: 0.0), {}, "may be zero in every year"),
        (lambda d: without(d, "effort"), {"catch": "effort"}, "needs an effort series"),
        (lambda d: without(d, "landings"), {"catch": "effort"}, "Give a prior on K"),
        (lambda d: without(d, "landings"), {}, "no landings"),
        (
            lambda d: d,
            {"catch": "effort", "priors": {"effort_q": {"distribution": "flat"}}},
            "flat prior gives no answer",
        ),
        (lambda d: d, {"indices": {"Survey": {"use": False}}}, "no yearly index in use"),
        (lambda d: d, {"years": [2001, 2003]}, "a fit takes 5 to"),
    ],
)
def test_what_cannot_be_fitted_is_refused(change, settings, words):
    with pytest.raises(InputError, match=words):
        engine.prepare(change(appendix_example().data), {"model": "production", **settings})


def test_draws_are_stored_under_any_name():
    draws = {"q[a/../b]": np.arange(8.0).reshape(4, 2), "file": np.ones((4, 2, 3))}
    stored = unpack_draws(pack_draws(draws))
    assert list(stored) == list(draws)
    assert all(np.array_equal(stored[name], draws[name]) for name in draws)
