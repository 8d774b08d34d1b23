"""Fitting a run again with something changed."""

from typing import Any

from fullcatch_core.analysis.spec import Json
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.fitting import prepare_model
from fullcatch_core.models.result import Result
from fullcatch_core.models.settings import Settings
from fullcatch_core.models.spec import Problem
from fullcatch_core.wording import listed

# The series that refits are compared on. A model has either the first three or the last three.
_WATCHED = (("ssb", "fbar", "recruitment"), ("b_over_bmsy", "f_over_fmsy", "biomass"))


def watched(result: Result) -> list[str]:
    return [key for key in _WATCHED["fbar" not in result.series] if key in result.series]


def fitted_years(settings: Settings) -> tuple[int, int]:
    assert settings.years, "the settings have not been filled in"
    return settings.years


def changed(data: StockData, problem: Problem, changes: dict[str, Any], place: str = "") -> Problem:
    """The run's filled settings with `changes`, so that a refit keeps its priors and its other choices."""
    settings = problem.settings
    raw: Json = settings.model_dump(mode="json") | changes | {"analyses": [], "analysis_options": {}}
    try:
        return prepare_model(data, type(settings).model_validate(raw))
    except InputError as error:
        raise InputError(", ".join(filter(None, (place, error.place))), error.cause, error.cure) from None


def without_index(problem: Problem, name: str) -> dict[str, Any]:
    indices = problem.settings.model_dump(mode="json")["indices"]
    return {"indices": indices | {name: indices[name] | {"use": False}}}


def indices_in_use(problem: Problem) -> list[str]:
    return [name for name, index in problem.settings.model_dump()["indices"].items() if index["use"]]


def outline(result: Result, keys: list[str]) -> Json:
    """What is kept of a refit."""
    series = {
        key: [point.model_dump() for point in result.series[key]] for key in keys if key in result.series
    }
    return {"converged": result.converged, "series": series}


def value_in(points: list[Json], year: int) -> Json | None:
    return next((point for point in points if point["year"] == year), None)


def unconverged(labels: list[str], what: str) -> list[str]:
    """A finding that names the refits that did not converge, if there are any."""
    return [f"Not converged, and so left out of {what}: {listed(labels)}."] if labels else []
