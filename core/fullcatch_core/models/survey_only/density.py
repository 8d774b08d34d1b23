"""The posterior density of the survey-only model. `docs/survey-only.md` has the equations and symbols.

A position holds, in order: five scalars, each survey's selection range and A50, the sd of the walk in F, each
survey's log q, its sd at each age, and the walk's steps. Coordinates that a fit does not need are standard normal.

The size of each cohort is not among them. Its logarithm has a flat prior and enters the log indices as a
constant, so it is integrated out exactly, and drawn afterwards from its normal conditional distribution.
Tables run over age and cohort, so that a cohort is a column.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from fullcatch_core.equations._selectivity import LOG_9
from fullcatch_core.priors._density import log_prior, log_value
from fullcatch_core.priors._positive import PriorTerms

SCALARS = ("log_first_f", "l50", "fleet_range", "lorenzen_alpha", "lorenzen_beta")
# A50 is sampled as GAIN·asinh(η/KNEE), where η is the logit of selectivity at the survey's youngest age.
GAIN, KNEE = 4.0, 2.0


class RealTerms(NamedTuple):
    """Priors that are normal (or, with no precision, uniform) between limits. `step` is a coordinate's unit."""

    mean: Array
    precision: Array
    lower: Array
    upper: Array
    step: Array
    free: Array


class Inputs(NamedTuple):
    reals: RealTerms  # the scalars, then each survey's selection range
    a50: RealTerms
    positives: PriorTerms
    has_step: Array
    inside: Array  # 1 where the cohort has that age within the years of the fit
    log_grams: Array
    length: Array
    ages: Array
    youngest: Array
    selective: Array
    shared_ages: Array  # by survey and age: weights over the ages that it shares with the reference
    timing: Array
    log_index: Array
    observed: Array
    counts: Array
    unseen: Array
    error_variance: Array | None = None  # as given for each observation, on top of its age's own


class State(NamedTuple):
    """The model's quantities at one position. The cohorts' log sizes are normal with this mean and precision."""

    scalars: Array
    survey_range: Array
    a50: Array
    log_walk_sd: Array
    log_q: Array
    log_sd: Array
    log_f: Array
    cohort_mean: Array
    cohort_precision: Array
    log_density: Array


def soft_clip(u: Array, lower: Array, upper: Array) -> tuple[Array, Array]:
    """A value between the limits that is u itself well inside them, and the log of its slope."""
    above, beyond = jax.nn.softplus(u - lower), jax.nn.softplus(u - upper)
    return lower + above - beyond, u - lower - above - beyond + jnp.log(-jnp.expm1(lower - upper))


def _with_prior(u: Array, value: Array, log_jacobian: Array, prior: RealTerms) -> tuple[Array, Array]:
    density = log_jacobian - 0.5 * prior.precision * (value - prior.mean) ** 2
    return jnp.where(prior.free, value, prior.mean), jnp.sum(jnp.where(prior.free, density, -0.5 * u**2))


def _reals(u: Array, prior: RealTerms) -> tuple[Array, Array]:
    steps, log_slope = soft_clip(u, *((end - prior.mean) / prior.step for end in (prior.lower, prior.upper)))
    return _with_prior(u, prior.mean + prior.step * steps, log_slope, prior)


def _a50(u: Array, selection_range: Array, inputs: Inputs) -> tuple[Array, Array]:
    """The data fix selectivity at the youngest age, which ties A50 to the range in a funnel. This undoes it."""
    unit = KNEE * selection_range / LOG_9
    limits = (
        GAIN * jnp.arcsinh((inputs.youngest - end) / unit) for end in (inputs.a50.upper, inputs.a50.lower)
    )
    t, log_slope = soft_clip(u, *limits)
    grown = jnp.exp(t / GAIN)
    a50 = inputs.youngest - unit * (grown - 1 / grown) / 2
    return _with_prior(u, a50, log_slope + jnp.log(unit * (grown + 1 / grown)), inputs.a50)


def unpack(position: Array, inputs: Inputs) -> State:
    surveys, ages, cohorts = inputs.log_index.shape
    years = cohorts - ages + 1
    ends = np.cumsum([len(SCALARS) + surveys, surveys, 1 + surveys + surveys * ages]).tolist()
    u_reals, u_a50, u_positives, steps = jnp.split(position, ends)

    reals, prior = _reals(u_reals, inputs.reals)
    scalars, survey_range = reals[: len(SCALARS)], reals[len(SCALARS) :]
    log_first_f, l50, fleet_range, alpha, beta = scalars
    a50, a50_prior = _a50(u_a50, survey_range, inputs)
    logs = log_value(u_positives, inputs.positives)
    (log_walk_sd,), log_q, log_sd = jnp.split(logs, [1, 1 + surveys])
    log_sd = log_sd.reshape(surveys, ages)
    prior += a50_prior + log_prior(u_positives, inputs.positives) - 0.5 * jnp.sum(steps**2)

    log_f = log_first_f + jnp.exp(log_walk_sd) * (np.tri(years, years - 1, -1) @ (steps * inputs.has_step))
    padded = jnp.pad(jnp.exp(log_f), ages - 1)
    f = jnp.stack([padded[age : age + cohorts] for age in range(ages)])
    fleet = jax.nn.sigmoid(LOG_9 * (inputs.length - l50) / fleet_range)
    z = inputs.inside * (f * fleet + alpha * jnp.exp(beta * inputs.log_grams))
    decline = np.tri(ages, k=-1) @ z

    logit = LOG_9 * (inputs.ages - a50[:, None]) / survey_range[:, None]
    log_selectivity = inputs.selective[:, None] * jax.nn.log_sigmoid(logit)
    # Under a flat prior, log q is sampled with the mean selectivity included, as that is what the data fix.
    log_q += jnp.sum(inputs.shared_ages * (log_selectivity[0] - log_selectivity), axis=1)
    log_catchability = log_q[:, None] + log_selectivity
    # What each observation says that its cohort's log size was, on entering the model.
    sizes = inputs.log_index - log_catchability[..., None] + decline + inputs.timing[:, None, None] * z
    if inputs.error_variance is None:
        weight, log_scales = (
            inputs.observed * jnp.exp(-2 * log_sd)[..., None],
            jnp.sum(inputs.counts * log_sd),
        )
    else:
        variance = jnp.exp(2 * log_sd)[..., None] + inputs.error_variance
        weight, log_scales = inputs.observed / variance, 0.5 * jnp.sum(inputs.observed * jnp.log(variance))
    precision = weight.sum(axis=(0, 1)) + inputs.unseen
    mean = jnp.sum(weight * sizes, axis=(0, 1)) / precision
    likelihood = -0.5 * jnp.sum(weight * (sizes - mean) ** 2) - log_scales - 0.5 * jnp.sum(jnp.log(precision))
    return State(
        scalars, survey_range, a50, log_walk_sd, log_q, log_sd, log_f, mean, precision, prior + likelihood
    )


def log_density(position: Array, inputs: Inputs) -> Array:
    return unpack(position, inputs).log_density
