"""The way in to every model: `prepare` checks data and settings, and `fit` fits them.

Importing this module does not import JAX. Only `fit` does.
"""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from itertools import accumulate, pairwise
from typing import Any

from fullcatch_core._fitting import fit_problem, parse_settings, prepare_model
from fullcatch_core._plans import plan_analysis, prepare, prepare_with_plans
from fullcatch_core._series_use import account_for_series
from fullcatch_core.analysis._tight_bounds import check_upper_bounds
from fullcatch_core.contracts._families import BIOMASS, BY_AGE
from fullcatch_core.contracts._result import Baseline, Fit, Result, latest
from fullcatch_core.contracts._settings import Settings
from fullcatch_core.data._unchanged import data_unchanged
from fullcatch_core.data.review import review
from fullcatch_core.data.series import StockData
from fullcatch_core.draws import thinned
from fullcatch_core.errors import FullcatchError, InputError
from fullcatch_core.models._preference import by_preference
from fullcatch_core.models.registry import MODELS
from fullcatch_core.progress import SILENT, Progress
from fullcatch_core.wording import listed, number

__all__ = ["default_model", "fit", "parse_settings", "plan_analysis", "prepare"]


def default_model(data: StockData) -> str:
    """The first model that can fit the stock with its default settings; failing that, the first of its family."""
    for name in by_preference():
        with suppress(InputError):
            prepare(data, {"model": name})
            return name
    family = BY_AGE if data.find("catch_at_age") and data.find("index") else BIOMASS
    return next(name for name in by_preference() if MODELS[name].family is family)


@data_unchanged()
def fit(data: StockData, settings: Settings | Mapping[str, Any], progress: Progress = SILENT) -> Fit:
    problem, plans = prepare_with_plans(data, settings)
    as_reported = problem.settings.as_reported()
    weights = [1.5, bool(as_reported), *(len(plan.steps) for plan in plans)]
    ends = [done / sum(weights) for done in accumulate(weights)]

    fitted = fit_problem(problem, progress.part(0, ends[0]))
    check_upper_bounds(data, problem, fitted, progress.part(ends[0], ends[0], "wider bounds: "))
    account_for_series(data, problem, fitted.result)
    # After a failure to converge, which stays first: a slip in the data is the likeliest cause of any other doubt.
    first = int(not fitted.result.converged)
    fitted.result.warnings[first:first] = [concern.message for concern in review(data)]
    if as_reported:
        _add_baseline(
            fitted.result, data, as_reported, progress.part(ends[0], ends[1], "landings as reported: ")
        )
    # Analyses see the draws as they are stored, so that one added later gives the same answer.
    stored = Fit(fitted.result, thinned(fitted.draws) if plans else {})
    for plan, (start, end) in zip(plans, pairwise(ends[1:]), strict=True):
        plan.add_to(fitted.result, partial(plan.run, stored, progress.part(start, end)))
    progress("done", 1)
    return fitted


def _add_baseline(result: Result, data: StockData, settings: Settings, progress: Progress) -> None:
    try:
        other = fit_problem(prepare_model(data, settings), progress).result
    except FullcatchError as error:
        result.warnings.append(f"There is no comparison with the landings taken as true. {error}")
        return
    result.baseline = Baseline(converged=other.converged, parameters=other.parameters, series=other.series)
    if not other.converged:
        result.warnings.append(
            "The comparison with the landings taken as true did not converge: do not rely on it."
        )
        return
    changes = [
        f"{result.quantities[key].label} would be {number(theirs[1].estimate)} instead of {number(ours[1].estimate)}"
        for key in result.headline[:3]
        if (ours := latest(result, key)) and (theirs := latest(other, key))
    ]
    result.findings.append(f"With the landings taken as true, {listed(changes)}.")
