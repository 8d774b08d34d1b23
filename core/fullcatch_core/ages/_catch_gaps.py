"""Catch at age where none was sampled, for whatever must follow each cohort through every year."""

from dataclasses import replace

import numpy as np
from scipy.linalg import block_diag

from fullcatch_core.ages._frame import AgeFrame, catch_span
from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.wording import year_list

# A year's weight in predicting a gap falls by e over this many years.
_MEMORY = 3.0
# Beside an observed log catch's weight of 1: that of holding a cohort's effect near 0, and a year's near the last's.
_SHRINK_COHORT, _SMOOTH_YEARS = 0.15, 0.15
_NEAREST_YEARS = 6


def catch_value(frame: AgeFrame, catch_weight: Floats) -> Floats | None:
    """The weight of a fish caught, by year and age. None where the catch can only be counted."""
    weight = catch_weight[:-1]
    return None if np.isnan(weight).any() else weight


def totals_without_ages(frame: AgeFrame, catch_weight: Floats) -> Floats:
    """The total removals of each year that has no ages, in the unit of the catch at age times its weights.

    The years with both give the ratio of the two, which holds any difference of units and the ages left out.
    """
    taken, catch, value = frame.removals, frame.catch, catch_value(frame, catch_weight)
    found = np.full(len(frame.years), np.nan)
    if taken is None or taken.total is None:
        return found
    total, summed = taken.total.by_year(frame.years), (catch * (1 if value is None else value)).sum(axis=1)
    both = np.flatnonzero((total > 0) & (summed > 0))
    in_fit = frame.years <= catch_span(taken)[1] - frame.years_after
    for row in np.flatnonzero(np.isnan(catch).all(axis=1) & ~np.isnan(total) & in_fit) if both.size else ():
        near = both[np.argsort(np.abs(both - row), kind="stable")[:_NEAREST_YEARS]]
        found[row] = total[row] * np.median(summed[near] / total[near])
    return found


def _predicted(catch: Floats, row: int, plus_group: bool) -> Floats:
    """One year's catch from log C = age + year + cohort, fitted to the positive catches around it."""
    years, ages = catch.shape
    y, a = np.nonzero(catch > 0)

    def design(y: Ints, a: Ints) -> Floats:
        is_cohort = ~(plus_group & (a == ages - 1))[:, None]
        return np.hstack([np.eye(ages)[a], np.eye(years)[y], np.eye(years + ages)[y - a + ages] * is_cohort])

    weight, terms = np.exp(-np.abs(y - row) / _MEMORY) + 1e-3, design(y, a)
    steps = np.diff(np.eye(years), axis=0)
    penalty = block_diag(
        1e-9 * np.eye(ages), _SMOOTH_YEARS**2 * steps.T @ steps, _SHRINK_COHORT**2 * np.eye(years + ages)
    )
    effects = np.linalg.lstsq(terms.T * weight @ terms + penalty, terms.T * weight @ np.log(catch[y, a]))[0]
    predicted = np.exp(design(np.full(ages, row), np.arange(ages)) @ effects)
    near = np.abs(np.arange(years) - row) <= _NEAREST_YEARS
    usually_none = (catch[near] == 0).any(axis=0) & ~(catch[near] > 0).any(axis=0)
    return np.where(usually_none | ~(catch > 0).any(axis=0), 0.0, predicted)


def with_every_catch(frame: AgeFrame, catch_weight: Floats, warnings: list[str]) -> tuple[AgeFrame, Mask]:
    """The frame with no catch missing, and the years whose total is a guess."""
    catch, years = frame.catch, frame.years
    missing, totals = np.isnan(catch), totals_without_ages(frame, catch_weight)
    if not missing.any():
        return frame, np.zeros(len(years), bool)
    value, filled = catch_value(frame, catch_weight), catch.copy()
    closed = np.asarray((catch == 0).any(axis=1) & ~(catch > 0).any(axis=1))
    for row in np.flatnonzero(missing.any(axis=1)).tolist():
        predicted = _predicted(catch, row, frame.plus_group) * ~closed[row]
        if not np.isnan(totals[row]) and predicted.any():
            predicted *= totals[row] / (predicted * (1 if value is None else value[row])).sum()
        filled[row] = np.where(missing[row], predicted, catch[row])

    how = "the same cohorts' catches in the years around"
    unsampled = np.asarray(missing.all(axis=1))
    if (cells := missing & ~unsampled[:, None]).any():
        named = "; ".join(
            f"age {year_list(np.array(frame.ages)[cells[row]])} in {years[row]}"
            for row in np.flatnonzero(cells.any(axis=1))
        )
        warnings.append(
            f"The catch is missing at {named}. It is filled from that year's other ages and {how}."
        )
    if (landed := unsampled & (totals > 0)).any():
        warnings.append(
            f"The catch of {year_list(years[landed])} has no ages. Its total is kept, and split by age from {how}."
        )
    if (unknown := unsampled & np.isnan(totals)).any():
        warnings.append(
            f"Neither the catch at age nor its total is known in {year_list(years[unknown])}. Both are predicted from "
            f"{how}, and the surveys may then move the total. If the fishery was closed, enter 0."
        )
    return replace(frame, every_age=frame.ages, caught=filled), unknown
