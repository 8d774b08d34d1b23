"""The sampler and the convergence rule, on densities whose answers are known."""

import jax.numpy as jnp
import numpy as np
import pytest
from scipy import stats

from fullcatch_core.inference.convergence import judge
from fullcatch_core.inference.nuts import Target
from fullcatch_core.inference.posterior import sample_posterior
from fullcatch_core.inference.verdict import all_passed


def skewed_funnel(position, mixing):
    """log σ is N(0, 0.6²), and the rest are N(0, σ²) seen through a badly scaled linear map."""
    log_sd, rest = position[0], mixing @ position[1:]
    return -0.5 * (log_sd / 0.6) ** 2 + jnp.sum(-0.5 * (rest * jnp.exp(-log_sd)) ** 2 - log_sd)


def test_a_correlated_funnel_is_sampled_without_bias():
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
