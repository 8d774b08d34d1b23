"""Catches and indices, as normal errors on the log scale with no Jacobian. A residual is observed − predicted."""

import math

import numpy as np

from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.inference._laplace.expression import Expression, exp, log, outside
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.models.state_space import _dispersion as dispersion
from fullcatch_core.models.state_space._arrays import (
    Errors,
    Fleet,
    StockArrays,
    Survey,
    group_count,
    log_or_nan,
)

# A missing bound on a total is put this far from the other, on the log scale.
NO_BOUND = 20.0


def catch_term(fleet: Fleet) -> str:
    return f"catch/{fleet.name}"


def total_term(fleet: Fleet) -> str:
    return f"total/{fleet.name}"


def index_term(survey: Survey) -> str:
    return f"index/{survey.name}"


def observed_catch(fleet: Fleet) -> Floats:
    """What is compared with the model: the log catch at age, or the logits of its composition."""
    fished = np.where(fleet.is_open[:, None] & (fleet.f_groups >= 0), fleet.catch, np.nan)
    return _observed_logits(fished[:, fleet.f_groups >= 0]) if fleet.composition else log_or_nan(fished)


def _observed_logits(catch: Floats) -> Floats:
    """x[a] = logit(p[a]/(1 − Σ p of younger ages)), for all ages but the last, in years with no age missing.

    Of a total K with k zeros, a zero has p = 0.5/K and a count c has p = c/(K + 0.5k).
    """
    total, zeros = np.exp(log_or_nan(catch.sum(1, keepdims=True))), (catch == 0).sum(1, keepdims=True)
    p = np.where(catch == 0, 0.5 / total, catch / (total + 0.5 * zeros))
    return (log_or_nan(p) - log_or_nan(1 - p.cumsum(1)))[:, :-1]


def predicted_catch(fleet: Fleet, log_reported: Expression) -> Expression:
    """The model's side of `observed_catch`. A logit is log C[a] − log Σ C of older ages."""
    if not fleet.composition:
        return log_reported
    log_c = log_reported[:, fleet.f_groups >= 0]
    ages = np.arange(log_c.shape[1])
    return log_c[:, :-1] - log((exp(log_c)[:, None] * (ages > ages[:-1, None])).sum())


def log_total_bounds(fleet: Fleet) -> tuple[Floats, Floats]:
    """Finite log bounds, or NaN in a year that has none."""
    lower = log_or_nan(np.where(fleet.is_open, fleet.total_lower, np.nan))
    upper = log_or_nan(np.where(fleet.is_open & np.isfinite(fleet.total_upper), fleet.total_upper, np.nan))
    return np.where(np.isnan(lower), upper - NO_BOUND, lower), np.where(
        np.isnan(upper), lower + NO_BOUND, upper
    )


def add_total(graph: Graph, fleet: Fleet, log_total: Expression) -> None:
    """A known total T is normal on the log scale. Bounds add −log[Φ(log(U/T)/σ) − Φ(log(L/T)/σ)] to J."""
    lower, upper = log_total_bounds(fleet)
    known, bounded = lower == upper, lower < upper
    if known.any():
        graph.normal(total_term(fleet), lower - log_total, math.log(fleet.total_sd), present=known)
    if bounded.any():
        penalty = outside(log_total[bounded], lower[bounded], upper[bounded], fleet.total_sd)
        graph.penalty(total_term(fleet), penalty)


def log_surveyed(survey: Survey, log_n: Expression, z: Expression, log_ssb: Expression) -> Expression:
    """The log of what each column of the index would be with a catchability of 1."""
    if survey.of_ssb:
        return log_ssb[:, None]
    alive = log_n - z * survey.timing
    alone: Mask = (survey.covers.sum(1) == 1) & (survey.weight is None)
    single = alive[:, survey.covers.argmax(1)]
    if alone.all():
        return single
    numbers = exp(alive) if survey.weight is None else exp(alive) * np.nan_to_num(survey.weight)
    return single * alone + log((numbers[:, None] * survey.covers).sum()) * ~alone


def add_observations(
    graph: Graph,
    stock: StockArrays,
    name: str,
    observed: Floats,
    predicted: Expression,
    errors: Errors,
    usual_sd: dispersion.Usual,
) -> None:
    """Two columns correlate by 0.5^(the sum of the distances between them). A year effect is a state."""
    present, columns = ~np.isnan(observed), observed.shape[1]
    log_sd = dispersion.log_positive(
        graph, stock, f"log_sd/{name}", [usual_sd] * group_count(errors.sd_groups)
    )
    log_sd = log_sd[errors.sd_groups]
    if errors.known_sd is not None:
        log_sd = log(exp(log_sd * 2) + np.nan_to_num(errors.known_sd) ** 2) * 0.5
    if errors.year_effects:
        seen, sd = np.asarray(present.any(1)), errors.year_effect_sd or dispersion.YEAR_EFFECT_SD
        predicted = predicted + dispersion.year_effects(graph, stock, name, seen, sd)
    correlation = None
    if errors.distance_groups is not None and group_count(errors.distance_groups):
        usual = [dispersion.DISTANCE] * group_count(errors.distance_groups)
        distance = exp(dispersion.log_positive(graph, stock, f"log_distance/{name}", usual))[
            errors.distance_groups
        ]
        after = np.arange(columns)[:, None] > np.arange(columns - 1)
        between = (after[:, None] != after) & (errors.distance_groups >= 0)
        correlation = exp((distance * between).sum() * math.log(0.5))
    graph.normal(name, observed - predicted, log_sd, correlation, present)
