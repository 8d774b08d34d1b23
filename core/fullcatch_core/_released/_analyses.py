"""Questions that analyses now put to a model's declaration or its settings."""

from typing import Any, Protocol

from fullcatch_core.contracts._model import Model
from fullcatch_core.contracts._problem import Problem


def can_replicate(model: Model[Any]) -> bool:
    return "replicate" in model.can


def without_index(problem: Problem, name: str) -> dict[str, Any]:
    return {"indices": problem.settings.leaving_out(name)["indices"]}


class IndexChoice(Protocol):
    use: bool
    timing: float | None
