"""The likelihood of the cohort model. `docs/cohort.md` has the equations and symbols.

A position holds the `Parameters`, one after another. Years are padded in front.
"""

from itertools import pairwise
from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array

from fullcatch_core.equations._survival import alive_at
from fullcatch_core.inference.normal_interval import log_normal_interval
from fullcatch_core.models.cohort.population import Population, Structure, population

SHIFT, EXTRA_M, SURVIVORS = 0, 1, 2
# Added to each sum of squares, so that fitting one short survey exactly is no maximum.
LEAST_SQUARES = 0.02
RECENT_YEARS = 10
_WALL_SD = 0.25
_PATTERN_SD = 0.5
_LEVEL_SD = 1.0
# On the log scale: how far a plus group may stray from what survives into it, and a guessed catch from the guess.
_PLUS_GROUP_SD = 0.15
GUESSED_CATCH_SD = 0.25


class Parameters(NamedTuple):
    shift: (
        Any  # in log catch. It and the extra natural mortality act in `period`, and only detection frees them
    )
    extra_mortality: Any
    log_survivors: Any  # by age, at the end of the last year
    log_oldest_survivors: Any  # by open cell
    log_extra_sd: Any  # by tau, where surveys come with errors: the sd on top of those
    log_multiplier: Any  # of the reported catch, by group and year

    def position(self) -> Any:
        return np.concatenate([np.ravel(one) for one in self])


class OpenCells(NamedTuple):
    """The years and oldest ages whose numbers are parameters, because the catch there is zero."""

    year: Array  # by cell and year: 1 in its year
    age: Array  # by cell and age
    steps: Array  # by year and age: it or the next year's is open
    links: Array  # by year: next year's plus group, or what survives into it, is open


class Inputs(NamedTuple):
    ages: Structure
    reported: Array  # by year and age
    mortality: Array  # by year and age, with the year after
    period: Array  # the years in which the shift and the extra mortality act
    groups: Array  # each group's share of the catch, by group, year and age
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
    recent: Array  # weights over years, for the numbers that unseen cohorts follow
    active: Array
    open_cells: OpenCells | None = None
    guessed: Array | None = None  # by group and year: nothing was reported
    error_variance: Array | None = None  # as given, by survey, year and column


class Fitted(NamedTuple):
    """Where surveys come with errors, an observation's sd is `relative_sd` times the root of its tau's `variance`."""

    log_multiplier: Array
    catch: Array
    stock: Population
    log_q: Array
    residuals: Array
    squares: Array
    relative_sd: Array | None = None
    variance: Array | None = None


def parameters_at(position: Any, inputs: Inputs) -> Parameters:
    """The last axis of `position` is split; any before it are kept."""
    cells = 0 if inputs.open_cells is None else len(inputs.open_cells.year)
    sds = 0 if inputs.error_variance is None else len(inputs.tau_groups)
    ends = np.cumsum([SURVIVORS, inputs.reported.shape[1], cells, sds]).tolist()
    survivors, oldest, extra_sd = (position[..., start:end] for start, end in pairwise(ends))
    multiplier = position[..., ends[-1] :].reshape(
        *position.shape[:-1], len(inputs.groups), len(inputs.period)
    )
    return Parameters(position[..., SHIFT], position[..., EXTRA_M], survivors, oldest, extra_sd, multiplier)


def fitted(position: Array, inputs: Inputs) -> Fitted:
    at = parameters_at(jnp.where(inputs.active, position, 0.0), inputs)
    catch = inputs.reported * jnp.sum(jnp.exp(at.log_multiplier)[:, :, None] * inputs.groups, axis=0)
    mortality = inputs.mortality + at.extra_mortality * jnp.append(inputs.period, inputs.period[-1])[:, None]
    oldest = None
    if cells := inputs.open_cells:
        oldest = (cells.year.T * jnp.exp(at.log_oldest_survivors)) @ cells.age
    stock = population(catch, mortality[:-1], jnp.exp(at.log_survivors), inputs.ages, oldest)

    z = mortality + jnp.vstack([stock.fishing, stock.fishing[-1]])
    available = alive_at(stock.numbers, z, inputs.timing[:, None, None]) * inputs.weights
    expected = jnp.log(jnp.where(inputs.observed, available @ inputs.sums, 1.0))
    ratio = jnp.where(inputs.observed, inputs.log_index - expected, 0.0)
    variance, relative = _survey_variances(at, inputs)
    if relative is None:
        log_q = _by_q(ratio, inputs)
    else:
        weight = _by_q(inputs.observed / relative, inputs)
        log_q = _by_q(ratio / relative, inputs) / jnp.where(weight > 0, weight, 1.0)
    residuals = jnp.where(inputs.observed, ratio - log_q[:, None, :], 0.0)
    squares = _by_tau(residuals**2 if relative is None else residuals**2 / relative, inputs)
    relative_sd = None if relative is None else jnp.sqrt(relative)
    return Fitted(at.log_multiplier, catch, stock, log_q, residuals, squares, relative_sd, variance)


def _by_q(values: Array, inputs: Inputs) -> Array:
    """The mean over the observations that share each column's Q."""
    return jnp.sum(inputs.q_average * values.sum(axis=1)[:, None, :], axis=2)


def _by_tau(values: Array, inputs: Inputs) -> Array:
    """The sum over the observations that share each τ."""
    return jnp.sum(inputs.tau_groups * jnp.sum(values, axis=(1, 2)), axis=1)


def _survey_variances(at: Parameters, inputs: Inputs) -> tuple[Array | None, Array | None]:
    """An observation's variance is its given one plus an extra one. Each τ² is their mean, and each is relative to it."""
    if inputs.error_variance is None:
        return None, None
    own = inputs.error_variance + (jnp.exp(2 * at.log_extra_sd) @ inputs.tau_groups)[:, None, None]
    variance = _by_tau(inputs.observed * own, inputs) / _by_tau(inputs.observed, inputs)
    return variance, own / (variance @ inputs.tau_groups)[:, None, None]


def _survey_log_likelihood(fit: Fitted, at: Parameters, inputs: Inputs) -> Array:
    """With Q profiled out, and with τ too where no errors are given: −(n/2)·log τ̂²."""
    if fit.variance is None or fit.relative_sd is None:
        return -0.5 * jnp.sum(inputs.freedom * jnp.log(fit.squares + LEAST_SQUARES))
    by_tau = fit.squares / fit.variance + inputs.freedom * jnp.log(fit.variance)
    off_zero = LEAST_SQUARES * jnp.exp(-2 * at.log_extra_sd)
    return -0.5 * jnp.sum(by_tau + off_zero) - jnp.sum(inputs.observed * jnp.log(fit.relative_sd))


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
    guessed = (
        0.0 if inputs.guessed is None else -0.5 * inputs.guessed * (log_multiplier / GUESSED_CATCH_SD) ** 2
    )
    return jnp.sum(jnp.where(inputs.trusted, trusted, jnp.where(inputs.censored, censored, guessed)))


def survivor_penalty(position: Array, stock: Population, inputs: Inputs) -> Array:
    """Zero for a survivor that a survey has seen, unless it runs off towards nothing or infinity.

    An unseen one is held near the last three years' fishing pattern, and near recent numbers at its age.
    """
    log_survivors = parameters_at(position, inputs).log_survivors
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
    departure = (pattern / _PATTERN_SD) ** 2 + (unusual / _LEVEL_SD) ** 2
    followed = jnp.where(inputs.ages.followed, (beyond / _WALL_SD) ** 2 + inputs.unseen * departure, 0.0)
    return 0.5 * jnp.sum(followed) + _open_cell_penalty(stock, inputs)


def _open_cell_penalty(stock: Population, inputs: Inputs) -> Array | float:
    """An open cell is loosely like its age in the neighbouring years, and a plus group is what survives into it."""
    if inputs.open_cells is None:
        return 0.0
    log_numbers = jnp.log(stock.numbers[:-1])
    steps = inputs.open_cells.steps * jnp.diff(log_numbers, axis=0) / _LEVEL_SD
    alive = alive_at(stock.numbers[:-2], stock.fishing[:-1] + inputs.mortality[:-2])
    links = (
        inputs.open_cells.links * (log_numbers[1:, -1] - jnp.log(alive[:, -2:].sum(axis=1))) / _PLUS_GROUP_SD
    )
    return 0.5 * (jnp.sum(steps**2) + jnp.sum(links**2))


def log_likelihood(position: Array, inputs: Inputs) -> Array:
    fit, at = fitted(position, inputs), parameters_at(jnp.where(inputs.active, position, 0.0), inputs)
    return (
        _survey_log_likelihood(fit, at, inputs)
        + catch_log_likelihood(fit.log_multiplier, at.shift, inputs)
        - survivor_penalty(position, fit.stock, inputs)
    )


def log_density(position: Array, inputs: Inputs) -> Array:
    """The likelihood as a density to sample, flat in log catches and log survivors."""
    return log_likelihood(position, inputs) - 0.5 * jnp.sum(jnp.where(inputs.active, 0.0, position**2))
