"""The likelihood of the cohort model. `docs/cohort.md` has the equations and symbols.

A position holds: a shared shift in log catch and an extra natural mortality, which only detection frees; the log
survivors; and the log multiplier of the reported catch for each group of ages and year. Years are padded in front.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from fullcatch_core.inference.normal_interval import log_normal_interval
from fullcatch_core.models.cohort.population import Population, Structure, population

SHIFT, EXTRA_M, SURVIVORS = 0, 1, 2
# Added to each sum of squares, so that fitting one short survey exactly is no maximum.
LEAST_SQUARES = 0.02
RECENT_YEARS = 10
_WALL_SD = 0.25
_PATTERN_SD = 0.5
_LEVEL_SD = 1.0


class Inputs(NamedTuple):
    ages: Structure
    reported: Array  # by year and age
    mortality: Array  # by year and age, with the year after
    period: Array  # the years in which the shift and the extra mortality act
    groups: Array  # by group and age
    trusted: Array  # by group and year, as are the next three
    censored: Array
    log_lower: Array
    log_upper: Array
    catch_sd: Array
    log_index: Array  # by survey, year and column, as are the next two
    observed: Array
    weights: Array
    timing: Array
    sums: Array  # by survey, age and column
    q_average: Array  # by survey, column and column: turns sums of log ratios into log Q
    tau_groups: Array  # by tau and survey
    freedom: Array  # by tau: the power of its sum of squares
    survivor_limits: Array
    unseen: Array
    has_pattern: Array
    recent: Array  # weights over years, for the numbers that unseen cohorts lean on
    active: Array


class Fitted(NamedTuple):
    log_multiplier: Array
    catch: Array
    stock: Population
    log_q: Array
    residuals: Array
    squares: Array


def fitted(position: Array, inputs: Inputs) -> Fitted:
    position = jnp.where(inputs.active, position, 0.0)
    size = inputs.reported.shape[1]
    log_multiplier = position[SURVIVORS + size :].reshape(inputs.trusted.shape)
    catch = inputs.reported * jnp.sum(jnp.exp(log_multiplier)[:, :, None] * inputs.groups[:, None, :], axis=0)
    mortality = inputs.mortality + position[EXTRA_M] * jnp.append(inputs.period, inputs.period[-1])[:, None]
    stock = population(catch, mortality[:-1], jnp.exp(position[SURVIVORS : SURVIVORS + size]), inputs.ages)

    total = mortality + jnp.vstack([stock.fishing, stock.fishing[-1]])
    available = stock.numbers * jnp.exp(-inputs.timing[:, None, None] * total) * inputs.weights
    ratio = jnp.where(
        inputs.observed,
        inputs.log_index - jnp.log(jnp.where(inputs.observed, available @ inputs.sums, 1.0)),
        0.0,
    )
    log_q = jnp.sum(inputs.q_average * ratio.sum(axis=1)[:, None, :], axis=2)
    residuals = jnp.where(inputs.observed, ratio - log_q[:, None, :], 0.0)
    squares = jnp.sum(inputs.tau_groups * jnp.sum(residuals**2, axis=(1, 2)), axis=1)
    return Fitted(log_multiplier, catch, stock, log_q, residuals, squares)


def catch_log_likelihood(log_multiplier: Array, shift: Array, inputs: Inputs) -> Array:
    """Equation 11: a density for each trusted year's landings, and a probability for each censored year's."""
    sd = inputs.catch_sd
    first_group = (jnp.arange(len(log_multiplier)) == 0)[:, None]
    centre = log_multiplier - sd**2 / 2
    trusted = -0.5 * ((centre - inputs.log_lower - shift * inputs.period * first_group) / sd) ** 2 - jnp.log(
        sd
    )
    upper = jnp.where(inputs.censored, inputs.log_upper, inputs.log_lower + 1)
    censored = log_normal_interval((inputs.log_lower - centre) / sd, (upper - centre) / sd)
    return jnp.sum(jnp.where(inputs.trusted, trusted, jnp.where(inputs.censored, censored, 0.0)))


def survivor_penalty(position: Array, stock: Population, inputs: Inputs) -> Array:
    """Zero for a survivor that a survey has seen, unless it runs off towards nothing or infinity.

    An unseen one leans on the last three years' fishing pattern, and on recent numbers at its age.
    """
    log_survivors = position[SURVIVORS : SURVIVORS + inputs.reported.shape[1]]
    low, high = inputs.survivor_limits
    beyond = jnp.maximum(low - log_survivors, 0) + jnp.maximum(log_survivors - high, 0)

    last, before = (
        jnp.where(inputs.has_pattern, f, 1.0) for f in (stock.fishing[-1], stock.fishing[-4:-1].mean(axis=0))
    )
    change = jnp.log(last / before)
    level = change.sum() / jnp.maximum(inputs.has_pattern.sum(), 1)
    pattern = jnp.where(inputs.has_pattern, change - level, 0.0)
    log_numbers = jnp.log(stock.numbers[-RECENT_YEARS - 2 : -1])
    unusual = log_numbers[-1] - jnp.sum(inputs.recent[-RECENT_YEARS - 1 :, None] * log_numbers, axis=0)
    leaning = (pattern / _PATTERN_SD) ** 2 + (unusual / _LEVEL_SD) ** 2
    return 0.5 * jnp.sum(
        jnp.where(inputs.ages.followed, (beyond / _WALL_SD) ** 2 + inputs.unseen * leaning, 0.0)
    )


def log_likelihood(position: Array, inputs: Inputs) -> Array:
    """With Q and τ profiled out: −(n/2)·log τ̂² for the surveys, plus the catches' term."""
    fit = fitted(position, inputs)
    surveys = -0.5 * jnp.sum(inputs.freedom * jnp.log(fit.squares + LEAST_SQUARES))
    shift = jnp.where(inputs.active[SHIFT], position[SHIFT], 0.0)
    return (
        surveys
        + catch_log_likelihood(fit.log_multiplier, shift, inputs)
        - survivor_penalty(position, fit.stock, inputs)
    )


def log_density(position: Array, inputs: Inputs) -> Array:
    """The likelihood as a density to sample, flat in log catches and log survivors."""
    return log_likelihood(position, inputs) - 0.5 * jnp.sum(jnp.where(inputs.active, 0.0, position**2))
