"""The forecast as an analysis: reference points and a table of catch options."""

import numpy as np

from fullcatch_core.analysis.forecast.advice import advice_option
from fullcatch_core.analysis.forecast.options import CatchOption, ForecastOptions
from fullcatch_core.analysis.forecast.per_recruit import LARGEST_F, Schedules
from fullcatch_core.analysis.forecast.projection import (
    ICES_LIMIT,
    ICES_PERCENTILE,
    ICES_TRIGGER,
    Forecaster,
    filled_options,
)
from fullcatch_core.analysis.spec import AnalysisSpec, Context, Json
from fullcatch_core.arrays import Floats
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import FitError, InputError
from fullcatch_core.models.registry import MODELS
from fullcatch_core.models.spec import Problem
from fullcatch_core.models.summaries import estimate
from fullcatch_core.progress import Progress
from fullcatch_core.wording import chance, listed, number, span

_NAMES = {"fmsy": "Fmsy", "f40": "F40%", "f01": "F0.1", "fmax": "Fmax", "status-quo": "Status quo F"}
_SURPLUS_BASES, _AGE_BASES = ("ices", "fmsy"), ("f40", "f01", "fmax")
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


def plan(data: StockData, problem: Problem, options: ForecastOptions) -> list[Json]:
    filled, model = filled_options(problem, options), MODELS[problem.settings.model]
    by_age = "ages" in model.settings.model_fields
    for option in options.catch_options:
        if option.basis in (_SURPLUS_BASES if by_age else _AGE_BASES):
            usable = listed(_AGE_BASES if by_age else _SURPLUS_BASES)
            raise InputError(
                "Options, catch_options",
                f'the {model.name} model has no "{option.basis}".',
                f"It has {usable}.",
            )
    if model.check_projection:
        model.check_projection(problem, filled)
    return [{}]


def _usual_options(forecaster: Forecaster, landed: float | None) -> list[CatchOption]:
    second = CatchOption(basis="fmsy" if "fmsy" in forecaster.start.targets else "f01")
    usual = [
        advice_option(forecaster),
        second,
        CatchOption(basis="status-quo"),
        CatchOption(basis="f", value=0),
    ]
    return usual + (
        [CatchOption(basis="landings", value=landed)] if landed and forecaster.multiplier is not None else []
    )


def run_step(context: Context, step: Json, progress: Progress) -> Json:
    result, interval = context.fit.result, context.problem.settings.interval
    forecaster = Forecaster(context.problem, context.fit, context.options)
    options, start, multiplier = forecaster.options, forecaster.start, forecaster.multiplier
    chosen = options.catch_options or _usual_options(
        forecaster, result.catch_record[-1].reported if result.catch_record else None
    )
    if multiplier is None and any(option.basis == "landings" for option in chosen):
        raise FitError(
            "A landings quota cannot be projected, as the run's catch is not tied to recent landings. Give removals."
        )

    def summary(values: Floats) -> Json:
        return estimate(values[None], interval).model_dump()

    def table_row(option: CatchOption) -> Json:
        years = [
            {
                "year": one.year,
                "size": summary(one.size),
                "f": summary(one.f),
                "removals": summary(one.removals),
                "quota": None if multiplier is None else summary(one.removals / multiplier),
                "risk": float(np.mean(one.size < forecaster.limit)),
                "f_risk": options.f_limit and float(np.mean(one.f > options.f_limit)),
                "short": float(one.short.mean()),
            }
            for one in forecaster.project(option)
        ]
        return option.model_dump() | {"label": label(option), "years": years}

    points = {
        name: summary(values) for name, values in start.targets.items() if np.median(values) < LARGEST_F
    }
    points |= {name: summary(forecaster.draws[name]) for name in ("msy", "bmsy") if name in forecaster.draws}
    return {
        "first_advice_year": forecaster.last_year + 1 + options.interim_year,
        "size": start.size.model_dump(),
        "limit": summary(forecaster.limit) | {"text": "your limit" if options.limit else start.limit_text},
        "status_quo_f": summary(forecaster.status_quo),
        "multiplier": None if multiplier is None else summary(multiplier),
        "reference_points": points,
        "undefined_points": [name for name in start.targets if name not in points],
        "per_recruit": _curves(start.schedules) if start.schedules else [],
        "assumptions": _assumptions(forecaster),
        "catch_options": [table_row(option) for option in chosen],
    }


def _curves(schedules: Schedules) -> list[Json]:
    unfished = schedules.per_recruit(0)[1]
    curves = [(f, *schedules.per_recruit(f)) for f in np.linspace(0, 1.5, 61).tolist()]
    return [
        {"f": f, "yield": float(np.median(caught)), "spawners": float(np.median(left / unfished))}
        for f, caught, left in curves
    ]


def _assumptions(forecaster: Forecaster) -> list[str]:
    options, last = forecaster.options, forecaster.last_year
    recent = span(last - options.average_years + 1, last)
    interim = (
        "status quo F"
        if options.interim_removals is None
        else f"removals of {number(options.interim_removals)}"
    )
    found = [
        f"{last + 1} is an interim year, fished at {interim}."
        if options.interim_year
        else f"Advice starts at once, in {last + 1}.",
        f"Status quo F is that of {span(last - options.status_quo_years + 1, last)}: "
        f"{number(float(np.median(forecaster.status_quo)), 2)}.",
    ]
    if forecaster.start.schedules and options.recruitment_years:
        how = "drawn from those" if options.noise else "the mean"
        found.append(f"Weights, maturity, natural mortality and selectivity are the means of {recent}.")
        found.append(f"Recruitment is {how} of {span(*options.recruitment_years)}, whatever the SSB.")
    else:
        found.append("Growth varies as the model has it." if options.noise else "Growth has no yearly noise.")
        found.append(
            f"The ICES rule fishes at Fmsy, less in proportion below {ICES_TRIGGER:g} Bmsy and not at all below "
            f"{ICES_LIMIT:g} Bmsy, and advises the {ICES_PERCENTILE}th percentile of that catch."
        )
    if forecaster.multiplier is not None:
        source = "as you set" if options.multiplier else f"as in {recent}"
        found.append(f"Each unit landed means {np.median(forecaster.multiplier):.2f} removed, {source}.")
    return found


def combine(context: Context, outputs: list[Json]) -> Json:
    answer, unit = outputs[0], context.fit.result.quantities["catch"].unit
    lead, start = answer["catch_options"][0], int(context.options.interim_year)
    advised, left = lead["years"][start : start + 2]
    removals, quota = advised["removals"]["estimate"], advised["quota"] and advised["quota"]["estimate"]
    findings = [
        f"{lead['label']} gives removals of {number(removals)} ({unit}) in {advised['year']}. The chance that the stock "
        f"is then below {answer['limit']['text']} in {left['year']} is {chance(left['risk'])}."
    ]
    if quota and abs(quota / removals - 1) > 0.005:
        findings.append(
            f"If misreporting goes on as assumed, the landings quota that gives those removals is {number(quota)}."
        )
    for option in answer["catch_options"]:
        worst = max(option["years"][:-1], key=lambda year: year["short"])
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
    if not context.fit.result.converged:
        findings.insert(0, "The run did not converge, so do not rely on this forecast.")
    return answer | {"findings": findings}


FORECAST = AnalysisSpec(
    name="forecast",
    title="Catch options",
    question="What can be caught, and at what risk?",
    plan=plan,
    step=f"{__name__}:run_step",
    combine=combine,
    options=ForecastOptions,
    suits=lambda model: model.project is not None,
)
