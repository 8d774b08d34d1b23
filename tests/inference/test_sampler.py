"""The sampler and the convergence rule, on densities whose answers are known."""

from dataclasses import replace

import jax.numpy as jnp
import numpy as np
import pytest
from arviz_stats.base import array_stats
from scipy import signal, stats

from fullcatch_core.inference import posterior as attempts
from fullcatch_core.inference.convergence import judge
from fullcatch_core.inference.posterior import sample_posterior
from fullcatch_core.inference.sampler import Sampler, Target
from fullcatch_core.inference.verdict import all_passed
from fullcatch_core.progress import SILENT


def skewed_funnel(position, mixing):
    """log σ is N(0, 0.6²), and the rest are N(0, σ²) seen through a badly scaled linear map."""
    log_sd, rest = position[0], mixing @ position[1:]
    return -0.5 * (log_sd / 0.6) ** 2 + jnp.sum(-0.5 * (rest * jnp.exp(-log_sd)) ** 2 - log_sd)


@pytest.mark.parametrize("first", range(3), ids=["first", "smaller steps", "no-U-turn"])
def test_a_correlated_funnel_is_sampled_without_bias(monkeypatch, first):
    """By each attempt's kernel, after the first attempt's warm-up."""
    monkeypatch.setattr(
        attempts, "ATTEMPTS", [replace(attempts.ATTEMPTS[first], windows=attempts.ATTEMPTS[0].windows)]
    )
    rng = np.random.default_rng(0)
    mixing = (np.eye(15) - 0.95 * np.eye(15, k=1)) * np.geomspace(0.1, 10, 15)
    target = Target(skewed_funnel, mixing, np.zeros(16), np.ones(16), np.ones(16, bool), leading=1)

    def report(positions):
        return {"log_sd": positions[..., 0], "z": positions[..., 1:] @ mixing.T * np.exp(-positions[..., :1])}

    posterior = sample_posterior(target, report, 2000, rng)
    assert all_passed(posterior.checks)
    levels = [0.025, 0.25, 0.5, 0.75, 0.975]
    assert np.quantile(posterior.draws["log_sd"] / 0.6, levels) == pytest.approx(
        stats.norm.ppf(levels), abs=0.2
    )
    assert np.quantile(posterior.draws["z"], levels) == pytest.approx(stats.norm.ppf(levels), abs=0.05)


def failed(draws, divergent=0.0):
    return {(check.key, check.worst) for check in judge(draws, divergent) if not check.passed}


def test_each_part_of_the_rule_can_fail():
    good = np.random.default_rng(0).normal(size=(4, 1000))
    assert failed({"good": good, "constant": np.ones((4, 1000, 2))}) == set()
    assert ("r_hat", "apart") in failed({"good": good, "apart": good + np.arange(4)[:, None] * 0.3})
    assert {("ess_bulk", "sticky"), ("ess_tail", "sticky")} <= failed(
        {"sticky": np.repeat(good[:, :50], 20, axis=1)}
    )
    assert failed({"good": good}, divergent=0.005) == {("divergent", None)}


@pytest.mark.parametrize("seed", range(3))
def test_the_verdict_is_that_of_arviz_on_every_quantity(seed):
    """Sixty quantities, among them slow ones, ties as from rejected moves, and chains that differ only in spread."""
    rng = np.random.default_rng(seed)
    table = np.array(
        [signal.lfilter([1], [1, -rho], rng.normal(size=(4, 501))) for rho in rng.uniform(-0.3, 0.9, 60)]
    )
    table[:10, 0] *= rng.uniform(1, 1.6, (10, 1))
    table[..., 1::7] = table[..., :-1:7]
    found = {check.key: check.value for check in judge({"all": np.moveaxis(np.exp(table / 4), 0, -1)}, 0)}
    assert found["r_hat"] == pytest.approx(array_stats.rhat(np.exp(table / 4)).max())
    assert found["ess_bulk"] == pytest.approx(array_stats.ess(table, method="bulk").min())
    assert found["ess_tail"] == pytest.approx(array_stats.ess(table, method="tail", prob=(0.05, 0.95)).min())


def walled(position, _):
    """A normal that cannot be computed beyond 1."""
    return jnp.where(position[0] < 1, -0.5 * jnp.sum(position**2), jnp.nan)


def test_a_move_into_the_undefined_is_refused_and_counted_as_divergent():
    sampler = Sampler(
        Target(walled, 0.0, np.zeros(2), np.full(2, 0.9), np.ones(2, bool), 0), np.random.default_rng(0)
    )
    sampler.duration = 2.0
    positions, divergent = sampler.draw(2000, 1, SILENT)
    assert positions[..., 0].max() < 1
    assert positions[..., 0].mean() == pytest.approx(stats.truncnorm(-np.inf, 1).mean(), abs=0.05)
    assert divergent > 0.05
