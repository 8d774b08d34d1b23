"""The catch that a fit implies: what was reported, times its multipliers."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.inference._laplace.expression import Expression, concatenate, exp
from fullcatch_core.models.state_space._model import AgeModel
from fullcatch_core.models.state_space._prepare import StateSpaceProblem
from fullcatch_core.summaries._catch import catch_draws


def predicted_catch(problem: StateSpaceProblem, model: AgeModel) -> Expression:
    """Σ C·weight over fleets and ages, in the years of the catch."""
    totals = [model.catch_weight(fleet) for fleet in problem.arrays.fleets]
    return sum(totals, model.graph.constant(0.0))[: len(problem.frame.years)]


def catch_by_group(problem: StateSpaceProblem, model: AgeModel) -> Expression:
    """By year and group of the bounds. Where nothing was reported, or only a total is bounded, it is the model's."""
    caught, years = problem.catches, len(problem.frame.years)
    from_model = caught.guessed | (caught.bounds.censored & problem.arrays.fleets[0].composition)
    log_m = concatenate([one[:years, None] for one in model.log_multipliers])
    reported, whole = caught.amounts.T, caught.amounts.sum(axis=0)[:, None]
    shares = reported / np.where(whole > 0, whole, 1)
    scaled = exp(log_m) * (reported * ~from_model[:, None])
    return scaled + predicted_catch(problem, model)[:, None] * (shares * from_model[:, None])


def catch_series(problem: StateSpaceProblem, by_group: Floats) -> dict[str, Floats]:
    """The catch, its multiplier, its parts and its sums, from values by (..., year, group).

    CCAM's bounds are soft by its σ, so its catch is brought back within them.
    """
    caught, by_group = problem.catches, by_group.swapaxes(-1, -2)
    catch = by_group.sum(axis=-2)
    if problem.settings.catch == "censored":
        within = np.where(caught.guessed, catch, np.clip(catch, caught.bounds.lower, caught.bounds.upper))
        catch, by_group = within, by_group * (within / np.where(catch > 0, catch, 1))[..., None, :]
    return {"catch": catch} | catch_draws(catch, caught.bounds, by_group)
