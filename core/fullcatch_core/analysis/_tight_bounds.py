"""Notices an upper bound that holds the catch down, and says what the answer would be without it.

One year's catch is too weakly informed to pile up at its bound. A whole period's is not, so the period is judged by
where its catches lie between their bounds on average. Data that say nothing leave them in the middle.
"""

import numpy as np

from fullcatch_core._fitting import fit_problem
from fullcatch_core.analysis._refits import changed, status_series
from fullcatch_core.catch._bounds import BoundPeriod
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Fit, latest
from fullcatch_core.contracts._settings import BoundedSettings
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import FullcatchError
from fullcatch_core.progress import Progress
from fullcatch_core.summaries._estimates import estimate, with_interval
from fullcatch_core.wording import listed, number

# A period whose catches lie this far up between their bounds, in logarithms, is refitted with its upper bound widened.
_HIGH_PLACE = 0.54
_WIDENING = 2.0
_DRAWS = 750


def _rows(fit: Fit, period: BoundPeriod) -> list[int]:
    record = fit.result.catch_record
    return [
        i
        for i, one in enumerate(record)
        if period.first <= one.year <= period.last and one.censored and one.lower and one.upper
    ]


def _lies_high(fit: Fit, period: BoundPeriod) -> bool:
    if not (rows := _rows(fit, period)):
        return False
    lower, upper = np.array(
        [[fit.result.catch_record[i].lower, fit.result.catch_record[i].upper] for i in rows]
    ).T
    return bool(np.mean(np.log(fit.draws["catch"][..., rows] / lower) / np.log(upper / lower)) > _HIGH_PLACE)


def check_upper_bounds(data: StockData, problem: Problem, fit: Fit, progress: Progress) -> None:
    """Where the catch would lie above a period's upper bound if it were free to, the run's first finding says so."""
    settings = problem.settings
    if not isinstance(settings, BoundedSettings) or settings.catch != "censored" or not fit.result.converged:
        return
    if not (high := [period for period in settings.bounds if period.upper and _lies_high(fit, period)]):
        return
    widened = [
        one.model_copy(update={"upper": _WIDENING * one.upper}) if one.upper and one in high else one
        for one in settings.bounds
    ]
    changes = {
        "bounds": [one.model_dump(mode="json") for one in widened],
        "draws": min(settings.draws, _DRAWS),
    }
    try:
        wider = fit_problem(changed(data, problem, changes), progress)
    except FullcatchError:
        return
    over = []
    for period in high:
        rows = _rows(fit, period)
        allowed = sum(fit.result.catch_record[i].upper or 0 for i in rows)
        excess = estimate(wider.draws["catch"][..., rows].sum(axis=-1) / allowed, settings.interval)
        if excess.estimate > 1:
            over.append((period, excess))
    if not over or not wider.result.converged:
        return
    periods = listed(str(period) for period, _ in over)
    sizes = listed(with_interval(excess) for _, excess in over)
    moves = [
        f"{fit.result.quantities[key].label} {number(theirs[1].estimate)} instead of {number(ours[1].estimate)}"
        for key in status_series(fit.result)
        if (ours := latest(fit.result, key)) and (theirs := latest(wider.result, key))
    ]
    fit.result.findings.insert(
        0,
        f"The upper bound for {periods} may be too low: the data push the catch towards it, and do not rule out more. With "
        f"that bound doubled, the catch would be {sizes} times the most that it now allows, and the last {listed(moves)}.",
    )
    fit.result.warnings.insert(
        0,
        f"The upper bound for {periods} holds the catch down. If it is too low, this run's intervals miss the truth. "
        "Widen it, unless you know that the catch cannot have been higher.",
    )
