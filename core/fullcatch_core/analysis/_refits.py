"""Fitting a run again with something changed."""

from typing import Any, TypedDict

from fullcatch_core._fitting import prepare_model
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Result, YearInterval, as_interval
from fullcatch_core.contracts._settings import Settings
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.registry import MODELS
from fullcatch_core.wording import listed


class Outline(TypedDict):
    """What is kept of a refit."""

    converged: bool
    series: dict[str, list[YearInterval]]


def status_series(result: Result) -> list[str]:
    """The series that give the stock's size and the fishing on it."""
    family = MODELS[result.model].family
    return [key for key in (family.size, family.fishing) if key in result.series]


def compared_series(result: Result) -> list[str]:
    """The series that refits are compared on."""
    also = MODELS[result.model].family.also
    return status_series(result) + [also] * (also in result.series)


def fitted_years(settings: Settings) -> tuple[int, int]:
    assert settings.years, "the settings have not been filled in"
    return settings.years


def changed(data: StockData, problem: Problem, changes: dict[str, Any], place: str = "") -> Problem:
    """The run's filled settings with `changes`, so that a refit keeps its priors and its other choices."""
    settings = problem.settings
    raw: dict[str, Any] = (
        settings.model_dump(mode="json") | changes | {"analyses": [], "analysis_options": {}}
    )
    try:
        return prepare_model(data, type(settings).model_validate(raw))
    except InputError as error:
        raise InputError(", ".join(filter(None, (place, error.place))), error.cause, error.cure) from None


def indices_in_use(problem: Problem) -> list[str]:
    return [name for name, choice in problem.settings.index_choices().items() if choice.use]


def outline(result: Result, keys: list[str]) -> Outline:
    series: dict[str, list[YearInterval]] = {
        key: [{**as_interval(point), "year": point.year} for point in result.series[key]]
        for key in keys
        if key in result.series
    }
    return {"converged": result.converged, "series": series}


def value_in(points: list[YearInterval], year: int) -> YearInterval | None:
    return next((point for point in points if point["year"] == year), None)


def unconverged(labels: list[str], what: str) -> list[str]:
    """A finding that names the refits that did not converge, if there are any."""
    return [f"Not converged, and so left out of {what}: {listed(labels)}."] if labels else []
