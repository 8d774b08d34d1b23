"""The yearly factor from reported to true catch."""

import numpy as np

from fullcatch_core.inference._laplace.expression import Expression, exp, log, normal_cdf
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.models.state_space._arrays import Fleet, Multiplier, StockArrays, group_count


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


def log_fleet_multiplier(
    graph: Graph, stock: StockArrays, fleet: Fleet, log_ms: list[Expression]
) -> Expression:
    """By year and age, given each multiplier's log. Those that act on shares s of the catch give 1 + Σ s·(m − 1)."""
    whole, gains = graph.constant(np.zeros((stock.years, 1))), []
    for multiplier, log_m in zip(stock.multipliers, log_ms, strict=True):
        if fleet.name in multiplier.fleets and multiplier.shares is None:
            whole = whole + log_m[:, None]
        elif fleet.name in multiplier.fleets and multiplier.shares is not None:
            gains.append(
                (exp(log_m)[:, None] - 1) * multiplier.shares[:, multiplier.fleets.index(fleet.name)]
            )
    return whole + log(sum(gains, graph.constant(1.0))) if gains else whole
