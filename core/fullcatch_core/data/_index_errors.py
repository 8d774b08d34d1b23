"""An index's errors as standard errors of its log, whatever form they were given in."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data.series import Observation, Series, StockData
from fullcatch_core.errors import InputError, suggest

ErrorForm = Literal["log", "cv", "natural"]
ERROR_FORMS: dict[ErrorForm, str] = {
    "log": "standard errors of the log index",
    "cv": "CVs",
    "natural": "standard errors in the index's own unit",
}

_LARGEST_LOG_ERROR = 2
_LIKELY_CVS = (0.005, 2)
# Errors of the log do not grow with the index. These ask that log(error) follows log(index), beyond chance.
_LEAST_SLOPE, _DOUBTFUL_T, _LEAST_T = 0.5, 2.5, 3.5
# No survey is as precise as this, so a smaller error that suits the index is in its unit.
_SMALLEST_LOG_ERROR, _USUAL_CVS = 0.02, (0.05, 1)


@dataclass(frozen=True)
class LogErrors:
    """`series` has a cell for each of the index's, missing where there is no error. None if none can be used."""

    series: Series | None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def log_errors(data: StockData, index: Series) -> LogErrors:
    """σ = √log(1 + CV²), with CV = SE / index. Yearly errors of an index by age serve each of its ages."""
    errors = data.find("index_se", index.name)
    if errors is None:
        return LogErrors(None)
    if errors.ages and not index.ages:
        return LogErrors(
            None, [], [f"The errors of {index.name} are not used: they are by age, and it is not."]
        )
    form = errors.error_form or likely_form(errors, index)
    if form is None:
        warning = (
            f"The errors of {index.name} are not used: their values do not show if they are CVs, errors of its log "
            'or errors in its own unit. State their error_form, with the unit "%" for percentages.'
        )
        return LogErrors(None, [], [warning])
    given, level = _paired(errors, index)
    if errors.unit == "%":
        given, form = given / 100, "cv" if form == "natural" else form
    if form == "natural":
        given = np.divide(given, level, out=np.full(len(given), np.nan), where=level > 0)
    sigma = given if form == "log" else np.sqrt(2 * np.log(np.hypot(1, given)))
    by_age = bool(errors.ages)
    by_cell = {
        (point.year, point.age): float(s) for point, s in zip(errors.values, sigma, strict=True) if s >= 0
    }
    points = [
        Observation(
            year=point.year, age=point.age, value=by_cell.get((point.year, point.age if by_age else None))
        )
        for point in index.values
    ]
    series = Series(kind="index_se", name=index.name, error_form="log", values=points)
    if form == "log":
        return LogErrors(series)
    said = f"The errors of {index.name} are {ERROR_FORMS[form]}, and are converted to the log scale."
    if errors.error_form or errors.unit == "%":
        return LogErrors(series, [said])
    return LogErrors(
        series, [], [f"{said} That is judged from how they follow the index: state their form to be sure."]
    )


def with_error_forms(data: StockData, forms: Mapping[str, ErrorForm]) -> StockData:
    """`data` in which the errors of these indices are stated to have these forms."""
    names = [series.name for series in data.of_kind("index_se")]
    for name in sorted(forms.keys() - set(names)):
        cure = suggest(name, names) if names else "Upload them first."
        raise InputError(name, "the stock has no errors of an index of this name.", cure)
    return StockData(
        series=[
            one.model_copy(update={"error_form": forms[one.name]})
            if one.kind == "index_se" and one.name in forms
            else one
            for one in data.series
        ]
    )


def likely_form(errors: Series, index: Series, *, called_se: bool = False) -> ErrorForm | None:
    """The form of errors that state none; None if the values leave it open. Errors `called_se` are no CVs."""
    if errors.unit == "%":
        return "cv"
    if errors.unit and errors.unit == index.unit:
        return "natural"
    given, level = _paired(errors, index)
    positive = given[given > 0]
    size = np.median(positive) if len(positive) else 0
    if (both := (given > 0) & (level > 0)).any():
        y, x = np.log(given[both]), np.log(level[both])
        log_cv = np.median(y - x)
        if np.log(_LIKELY_CVS[0]) < log_cv < np.log(_LIKELY_CVS[1]):
            t = _t_of_slope(y, x)
            tiny = size < _SMALLEST_LOG_ERROR and np.log(_USUAL_CVS[0]) < log_cv < np.log(_USUAL_CVS[1])
            if t > _LEAST_T or tiny or (called_se and size > _LARGEST_LOG_ERROR):
                return "natural"
            if t > _DOUBTFUL_T:
                return None
    return None if size > _LARGEST_LOG_ERROR else "log"


def _t_of_slope(y: Floats, x: Floats) -> float:
    """The slope of y on x over its standard error; 0 if the slope is too low to matter."""
    x, y = x - x.mean(), y - y.mean()
    if len(x) < 4 or x @ x < 1e-12 or (slope := (x @ y) / (x @ x)) < _LEAST_SLOPE:
        return 0
    return float(slope / max(np.sqrt(np.sum((y - slope * x) ** 2) / (len(x) - 2) / (x @ x)), 1e-12))


def _paired(errors: Series, index: Series) -> tuple[Floats, Floats]:
    """Each error, and the index in its cell: summed over ages, for a yearly error."""
    levels: dict[tuple[int, int | None], float] = {}
    by_age = bool(errors.ages)
    for point in index.values:
        if point.value is not None:
            cell = (point.year, point.age if by_age else None)
            levels[cell] = levels.get(cell, 0) + point.value
    return (
        np.array([point.value for point in errors.values], dtype=float),
        np.array([levels.get((point.year, point.age)) for point in errors.values], dtype=float),
    )
