"""The parameters of sds and correlations: where they start, and the weak priors that keep them from collapsing.

By maximum likelihood alone an sd may run to 0 or a correlation to 1, and intervals then shrink to nothing. Under
`weak_priors` each parameter has a wide normal prior about a usual value, and a limit that it cannot reach.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fullcatch_core.arrays import Mask
from fullcatch_core.inference._laplace.expression import Expression, softplus, tanh
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.models.state_space._arrays import StockArrays

PRIOR = "prior"
PRIOR_SD = 1.4
USUAL_ATANH_CORRELATION, LARGEST_CORRELATION = 1.0, 0.999


class Usual(NamedTuple):
    value: float
    least: float


F_STEP_SD = Usual(0.2, 0.01)
RECRUITMENT_SD = Usual(0.6, 0.02)
SURVIVAL_SD = Usual(0.15, 0.02)
CATCH_SD = Usual(0.25, 0.02)
INDEX_SD = Usual(0.4, 0.02)
YEAR_EFFECT_SD = Usual(0.15, 0.01)
SURVIVAL_YEAR_EFFECT_SD = Usual(0.05, 0.01)
DISTANCE = Usual(1.0, 0.01)


def _parameters(graph: Graph, stock: StockArrays, name: str, centre: Sequence[float]) -> Expression:
    parameters = graph.parameters(name, centre)
    if stock.weak_priors:
        graph.normal(f"{PRIOR}/{name}", parameters - centre, math.log(PRIOR_SD))
    return parameters


def log_positive(graph: Graph, stock: StockArrays, name: str, usual: Sequence[Usual]) -> Expression:
    """The logs of sds or distances: θ, or under weak priors log √(least² + exp(2θ))."""
    theta = _parameters(graph, stock, name, [math.log(one.value) for one in usual])
    if stock.weak_priors:
        least = np.log([one.least for one in usual])
        theta = softplus((theta - least) * 2) * 0.5 + least
    graph.derived[name] = theta
    return theta


def year_effects(graph: Graph, stock: StockArrays, name: str, years: Mask, sd: Usual | float) -> Expression:
    """A column of independent normal states, in the years marked. A number for their sd fixes it."""
    effect = graph.states(f"year_effect/{name}", np.zeros((len(years), 1)), years[:, None])
    log_sd = (
        log_positive(graph, stock, f"log_sd_year_effect/{name}", [sd])
        if isinstance(sd, Usual)
        else math.log(sd)
    )
    graph.normal(f"year_effect/{name}", effect, log_sd, present=years[:, None])
    return effect


def correlation(graph: Graph, stock: StockArrays, name: str) -> Expression:
    """ρ = tanh θ."""
    rho = tanh(_parameters(graph, stock, name, [USUAL_ATANH_CORRELATION]))
    graph.derived[name] = rho * LARGEST_CORRELATION if stock.weak_priors else rho
    return graph.derived[name]
