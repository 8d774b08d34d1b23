"""One-step-ahead residuals. Observations enter by year, then fleet, then age, with θ at its estimate."""

import math
from dataclasses import replace

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from fullcatch_core.arrays import Floats
from fullcatch_core.inference._laplace.estimate import Estimate
from fullcatch_core.inference._laplace.joint import NoModeError
from fullcatch_core.inference._laplace.marginal import Marginal
from fullcatch_core.inference._laplace.one_step import Filter
from fullcatch_core.models.state_space._arrays import Fleet, first_years
from fullcatch_core.models.state_space._model import AgeModel, Extension
from fullcatch_core.models.state_space._observations import (
    catch_term,
    index_term,
    log_total_bounds,
    total_term,
)
from fullcatch_core.models.state_space._solve import Solution
from fullcatch_core.progress import SILENT, Progress

# The first year's log N and log F need a prior to be predicted from. This is SAM's, about 0.
FIRST_YEAR_SD = 10.0


def one_step_residuals(
    solution: Solution,
    rng: np.random.Generator,
    extension: Extension | None = None,
    progress: Progress = SILENT,
) -> dict[str, Floats]:
    """By term, a row a year and a column as in its table. They are independent N(0, 1) if the model is right.

    `extension` must fit itself to the number of years in the graph that it is given.
    """
    stock, values = replace(solution.model.stock, first_year_prior=False), solution.estimate.values
    normals = solution.model.graph.normals
    names = [name for fleet in stock.fleets for name in (total_term(fleet), catch_term(fleet))]
    names = [
        name for name in names + [index_term(s) for s in stock.surveys] if name in solution.model.predicted
    ]
    residuals = {
        name: np.full(normals[name].present.shape if name in normals else (stock.years, 1), np.nan)
        for name in names
    }
    for year in range(stock.years):
        progress("predicting each observation", (year / stock.years) ** 2)
        model = AgeModel(first_years(stock, year + 1), extension, solution.model.first_log_n)
        _add_first_year_prior(model)
        graph = model.graph
        bounded = {total_term(f): f for f in model.stock.fleets if np.less(*log_total_bounds(f))[-1]}
        steps = Filter(graph, values, [name for name in names if name in graph.normals], list(bounded))
        for name in names:
            if name in bounded:
                residuals[name][year] = _censored_residual(model, steps, bounded[name], rng)
                steps.enter_penalty(name)
            elif name in graph.normals:
                for column in np.flatnonzero(graph.normals[name].present[-1]):
                    residuals[name][year, column] = steps.enter(name, int(column))
    return residuals


def _add_first_year_prior(model: AgeModel) -> None:
    graph = model.graph
    for name in ["log_n", *(f"log_f/{fleet.name}" for fleet in model.stock.fleets)]:
        graph.normal(f"first_year/{name}", graph.named(name)[:1], math.log(FIRST_YEAR_SD))


def _censored_residual(model: AgeModel, steps: Filter, fleet: Fleet, rng: np.random.Generator) -> float:
    """A randomised quantile residual: a draw from the standardised prediction of log T, within its bounds."""
    try:
        so_far = Estimate(Marginal(steps.joint, steps.x), np.zeros(0, np.int64), 0.0, 0)
    except NoModeError:
        return math.nan
    [(mean, sd)] = so_far.summarise([model.predicted[total_term(fleet)][-1:]])
    lower, upper = (
        (bound[-1] - mean[0]) / math.hypot(sd[0], fleet.total_sd) for bound in log_total_bounds(fleet)
    )
    sign = -1 if lower + upper > 0 else 1  # Φ keeps its precision in the left tail
    share = rng.uniform(1e-12, 1 - 1e-12)
    log_p = np.logaddexp(
        math.log(share) + log_ndtr(sign * lower), math.log1p(-share) + log_ndtr(sign * upper)
    )
    return sign * float(ndtri_exp(log_p))
