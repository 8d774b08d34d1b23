"""The forecast as an analysis: reference points and a table of catch options."""

from copy import deepcopy
from typing import Any

import numpy as np

from fullcatch_core._fitting import model_of
from fullcatch_core.advice._advice_wording import headline
from fullcatch_core.advice._chosen_points import chosen_points
from fullcatch_core.advice._default_advice import advice_option
from fullcatch_core.advice._forecast_answer import (
    ForecastAnswer,
    ForecastTable,
    ForecastYear,
    OptionRow,
    PerRecruit,
)
from fullcatch_core.advice._forecast_assumptions import assumptions, averages
from fullcatch_core.advice._forecaster import (
    Forecaster,
    filled_options,
)
from fullcatch_core.advice._rounding import reads_as_one
from fullcatch_core.advice._scenario_answer import ScenarioTable
from fullcatch_core.advice._scenario_table import scenario_table
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._analysis import Analysis, Context, Json, OnlyStep
from fullcatch_core.contracts._forecast_options import (
    ABSOLUTE_ONLY,
    BY_AGE_ONLY,
    Basis,
    CatchOption,
    ForecastOptions,
)
from fullcatch_core.contracts._model import Model
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Interval, Result, as_interval
from fullcatch_core.data.series import StockData
from fullcatch_core.equations._per_recruit import LARGEST_F, Schedules
from fullcatch_core.errors import FitError, InputError
from fullcatch_core.progress import Progress
from fullcatch_core.summaries._estimates import estimate
from fullcatch_core.summaries._landed_catch import last_landings
from fullcatch_core.wording import chance, listed, number

_NAMES = {"fmsy": "Fmsy", "f40": "F40%", "f01": "F0.1", "fmax": "Fmax", "status-quo": "Status quo F"}
_ANY_MODEL = ("status-quo", "f", "removals", "landings")
# An option is flagged when the stock cannot give it in more than this share of the draws.
_OFTEN_SHORT = 0.01


def label(option: CatchOption) -> str:
    if option.basis in _NAMES:
        return _NAMES[option.basis] if option.value == 1 else f"{option.value:g} × {_NAMES[option.basis]}"
    words = {
        "ices": "ICES rule",
        "f": "F = {}",
        "removals": "Removals of {}",
        "landings": "Landings quota of {}",
    }
    return "No fishing" if option.value == 0 else words[option.basis].format(number(option.value))


def _bases(model: Model[Any]) -> tuple[Basis, ...]:
    by_points: tuple[Basis, ...] = ("ices", "fmsy") if model.has_absolute_ages else ()
    return (*by_points, *model.family.bases)


def _unusable(model: Model[Any]) -> tuple[str, ...]:
    return BY_AGE_ONLY * ("history" not in model.can) + ABSOLUTE_ONLY * (not model.has_absolute_ages)


def narrow(schema: Json, model: Model[Any]) -> Json:
    narrowed = deepcopy(schema)
    narrowed["$defs"]["CatchOption"]["properties"]["basis"]["enum"] = [*_bases(model), *_ANY_MODEL]
    for name in (*_unusable(model), "agreed_points"):
        del narrowed["properties"][name]
    return narrowed


def plan(data: StockData, problem: Problem, options: ForecastOptions) -> list[OnlyStep]:
    model, usual = model_of(problem), ForecastOptions()
    for option in options.catch_options:
        if option.basis not in (*_bases(model), *_ANY_MODEL):
            raise InputError(
                "Options, catch_options",
                f'the {model.name} model has no "{option.basis}".',
                f"It has {listed(_bases(model))}.",
            )
    for name in _unusable(model):
        if getattr(options, name) != getattr(usual, name):
            needs = "ages" if name in BY_AGE_ONLY else "ages and absolute numbers"
            raise InputError(f"Options, {name}", f"it needs a model with {needs}.", "Remove it.")
    filled_options(problem, options)
    return [{}]


def _usual_options(forecaster: Forecaster, landed: float | None) -> list[CatchOption]:
    usual = [
        advice_option(forecaster),
        CatchOption(basis=forecaster.family.bases[1]),
        CatchOption(basis="status-quo"),
        CatchOption(basis="f", value=0),
    ]
    return usual + (
        [CatchOption(basis="landings", value=landed)] if landed and forecaster.multiplier is not None else []
    )


def run_step(context: Context[Problem, ForecastOptions], step: OnlyStep, progress: Progress) -> ForecastTable:
    result, interval = context.fit.result, context.problem.settings.interval
    forecaster = Forecaster(context.problem, context.fit, context.options)
    options, start, multiplier = forecaster.options, forecaster.start, forecaster.multiplier
    history, landed = forecaster.history, last_landings(result)
    by = chosen_points(context, history) if history else None
    scenarios = scenario_table(forecaster, by, context.data, [averages(forecaster)]) if by else None
    if scenarios and landed and not result.catch_parts:
        landed *= scenarios.landed_share.get(forecaster.last_year, 1)
    chosen = options.catch_options or _usual_options(forecaster, landed)
    if history is None and start.schedules and any(option.basis in ("ices", "fmsy") for option in chosen):
        raise FitError("The ICES rule and Fmsy need absolute numbers, and this run's are relative. Use f40.")
    if multiplier is None and any(option.basis == "landings" for option in chosen):
        raise FitError(
            "A landings quota cannot be projected, as the run's catch is not tied to recent landings. Give removals."
        )

    def summary(values: Floats) -> Interval:
        return as_interval(estimate(values[None], interval))

    def table_row(option: CatchOption) -> OptionRow:
        years: list[ForecastYear] = [
            {
                "year": one.year,
                "size": summary(one.size),
                "f": summary(one.f),
                "removals": summary(one.removals),
                "quota": None
                if multiplier is None
                else summary(one.removals * one.landed_share / multiplier),
                "risk": float(np.mean(one.size < forecaster.limit)),
                "f_risk": options.f_limit and float(np.mean(one.f > options.f_limit)),
                "short": float(one.short.mean()),
            }
            for one in forecaster.project(option, by.points if by else None)
        ]
        return {"basis": option.basis, "value": option.value, "label": label(option), "years": years}

    points = {
        name: summary(values) for name, values in start.targets.items() if np.median(values) < LARGEST_F
    }
    points |= {name: summary(forecaster.draws[name]) for name in ("msy", "bmsy") if name in forecaster.draws}
    table: ForecastTable = {
        "first_advice_year": forecaster.last_year + 1 + options.interim_year,
        "size": start.size.model_dump(),
        "limit": {**summary(forecaster.limit), "text": "your limit" if options.limit else start.limit_text},
        "status_quo_f": summary(forecaster.status_quo),
        "multiplier": None if multiplier is None else summary(multiplier),
        "reference_points": points,
        "undefined_points": [name for name in start.targets if name not in points],
        "per_recruit": _curves(start.schedules) if start.schedules else [],
        "assumptions": assumptions(forecaster),
        "catch_options": [table_row(option) for option in chosen],
    }
    if scenarios:
        table["scenarios"] = scenarios.model_dump(mode="json")
    return table


def _curves(schedules: Schedules) -> list[PerRecruit]:
    unfished = schedules.per_recruit(0)[1]
    curves = [(f, *schedules.per_recruit(f)) for f in np.linspace(0, 1.5, 61).tolist()]
    return [
        {"f": f, "yield": float(np.median(caught)), "spawners": float(np.median(left / unfished))}
        for f, caught, left in curves
    ]


def _beyond_experience(result: Result, removals: float) -> list[str]:
    most = max((point.estimate for point in result.series.get("catch", [])), default=np.inf)
    if removals <= most or reads_as_one(removals / most):
        return []
    return [
        "Those removals are more than were taken in any year of the fit, so the data have not shown that the stock "
        "bears them. They rest on its size, which is the least certain estimate: consider a smaller step."
    ]


def combine(context: Context[Problem, ForecastOptions], outputs: list[ForecastTable]) -> ForecastAnswer:
    answer, unit = outputs[0], context.fit.result.quantities["catch"].unit
    lead, start = answer["catch_options"][0], int(context.options.interim_year)
    advised, left = lead["years"][start : start + 2]
    removals, quota = advised["removals"]["estimate"], advised["quota"]["estimate"] if advised["quota"] else 0
    findings = [
        f"{lead['label']} gives removals of {number(removals)} ({unit}) in {advised['year']}. The chance that the stock "
        f"is then below {answer['limit']['text']} in {left['year']} is {chance(left['risk'])}."
    ]
    if quota and not reads_as_one(quota / removals):
        misreported = answer["multiplier"] and not reads_as_one(answer["multiplier"]["estimate"])
        what = "misreporting goes on as assumed" if misreported else "discarding goes on as lately"
        findings.append(f"If {what}, the landings quota that gives those removals is {number(quota)}.")
    if "scenarios" not in answer:
        findings += _beyond_experience(context.fit.result, removals)
    if "scenarios" in answer:
        table = ScenarioTable.model_validate(answer["scenarios"])
        # Beside the advice, an option that nobody asked for would read as a second one.
        findings = headline(table, unit) + findings * bool(context.options.catch_options or not table.advice)
    for option in answer["catch_options"]:
        worst = max(option["years"][start:-1], key=lambda year: year["short"])
        option["flagged"] = worst["short"] > _OFTEN_SHORT
        if option["flagged"]:
            findings.append(
                f"{option['label']} cannot always be taken: in {worst['year']} the stock is too small for it in "
                f"{chance(worst['short'])} of the draws, and there the table counts what could be caught."
            )
        if option["basis"] in answer["undefined_points"]:
            findings.append(
                f"{_NAMES[option['basis']]} is not defined for this stock; its row uses an F of up to {LARGEST_F:g}."
            )
    if start and (interim := lead["years"][0])["short"] > _OFTEN_SHORT:
        asked = context.options.interim_removals
        what = "The interim F" if context.options.interim_f else "Status quo F"
        what = what if asked is None else f"The interim removals of {number(asked)} ({unit})"
        findings.insert(
            0,
            f"{what} cannot be taken in {interim['year']}: the stock is too small in {chance(interim['short'])} of the "
            f"draws. There the forecast takes what could be caught, about {number(interim['removals']['estimate'])}, "
            "and all that follows rests on it. Check interim_removals and their unit.",
        )
    if not context.fit.result.converged:
        findings.insert(0, "The run did not converge, so do not rely on this forecast.")
    return {**answer, "findings": findings}


FORECAST = Analysis(
    name="forecast",
    title="Catch options",
    question="What can be caught, and at what risk?",
    plan=plan,
    run_step=run_step,
    combine=combine,
    options=ForecastOptions,
    needs=frozenset({"project"}),
    narrow=narrow,
)
