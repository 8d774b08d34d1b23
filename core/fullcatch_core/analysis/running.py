"""Plans an analysis and runs its steps."""

from collections.abc import Mapping
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any

from pydantic import ValidationError

from fullcatch_core.analysis.registry import analyses_for
from fullcatch_core.analysis.spec import AnalysisSpec, Context, Json
from fullcatch_core.data.series import StockData, Strict
from fullcatch_core.errors import InputError, suggest
from fullcatch_core.fitting import start_numerics
from fullcatch_core.models.result import Fit
from fullcatch_core.models.spec import Problem
from fullcatch_core.progress import SILENT, Progress
from fullcatch_core.validation import explain


@dataclass(frozen=True)
class Plan:
    spec: AnalysisSpec
    data: StockData
    problem: Problem
    options: Strict
    steps: list[Json]

    def run_step(self, number: int, fit: Fit, progress: Progress = SILENT) -> Json:
        start_numerics()
        output: Json = resolve_name(self.spec.step)(self._context(fit), self.steps[number], progress)
        return output

    def combine(self, fit: Fit, outputs: list[Json]) -> Json:
        return self.spec.combine(self._context(fit), outputs) | {
            "options": self.options.model_dump(mode="json")
        }

    def run(self, fit: Fit, progress: Progress = SILENT) -> Json:
        count = len(self.steps)
        outputs = [
            self.run_step(i, fit, progress.part(i / count, (i + 1) / count, f"{self.spec.title}: "))
            for i in range(count)
        ]
        return self.combine(fit, outputs)

    def _context(self, fit: Fit) -> Context:
        return Context(self.data, self.problem, fit, self.options)


def plan_analysis(
    data: StockData, problem: Problem, name: str, options: Mapping[str, Any] | None = None
) -> Plan:
    """Raises an `InputError` if the analysis cannot be done as asked."""
    model = problem.settings.model
    offered = analyses_for(model)
    if name not in offered:
        cure = suggest(name, list(offered)) if offered else "Remove it."
        raise InputError("Settings, analyses", f'the {model} model has no analysis "{name}".', cure)
    spec = offered[name]
    try:
        parsed = spec.options.model_validate(options or {})
    except ValidationError as error:
        raise explain(error.errors(), f"Options of {name}", list(spec.options.model_fields)) from None
    return Plan(spec, data, problem, parsed, spec.plan(data, problem, parsed))
