"""The posterior density of the production model. `docs/production.md` has the equations and symbols.

A position holds, in order: seven scalars, log q and the sd of each index, the state of each year and of the
one after, and one coordinate a year for its catch. Coordinates that a fit does not need are standard normal.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array
from jax.scipy.special import logsumexp, ndtr

from fullcatch_core.biomass._late_index import DepletionWeights
from fullcatch_core.equations._outliers import Outliers
from fullcatch_core.equations._surplus_production import LARGEST_SHARE, LEAST_NORMAL_DEPLETION, next_depletion
from fullcatch_core.inference._spike_slab.grid import Grid, forward
from fullcatch_core.inference.permutation import Permutation, permute
from fullcatch_core.priors._density import log_prior, log_value
from fullcatch_core.priors._positive import PriorTerms


class _Scalars(NamedTuple):
    """Their logarithms."""

    r: Array
    K: Array
    initial_depletion: Array
    process_sd: Array
    effort_sd: Array
    effort_q: Array
    walk_scale: Array


SCALARS: tuple[str, ...] = _Scalars._fields
WALK_DEGREES_OF_FREEDOM = 4
# Expected B/K bends away from zero at about this level, so that its logarithm exists.
_COLLAPSE = 1e-4
SHARE_SOFTNESS = 0.05


class Inputs(NamedTuple):
    """Data and priors, padded to a standard size. Arrays run over years, or over indices and years."""

    priors: PriorTerms
    shape: Array
    normal_error: Array
    has_state: Array
    projected: Array  # the state after the last year, where it is sampled as a standardised error
    fished: Array
    log_lower: Array  # of the catch; 0 where there is no lower bound
    log_upper: Array
    has_lower: Array
    has_upper: Array
    log_effort: Array
    has_effort: Array
    walks: Array  # the walk links this year to the fished year before it
    previous: Permutation
    log_index: Array
    index_variance: Array
    observed: Array
    timing: Array
    flat_q: Array
    outliers: Outliers | None  # None compiles the normal likelihood alone
    first_depletion: DepletionWeights | None = None
    suspect: Grid | None = None  # log multipliers on the catch, which the density sums over


class State(NamedTuple):
    """The model's quantities at one position."""

    log_scalars: Array
    log_q: Array
    log_index_sd: Array
    log_depletion: Array
    log_catch: Array
    log_surveyed: Array  # biomass when each index is observed
    process_error: Array  # in B/K for normal error, else in log B/K
    share_taken: Array  # of the biomass and its growth
    log_jacobian: Array


def bounded_log_catch(u: Array, inputs: Inputs) -> tuple[Array, Array]:
    """log C within each year's bounds, and the log Jacobian.

    The catch's density is left as it is inside the bounds. That is censoring; dividing it by the interval's
    probability would be truncation, and would discard what the bounds say.
    """
    both = inputs.has_lower & inputs.has_upper
    between = inputs.log_lower + (inputs.log_upper - inputs.log_lower) * ndtr(u)
    gap = jax.nn.softplus(u)
    one_sided = jnp.where(inputs.has_lower, inputs.log_lower + gap, inputs.log_upper - gap)
    bounded = inputs.has_lower | inputs.has_upper
    log_catch = jnp.where(both, between, jnp.where(bounded, one_sided, u))
    return log_catch, jnp.sum(jnp.where(both, -0.5 * u**2, jnp.where(bounded, u - gap, 0.0)))


def unpack(position: Array, inputs: Inputs) -> State:
    indices, states = inputs.log_index.shape
    scalars = len(SCALARS)
    hyper = scalars + 2 * indices
    logs = log_value(position[:hyper], inputs.priors)
    log = _Scalars(*logs[:scalars])
    log_q, log_index_sd = logs[scalars : scalars + indices], logs[scalars + indices :]

    x = position[hyper : hyper + states]
    log_depletion = jnp.log(jnp.exp(x) + inputs.normal_error * LEAST_NORMAL_DEPLETION)
    log_catch, log_jacobian = bounded_log_catch(position[hyper + states :], inputs)
    log_jacobian += jnp.sum(jnp.where(inputs.has_state, inputs.normal_error * x, -0.5 * x**2))

    expected, share = _expected_depletion(log, log_depletion, log_catch, inputs)
    log_expected = _soft_log(expected)
    log_depletion = jnp.where(inputs.projected, log_expected + jnp.exp(log.process_sd) * x, log_depletion)
    log_jacobian += inputs.projected.sum() * log.process_sd
    error = jnp.where(inputs.normal_error, jnp.exp(log_depletion) - expected, log_depletion - log_expected)

    log_biomass = log.K + log_depletion
    change = jnp.append(jnp.diff(log_biomass), 0.0)
    log_surveyed = log_biomass + inputs.timing * change

    # Under a flat prior, log q is sampled as its distance from the best fit, in standard errors.
    weight = inputs.observed / (inputs.index_variance + jnp.exp(2 * log_index_sd)[:, None])
    total = jnp.where(inputs.flat_q, weight.sum(axis=1), 1.0)
    best = jnp.sum(weight * (inputs.log_index - log_surveyed), axis=1) / total
    log_q = jnp.where(inputs.flat_q, best + log_q * jax.lax.rsqrt(total), log_q)
    log_jacobian -= 0.5 * jnp.sum(jnp.log(total))
    return State(
        logs[:scalars],
        log_q,
        log_index_sd,
        log_depletion,
        log_catch,
        log_surveyed,
        jnp.where(inputs.has_state, error, 0.0),
        share,
        log_jacobian,
    )


def _soft_log(expected: Array) -> Array:
    return jnp.log(0.5 * (expected + jnp.sqrt(expected**2 + _COLLAPSE**2)) + 1e-300)


def _expected_depletion(
    log: _Scalars, log_depletion: Array, log_catch: Array, inputs: Inputs
) -> tuple[Array, Array]:
    """Each year's B/K before process error, and the share of what was there that each catch took."""
    r, k, initial = jnp.exp(log.r), jnp.exp(log.K), jnp.exp(log.initial_depletion)
    # The last state and the padding after it start no year, and their coordinates may be anything.
    depletion = jnp.exp(jnp.where(inputs.has_state[1:], log_depletion[:-1], 0.0))
    unfished = next_depletion(depletion, 0.0, r, inputs.shape)
    taken = inputs.fished * jnp.exp(log_catch) / k
    return jnp.concatenate([initial[None], unfished - taken]), taken / jnp.maximum(unfished, _COLLAPSE)


def _log_bearable(share: Array) -> Array:
    return -0.5 * (jnp.log(jnp.maximum(share / LARGEST_SHARE, 1.0)) / SHARE_SOFTNESS) ** 2


def by_multiplier(state: State, inputs: Inputs) -> Array:
    """By year and state of the suspect grid, the log density of the next year's B/K. Nothing else depends on the catch."""
    assert inputs.suspect
    log, following = _Scalars(*state.log_scalars), state.log_depletion[1:]

    def with_factor(log_m: Array) -> Array:
        expected, share = _expected_depletion(log, state.log_depletion, state.log_catch + log_m, inputs)
        now = expected[1:]
        error = jnp.where(inputs.normal_error, jnp.exp(following) - now, following - _soft_log(now))
        error = jnp.where(inputs.has_state[1:], error, 0.0) * jnp.exp(-log.process_sd)
        return _log_bearable(share) - 0.5 * error**2

    return jax.vmap(with_factor, 1, 1)(jnp.asarray(inputs.suspect.effects))


def summed_over(grid: Grid, log_likelihood: Array) -> Array:
    scale, relative = grid.relative(log_likelihood, jnp)
    off = jnp.eye(relative.shape[1])[0]
    _, of_rows = jax.lax.scan(
        lambda before, row: forward(before, row[0], row[1], jnp), off, (grid.steps, relative)
    )
    kinds = jnp.append(of_rows.sum(), grid.paths @ relative.ravel())
    return jnp.asarray(scale.sum() + logsumexp(kinds + grid.log_chances))


def log_density(position: Array, inputs: Inputs) -> Array:
    state = unpack(position, inputs)
    log = _Scalars(*state.log_scalars)

    process = -0.5 * (state.process_error * jnp.exp(-log.process_sd)) ** 2 - log.process_sd
    if inputs.suspect is None:
        of_catch = _log_bearable(state.share_taken).sum()
    else:
        process = jnp.where(jnp.arange(len(process)) == 0, process, -log.process_sd)
        of_catch = summed_over(inputs.suspect, by_multiplier(state, inputs))

    variance = inputs.index_variance + jnp.exp(2 * state.log_index_sd)[:, None]
    residual = inputs.log_index - state.log_q[:, None] - state.log_surveyed
    if inputs.outliers is None:
        index = -0.5 * (residual**2 / variance + jnp.log(variance))
    else:
        index = inputs.outliers.log_density(residual**2 / variance, jnp) - 0.5 * jnp.log(variance)

    log_harvest = state.log_catch - log.K - state.log_depletion[:-1]
    surprise = (log_harvest - log.effort_q - inputs.log_effort) * jnp.exp(-log.effort_sd)
    effort = -0.5 * surprise**2 - log.effort_sd
    step = (log_harvest - permute(log_harvest, inputs.previous)) * jnp.exp(-log.walk_scale)
    walk = -(WALK_DEGREES_OF_FREEDOM + 1) / 2 * jnp.log1p(step**2 / WALK_DEGREES_OF_FREEDOM) - log.walk_scale

    return jnp.asarray(
        log_prior(position[: inputs.priors.mean.size], inputs.priors)
        + state.log_jacobian
        + (inputs.first_depletion.log_weight(state.log_depletion) if inputs.first_depletion else 0.0)
        + of_catch
        + jnp.sum(jnp.where(inputs.has_state, process, 0.0))
        + jnp.sum(jnp.where(inputs.observed, index, 0.0))
        + jnp.sum(jnp.where(inputs.has_effort, effort, 0.0) + jnp.where(inputs.walks, walk, 0.0))
    )
