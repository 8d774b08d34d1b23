"""Accounts for every series of a stock: a run uses it, or says why not."""

from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Result, SeriesUse
from fullcatch_core.data._fleets import title_of
from fullcatch_core.data._index_errors import log_errors
from fullcatch_core.data._totals import summed_kinds
from fullcatch_core.data.series import Kind, Series, StockData
from fullcatch_core.wording import listed

_REASONS: dict[Kind, str] = {
    "true_catch": "it is only drawn beside the estimate",
    "fishing_mortality": "it is the result of another assessment",
    "stock_numbers": "it is the result of another assessment",
}


def _why_unused(
    series: Series, data: StockData, problem: Problem, result: Result, sums: set[Kind]
) -> str | None:
    if series.kind in ("index", "index_se"):
        index, choice = data.find("index", series.name), problem.settings.index_choices().get(series.name)
        if index is None or not any(fit.name == series.name for fit in result.indices):
            if series.kind == "index_se":
                return "its index is not used"
            if choice and not choice.use:
                return "it is switched off in the settings"
            said = [one for one in problem.warnings if one.startswith(f"{series.name} is left out: ")]
            return (
                said[0].partition(" is left out: ")[2].rstrip(".")
                if said
                else "this run fits none of its values"
            )
        usable = series is index or log_errors(data, index).series is not None
        return None if usable else "its form is unknown, or it has ages that its index lacks"
    if series.kind == "index_proportions":
        by_age = any(fit.name == series.name and fit.points[0].age is not None for fit in result.indices)
        return None if by_age else "its index is not fitted by age"
    if any(series is one for one in problem.used or ()):
        return None
    if series.kind in sums:
        return "it is only the sum of the fleets' own series"
    return problem.unused.get(series.kind) or _REASONS.get(
        series.kind, f"the {result.model} model has no use for it here"
    )


def account_for_series(data: StockData, problem: Problem, result: Result) -> None:
    """Adds the list to `result`, with a note of what is unused and of how the indices' errors were read."""
    if problem.used is None:
        return
    sums = set(summed_kinds(data))
    for series in data.series:
        reason = _why_unused(series, data, problem, result, sums)
        result.series_use.append(
            SeriesUse(kind=series.kind, name=title_of(series), used=not reason, reason=reason or "")
        )
        if series.kind == "index" and not reason:
            errors = log_errors(data, series)
            result.warnings += errors.warnings
            result.notes += errors.notes
    if unused := [f"{one.name} ({one.reason})" for one in result.series_use if not one.used]:
        result.notes.append(f"Not used: {listed(unused)}.")
