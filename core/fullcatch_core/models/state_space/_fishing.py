"""A fleet's fishing mortality: log F walks at random, in steps that correlate over ages."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.inference._laplace.expression import Expression, concatenate, power, softplus
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.models.state_space import _dispersion as dispersion
from fullcatch_core.models.state_space._arrays import Fleet, StockArrays, group_count
from fullcatch_core.models.state_space._starts import first_log_f


def log_fishing_mortality(
    graph: Graph, stock: StockArrays, fleet: Fleet, first_log_n: Floats, jump: Expression | None
) -> Expression:
    """log F by year and group of ages. `jump` is the expected step into each year, the same at all ages."""
    first = first_log_f(fleet.catch, first_log_n, fleet.f_groups)
    if fleet.separable:
        return _walk(graph, stock, fleet, first[-1:], jump) + _log_selectivity(graph, fleet, first)
    return _walk(graph, stock, fleet, first, jump)


def _walk(
    graph: Graph, stock: StockArrays, fleet: Fleet, first: Floats, jump: Expression | None
) -> Expression:
    """log F[y] − log F[y − 1] ~ N(jump, Σ). A state takes the sd of its youngest age.

    States i and j correlate by 0, by ρ, or by ρ^|i − j|.
    """
    states = np.arange(len(first))
    log_f = graph.states(f"log_f/{fleet.name}", np.tile(first, (stock.years, 1)))
    sd_groups = fleet.f_sd_groups[(fleet.f_groups == states[:, None]).argmax(1)]
    usual = [dispersion.F_STEP_SD] * group_count(fleet.f_sd_groups)
    log_sd = dispersion.log_positive(graph, stock, f"log_sd_f/{fleet.name}", usual)[sd_groups]
    correlation = None
    if fleet.f_correlation != "independent" and len(states) > 1:
        name, lag = f"atanh_f_correlation/{fleet.name}", np.abs(states[:, None] - states)
        rho = dispersion.correlation(graph, stock, name)
        correlation = power(rho, states)[lag if fleet.f_correlation == "ar" else np.minimum(lag, 1)]
    step = log_f[1:] - log_f[:-1]
    graph.normal(f"f_step/{fleet.name}", step if jump is None else step - jump[1:, None], log_sd, correlation)
    return log_f


def _log_selectivity(graph: Graph, fleet: Fleet, first: Floats) -> Expression:
    """log sel = −log(1 + exp(−logit sel)), and 0 for the last group."""
    share = np.minimum(np.exp(first[:-1] - first[-1]), 0.7)
    logit = graph.parameters(f"logit_selectivity/{fleet.name}", np.log(share / (1 - share)))
    return concatenate([-softplus(-logit), graph.constant([0.0])])
