"""The forecast as an analysis: reference points and a table of catch options."""

import numpy as np

from fullcatch_core._fitting import model_of
from fullcatch_core.advice._default_advice import advice_option
from fullcatch_core.advice._forecast_answer import (
    ForecastAnswer,
    ForecastTable,
    ForecastYear,
    OptionRow,
    PerRecruit,
)
from fullcatch_core.advice._forecaster import (
    ICES_LIMIT,
    ICES_PERCENTILE,
    ICES_TRIGGER,
    Forecaster,
    filled_options,
)
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._analysis import Analysis, Context, OnlyStep
from fullcatch_core.contracts._forecast_options import CatchOption, ForecastOptions
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Interval, as_interval
from fullcatch_core.data.series import StockData
from fullcatch_core.equations._per_recruit import LARGEST_F, Schedules
from fullcatch_core.errors import FitError, InputError
from fullcatch_core.progress import Progress
from fullcatch_core.summaries._estimates import estimate
from fullcatch_core.wording import chance, listed, number, span, year_list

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


def plan(data: StockData, problem: Problem, options: ForecastOptions) -> list[OnlyStep]:
    model = model_of(problem)
    for option in options.catch_options:
        if option.basis not in (*model.family.bases, *_ANY_MODEL):
            raise InputError(
                "Options, catch_options",
                f'the {model.name} model has no "{option.basis}".',
                f"It has {listed(model.family.bases)}.",
            )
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
    chosen = options.catch_options or _usual_options(
        forecaster, result.catch_record[-1].reported if result.catch_record else None
    )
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
                "quota": None if multiplier is None else summary(one.removals / multiplier),
                "risk": float(np.mean(one.size < forecaster.limit)),
                "f_risk": options.f_limit and float(np.mean(one.f > options.f_limit)),
                "short": float(one.short.mean()),
            }
            for one in forecaster.project(option)
        ]
        return {"basis": option.basis, "value": option.value, "label": label(option), "years": years}

    points = {
        name: summary(values) for name, values in start.targets.items() if np.median(values) < LARGEST_F
    }
    points |= {name: summary(forecaster.draws[name]) for name in ("msy", "bmsy") if name in forecaster.draws}
    return {
        "first_advice_year": forecaster.last_year + 1 + options.interim_year,
        "size": start.size.model_dump(),
        "limit": {**summary(forecaster.limit), "text": "your limit" if options.limit else start.limit_text},
        "status_quo_f": summary(forecaster.status_quo),
        "multiplier": None if multiplier is None else summary(multiplier),
        "reference_points": points,
        "undefined_points": [name for name in start.targets if name not in points],
        "per_recruit": _curves(start.schedules) if start.schedules else [],
        "assumptions": _assumptions(forecaster),
        "catch_options": [table_row(option) for option in chosen],
    }


def _curves(schedules: Schedules) -> list[PerRecruit]:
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
        fished = year_list(forecaster.start.selectivity_years) or recent
        found.append(
            f"Weights, maturity, natural mortality and selectivity are the means of {recent}."
            if fished == recent
            else f"Weights, maturity and natural mortality are the means of {recent}. The fishery was closed in "
            f"some of those years, so selectivity is the mean of the last fished ones, {fished}."
        )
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


def combine(context: Context[Problem, ForecastOptions], outputs: list[ForecastTable]) -> ForecastAnswer:
    answer, unit = outputs[0], context.fit.result.quantities["catch"].unit
    lead, start = answer["catch_options"][0], int(context.options.interim_year)
    advised, left = lead["years"][start : start + 2]
    removals, quota = advised["removals"]["estimate"], advised["quota"]["estimate"] if advised["quota"] else 0
    findings = [
        f"{lead['label']} gives removals of {number(removals)} ({unit}) in {advised['year']}. The chance that the stock "
        f"is then below {answer['limit']['text']} in {left['year']} is {chance(left['risk'])}."
    ]
    if quota and abs(quota / removals - 1) > 0.005:
        findings.append(
            f"If misreporting goes on as assumed, the landings quota that gives those removals is {number(quota)}."
        )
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
        what = "Status quo F" if asked is None else f"The interim removals of {number(asked)} ({unit})"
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
)
