"""An index's errors as standard errors of its log, whatever form they were given in."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data.series import Observation, Series, StockData

ErrorForm = Literal["log", "cv", "natural"]
ERROR_FORMS: dict[ErrorForm, str] = {
    "log": "standard errors of the log index",
    "cv": "CVs",
    "natural": "standard errors in the index's own unit",
}

_LARGEST_LOG_ERROR = 2
_LIKELY_CVS = (0.005, 2)
# Errors of the log do not grow with the index. These ask that log(error) follows log(index), beyond chance.
_LEAST_SLOPE, _LEAST_T = 0.5, 3.5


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
            f"The errors of {index.name} are not used: they are too large to be CVs or errors of its log, and do "
            'not follow the index as its own standard errors would. State their error_form, with the unit "%" '
            "for percentages."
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


def likely_form(errors: Series, index: Series) -> ErrorForm | None:
    """The form of errors that state none; None if the values fit no form well."""
    if errors.unit == "%":
        return "cv"
    if errors.unit and errors.unit == index.unit:
        return "natural"
    given, level = _paired(errors, index)
    both = (given > 0) & (level > 0)
    if both.any():
        y, x = np.log(given[both]), np.log(level[both])
        if np.log(_LIKELY_CVS[0]) < np.median(y - x) < np.log(_LIKELY_CVS[1]) and _follows(y, x):
            return "natural"
    known = given[~np.isnan(given)]
    return None if len(known) and np.median(known) > _LARGEST_LOG_ERROR else "log"


def _follows(y: Floats, x: Floats) -> bool:
    x, y = x - x.mean(), y - y.mean()
    if len(x) < 4 or x @ x < 1e-12:
        return False
    slope = (x @ y) / (x @ x)
    spread = np.sqrt(np.sum((y - slope * x) ** 2) / (len(x) - 2) / (x @ x))
    return bool(slope > _LEAST_SLOPE and slope > _LEAST_T * spread)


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
