"""Checks a run before it starts, plans its analyses, and runs their steps."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pydantic import ValidationError

from fullcatch_core._analyses import analyses_for
from fullcatch_core._fitting import numerics_of, parse_settings, prepare_model
from fullcatch_core.advice._default_advice import default_advice
from fullcatch_core.catch._slips import bound_slips
from fullcatch_core.contracts._analysis import Analysis, Context, Json
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Fit, Result
from fullcatch_core.contracts._settings import Settings
from fullcatch_core.data._unchanged import data_unchanged
from fullcatch_core.data.checks import check_stock
from fullcatch_core.data.series import StockData, Strict
from fullcatch_core.errors import FitError, InputError, suggest
from fullcatch_core.progress import SILENT, Progress
from fullcatch_core.validation import explain


@dataclass(frozen=True)
class Plan:
    spec: Analysis[Any, Any, Any, Any]
    data: StockData
    problem: Problem
    options: Strict
    steps: list[Json]

    @data_unchanged()
    def run_step(self, number: int, fit: Fit, progress: Progress = SILENT) -> Json:
        run = self.spec.run_step or numerics_of(self.problem).steps[self.spec.name]
        output: Json = run(self._context(fit), self.steps[number], progress)
        return output

    def combine(self, fit: Fit, outputs: list[Json]) -> Json:
        return {
            **self.spec.combine(self._context(fit), outputs),
            "options": self.options.model_dump(mode="json"),
        }

    def run(self, fit: Fit, progress: Progress = SILENT) -> Json:
        count = len(self.steps)
        outputs = [
            self.run_step(i, fit, progress.part(i / count, (i + 1) / count, f"{self.spec.title}: "))
            for i in range(count)
        ]
        return self.combine(fit, outputs)

    def add_to(self, result: Result, answering: Callable[[], Json]) -> None:
        """An analysis that cannot be done costs the run a warning, and not its result."""
        try:
            result.analyses[self.spec.name] = answer = answering()
        except FitError as error:
            result.warnings.append(f"{self.spec.title} could not be done. {error}")
            return
        if self.spec.leads:
            result.findings.insert(0, answer["findings"][0])

    def _context(self, fit: Fit) -> Context[Any, Any]:
        return Context(self.data, self.problem, fit, self.options, default_advice)


@data_unchanged()
def plan_analysis(
    data: StockData, problem: Problem, name: str, options: Mapping[str, Any] | None = None
) -> Plan:
    """Raises an `InputError` if the analysis cannot be done as asked."""
    model = problem.settings.model
    offered = analyses_for(model)
    if name not in offered:
        cure = suggest(name, list(offered)) if offered else "Remove it."
        raise InputError("Settings, analyses", f'the {model} model has no analysis "{name}".', cure)
    return plan_of(offered[name], data, problem, options)


def plan_of(
    spec: Analysis[Any, Any, Any, Any], data: StockData, problem: Problem, options: Mapping[str, Any] | None
) -> Plan:
    try:
        parsed = spec.options.model_validate(options or {})
    except ValidationError as error:
        raise explain(error.errors(), f"Options of {spec.name}", list(spec.options.model_fields)) from None
    return Plan(spec, data, problem, parsed, spec.plan(data, problem, parsed))


def prepare(data: StockData, settings: Settings | Mapping[str, Any]) -> Problem:
    """Raise an `InputError` if this stock cannot be fitted so; else fill in every default. It is quick."""
    return prepare_with_plans(data, settings)[0]


@data_unchanged()
def prepare_with_plans(data: StockData, settings: Settings | Mapping[str, Any]) -> tuple[Problem, list[Plan]]:
    parsed = parse_settings(settings)
    check_stock(data)
    problem = prepare_model(data, parsed)
    plans = plans_of(data, problem)
    options = {plan.spec.name: plan.options.model_dump(mode="json") for plan in plans}
    filled = problem.settings.model_copy(update={"analysis_options": options})
    slips = bound_slips(dict(filled).get("bounds", []), data)
    problem = replace(problem, settings=filled, warnings=[*slips, *problem.warnings])
    return problem, [replace(plan, problem=problem) for plan in plans]


def plans_of(data: StockData, problem: Problem) -> list[Plan]:
    names, options = dict.fromkeys(problem.settings.analyses), problem.settings.analysis_options
    if stray := [name for name in options if name not in names]:
        cause = f'"{stray[0]}" is not among the analyses.'
        raise InputError("Settings, analysis_options", cause, 'Add it to "analyses", or remove its options.')
    return [plan_analysis(data, problem, name, options.get(name)) for name in names]
