"""The way in to every model: `prepare` checks data and settings, and `fit` fits them.

Importing this module does not import JAX. Only `fit` does.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

from pydantic import ValidationError

from fullcatch_core.analysis.running import Plan, plan_analysis
from fullcatch_core.data.checks import check_stock
from fullcatch_core.data.series import StockData
from fullcatch_core.draws import thinned
from fullcatch_core.errors import FitError, FullcatchError, InputError, suggest
from fullcatch_core.fitting import fit_problem, prepare_model
from fullcatch_core.models.registry import MODELS
from fullcatch_core.models.result import Baseline, Fit, Result, latest
from fullcatch_core.models.settings import Settings
from fullcatch_core.models.spec import Problem
from fullcatch_core.progress import SILENT, Progress
from fullcatch_core.validation import explain
from fullcatch_core.wording import listed, number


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


def prepare(data: StockData, settings: Settings | Mapping[str, Any]) -> Problem:
    """Raise an `InputError` if this stock cannot be fitted so; else fill in every default. It is quick."""
    parsed = parse_settings(settings)
    check_stock(data)
    problem = prepare_model(data, parsed)
    plans = _plans(data, problem)
    options = {plan.spec.name: plan.options.model_dump(mode="json") for plan in plans}
    return replace(problem, settings=problem.settings.model_copy(update={"analysis_options": options}))


def _plans(data: StockData, problem: Problem) -> list[Plan]:
    names, options = dict.fromkeys(problem.settings.analyses), problem.settings.analysis_options
    if stray := [name for name in options if name not in names]:
        cause = f'"{stray[0]}" is not among the analyses.'
        raise InputError("Settings, analysis_options", cause, 'Add it to "analyses", or remove its options.')
    return [plan_analysis(data, problem, name, options.get(name)) for name in names]


def default_model(data: StockData) -> str:
    """The first model that can fit the stock with its default settings; failing that, the first model."""
    for name in MODELS:
        with suppress(InputError):
            prepare(data, {"model": name})
            return name
    return next(iter(MODELS))


def fit(data: StockData, settings: Settings | Mapping[str, Any], progress: Progress = SILENT) -> Fit:
    problem = prepare(data, settings)
    as_reported = problem.settings.as_reported()
    plans = _plans(data, problem)
    weights = [1.5, bool(as_reported), *(len(plan.steps) for plan in plans)]
    ends = [done / sum(weights) for done in accumulate(weights)]

    fitted = fit_problem(problem, progress.part(0, ends[0]))
    if as_reported:
        _add_baseline(
            fitted.result, data, as_reported, progress.part(ends[0], ends[1], "landings as reported: ")
        )
    # Analyses see the draws as they are stored, so that one added later gives the same answer.
    stored = Fit(fitted.result, thinned(fitted.draws))
    for plan, (start, end) in zip(plans, pairwise(ends[1:]), strict=True):
        _add_analysis(fitted.result, plan, stored, progress.part(start, end))
    progress("done", 1)
    return fitted


def _add_analysis(result: Result, plan: Plan, stored: Fit, progress: Progress) -> None:
    try:
        result.analyses[plan.spec.name] = answer = plan.run(stored, progress)
    except FitError as error:
        result.warnings.append(f"{plan.spec.title} could not be done. {error}")
        return
    if plan.spec.leads:
        result.findings.insert(0, answer["findings"][0])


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
