"""Where the search starts for the states and catchabilities."""

import math

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.models.state_space._arrays import StockArrays, Survey, group_count, log_or_nan

FIRST_F = 0.3


def first_log_numbers(stock: StockArrays) -> Floats:
    """The log N that gives the catch at a middling F, with gaps filled from the same age in other years."""
    caught = log_or_nan(np.nansum([fleet.catch for fleet in stock.fleets], axis=0))
    for fleet in stock.fleets[:1]:
        if fleet.composition:  # its numbers may be those of a sample
            total = np.nansum(fleet.catch * fleet.weight, axis=1)
            caught += np.nan_to_num(log_or_nan(fleet.total_lower) - log_or_nan(total))[:, None]
    years, ages = np.arange(stock.years), np.arange(stock.ages)
    has = ~np.isnan(caught)
    for age in ages[has.any(0) & ~has.all(0)]:
        caught[:, age] = np.interp(years, years[has[:, age]], caught[has[:, age], age])
    fished = ages[has.any(0)]
    caught = caught[:, fished[np.abs(ages[:, None] - fished).argmin(1)]]
    z = FIRST_F + stock.natural_mortality
    log_n = caught - np.log(FIRST_F / z * -np.expm1(-z))
    # Young fish are seldom fully selected: an age starts with no fewer than will reach the next.
    level, loss = log_n.mean(0), stock.natural_mortality.mean(0)
    raised = level.copy()
    for age in ages[-3::-1]:
        raised[age] = max(level[age], raised[age + 1] + loss[age])
    return np.asarray(log_n + raised - level)


def first_log_f(catch: Floats, log_n: Floats, groups: Ints) -> Floats:
    """A log F for each group, the same in all years, that gives about the fleet's catch."""
    return _group_means(log_or_nan(catch) - log_n + FIRST_F, groups, math.log(FIRST_F))


def first_log_ssb(stock: StockArrays, log_n: Floats) -> Floats:
    return np.asarray(np.log((np.exp(log_n) * stock.maturity * stock.stock_weight).sum(1) + 1e-300))


def first_log_catchability(stock: StockArrays, survey: Survey, log_n: Floats) -> Floats:
    if survey.of_ssb:
        log_stock = first_log_ssb(stock, log_n)[:, None]
    else:
        alive = np.exp(log_n - survey.timing * (FIRST_F + stock.natural_mortality))
        log_stock = log_or_nan((alive if survey.weight is None else alive * survey.weight) @ survey.covers.T)
    return _group_means(log_or_nan(survey.index) - log_stock, survey.catchability_groups, 0.0)


def _group_means(table: Floats, groups: Ints, otherwise: float) -> Floats:
    has = ~np.isnan(table) & (groups >= 0)
    group, size = np.broadcast_to(groups, table.shape)[has], group_count(groups)
    count = np.bincount(group, minlength=size)
    return np.where(count > 0, np.bincount(group, table[has], size) / np.maximum(count, 1), otherwise)
