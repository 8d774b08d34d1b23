"""What a fit with noisy catches says about a shift in each year's catch."""

import jax
import numpy as np
from jax import Array

from fullcatch_core.arrays import Floats
from fullcatch_core.catch._scan import YearScores
from fullcatch_core.models.cohort.likelihood import (
    GUESSED_CATCH_SD,
    LEAST_SQUARES,
    Fitted,
    Inputs,
    fitted,
    parameters_at,
    survivor_penalty,
)
from fullcatch_core.models.cohort.point_fit import relative_sd
from fullcatch_core.models.cohort.year_effects import survey_noise


@jax.jit
def _slopes(position: Array, inputs: Inputs) -> Array:
    slopes: Array = jax.jacfwd(lambda at: fitted(at, inputs).residuals)(position)
    return slopes


@jax.jit
def _penalty_curvature(position: Array, inputs: Inputs) -> Array:
    curvature: Array = jax.hessian(lambda at: survivor_penalty(at, fitted(at, inputs).stock, inputs))(
        position
    )
    return curvature


def year_scores(position: Floats, fit: Fitted, inputs: Inputs, padding: int) -> YearScores:
    """The scores at the maximum of a noisy fit, from its Gauss-Newton information.

    The full Hessian is not used, as it can give negative variances. The scores are linear in the survey errors, so
    their covariance can allow for year effects, which the likelihood does not.
    """
    active, observed, sd = np.asarray(inputs.active), np.asarray(inputs.observed), float(inputs.catch_sd)
    slopes = np.asarray(_slopes(position, inputs))[..., active] / relative_sd(fit)[..., None]
    precision = (inputs.freedom / (fit.squares + LEAST_SQUARES)) @ inputs.tau_groups
    weighted = slopes * np.asarray(precision)[:, None, None, None]
    places, catch_precision = parameters_at(np.arange(len(position)), inputs), np.zeros(len(position))
    guessed = 0.0 if inputs.guessed is None else inputs.guessed / GUESSED_CATCH_SD**2
    catch_precision[places.log_multiplier] = inputs.trusted / sd**2 + guessed
    # The surveys' extra sds are held where they are.
    catch_precision[places.log_extra_sd] = 1e12
    information = weighted[observed].T @ slopes[observed] + np.diag(catch_precision[active] + 1e-6)
    log_survivors = position[places.log_survivors]
    outside = (log_survivors < inputs.survivor_limits[0]) | (log_survivors > inputs.survivor_limits[1])
    if inputs.unseen.any() or inputs.open_cells or (outside & inputs.ages.followed).any():
        values, vectors = np.linalg.eigh(
            np.asarray(_penalty_curvature(position, inputs))[np.ix_(active, active)]
        )
        information += (vectors * np.maximum(values, 0)) @ vectors.T

    # Picks, from the active coordinates, each real year's multiplier of the censored ages.
    picks = np.eye(len(position))[places.log_multiplier[0]] * np.asarray(inputs.trusted)[0, :, None]
    years = picks[padding:, active]
    response = np.linalg.solve(information, years.T).T / sd**2
    expected = (years @ years.T - response @ years.T) / sd**2

    noise = survey_noise(np.asarray(fit.residuals) / relative_sd(fit), observed)
    influence = weighted @ response.T
    together = influence.sum(axis=2)
    excess = (noise.own - 1 / np.asarray(precision)[:, None])[:, None, :, None]
    covariance = expected + (together * noise.year[:, None, None]).reshape(
        -1, len(years)
    ).T @ together.reshape(-1, len(years))
    covariance += (influence * excess)[observed].T @ influence[observed]
    return YearScores(years @ (position[active] - sd**2 / 2) / sd**2, expected, covariance)
