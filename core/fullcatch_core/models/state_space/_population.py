"""Numbers at age: survival, recruitment and spawning stock, with normal errors on log N."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.inference._laplace.expression import Expression, concatenate, exp, log, softplus
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.models.state_space import _dispersion as dispersion
from fullcatch_core.models.state_space._arrays import StockArrays, group_count, unseen_at_first
from fullcatch_core.models.state_space._starts import first_log_ssb

# The weak prior's sd for log β, about the value that halves recruits per spawner at a typical SSB.
DENSITY_DEPENDENCE_SD = 3.0
FIRST_YEAR_SD = 1.0


def log_spawning_biomass(stock: StockArrays, log_n: Expression, f: Expression, m: Expression) -> Expression:
    """SSB = Σ N·exp(−pf·F − pm·M)·maturity·weight."""
    spawners = exp(log_n - f * stock.f_before_spawning - m * stock.m_before_spawning)
    return log((spawners * (stock.maturity * stock.stock_weight)).sum())


def add_population(
    graph: Graph,
    stock: StockArrays,
    log_n: Expression,
    z: Expression,
    log_ssb: Expression,
    first_log_n: Floats,
) -> None:
    """log N[y] ~ N(the logs of its recruits and of the survivors from y − 1, sd²). The first year has no term."""
    recruits = _log_recruits(graph, stock, log_n, log_ssb, first_log_n)
    expected = concatenate([recruits[:, None], *_log_survivors(stock, (log_n - z)[:-1])])
    if stock.survival_year_effects:
        later, sd = np.arange(stock.years) > 0, dispersion.SURVIVAL_YEAR_EFFECT_SD
        shared = dispersion.year_effects(graph, stock, "survival", later, sd)
        expected = expected + shared[1:] * (np.arange(stock.ages) > 0)
    groups = stock.n_sd_groups
    usual = [
        dispersion.RECRUITMENT_SD if group == groups[0] else dispersion.SURVIVAL_SD
        for group in range(group_count(groups))
    ]
    graph.normal(
        "n_step", log_n[1:] - expected, dispersion.log_positive(graph, stock, "log_sd_n", usual)[groups]
    )


def add_first_year_prior(graph: Graph, stock: StockArrays, log_n: Expression, z: Expression) -> None:
    """With a flat prior, fish that are never observed may run to none. They are put near the equilibrium:

    N[a] = N[a − 1]·exp(−Z[a − 1]), and in a plus group that over 1 − exp(−Z[a]).
    """
    if (unseen := unseen_at_first(stock)[1:]).any():
        is_plus = stock.plus_group & (np.arange(1, stock.ages) == stock.ages - 1)
        expected = (log_n - z)[0, :-1] - log(1 - exp(-z[0, -1:])) * is_plus
        graph.normal("first_year", (log_n[0, 1:] - expected)[unseen], np.log(FIRST_YEAR_SD))


def _log_survivors(stock: StockArrays, left: Expression) -> list[Expression]:
    """N[a, y] = N[a − 1, y − 1]·exp(−Z[a − 1, y − 1]). A plus group also keeps its own survivors."""
    if not stock.plus_group:
        return [left[:, :-1]]
    return [left[:, :-2], log(exp(left[:, -2:]).sum())[:, None]]


def _log_recruits(
    graph: Graph, stock: StockArrays, log_n: Expression, log_ssb: Expression, first_log_n: Floats
) -> Expression:
    """From the second year: last year's recruits, a constant, α·S·exp(−β·S) or α·S/(1 + β·S).

    S is the SSB of the year in which they were spawned, or of the first year if that is earlier.
    """
    if stock.recruitment == "random-walk":
        return log_n[:-1, 0]
    typical_recruits = first_log_n[:, 0].mean()
    if stock.recruitment == "constant":
        return graph.parameters("log_mean_recruitment", typical_recruits) + np.zeros(stock.years - 1)
    log_s = log_ssb[np.maximum(np.arange(1, stock.years) - stock.first_age, 0)]
    typical_ssb = first_log_ssb(stock, first_log_n).mean()
    log_alpha = graph.parameters("log_alpha", typical_recruits - typical_ssb + 1)
    log_beta = graph.parameters("log_beta", -typical_ssb)
    if stock.weak_priors:
        graph.normal(f"{dispersion.PRIOR}/log_beta", log_beta + typical_ssb, np.log(DENSITY_DEPENDENCE_SD))
    crowding = exp if stock.recruitment == "ricker" else softplus
    return log_alpha + log_s - crowding(log_beta + log_s)
