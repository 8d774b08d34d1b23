"""A model's own fit, with no comparison or analysis. The engine and every refit go through here."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from pydantic import ValidationError

from fullcatch_core.contracts._model import Model, Numerics
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Fit
from fullcatch_core.contracts._settings import Settings
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError, suggest
from fullcatch_core.models.registry import MODELS
from fullcatch_core.progress import SILENT, Progress
from fullcatch_core.validation import explain


def parse_settings(raw: object) -> Settings:
    """The settings of the model that `raw` names."""
    if isinstance(raw, Settings):
        return raw
    if not isinstance(raw, Mapping):
        raise InputError("Settings", "they are not a JSON object.", 'Start from {"model": "production"}.')
    name = raw.get("model")
    if not isinstance(name, str) or name not in MODELS:
        cause = "no model is named." if name is None else f'there is no model "{name}".'
        raise InputError("Settings, model", cause, suggest(str(name), list(MODELS)))
    schema = MODELS[name].settings
    try:
        return schema.model_validate(raw)
    except ValidationError as error:
        raise explain(error.errors(), "Settings", list(schema.model_fields)) from None


def start_numerics() -> None:
    """Set JAX up. It is named, not imported, so that the web process stays free of it."""
    import_module("fullcatch_core.inference.runtime").configure()


def model_of(problem: Problem) -> Model[Any]:
    return MODELS[problem.settings.model]


def numerics_of(problem: Problem) -> Numerics[Any]:
    return model_of(problem).numerics()


def prepare_model(data: StockData, settings: Settings) -> Problem:
    problem: Problem = MODELS[settings.model].prepare(data, settings)
    return problem


def fit_problem(problem: Problem, progress: Progress = SILENT) -> Fit:
    progress("loading the model", 0)
    return numerics_of(problem).fit(problem, progress)
