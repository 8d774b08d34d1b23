"""The yearly factor from reported to true catch."""

import numpy as np

from fullcatch_core.inference._laplace.expression import Expression, normal_cdf
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.models.state_space._arrays import Multiplier, group_count


def log_multiplier(graph: Graph, multiplier: Multiplier) -> Expression:
    """log m = lower + (upper − lower)·Φ(s) for a standard normal state s, plus any free parameter.

    That is uniform between the bounds, as a censored catch is, yet smooth: where the data press on a bound,
    the Laplace approximation still holds, and no estimate or interval can pass it.
    """
    width, groups = multiplier.log_upper - multiplier.log_lower, multiplier.free_groups
    log_m = graph.constant(multiplier.log_lower)
    if width.any():
        name, doubted = f"catch_position/{multiplier.name}", width[:, None] > 0
        position = graph.states(name, np.zeros(doubted.shape), doubted)
        graph.normal(name, position, 0.0, present=doubted)
        log_m = log_m + normal_cdf(position[:, 0]) * width
    if group_count(groups):
        free = graph.parameters(f"log_catch_scale/{multiplier.name}", np.zeros(group_count(groups)))
        log_m = log_m + free[groups] * (groups >= 0)
    return log_m
