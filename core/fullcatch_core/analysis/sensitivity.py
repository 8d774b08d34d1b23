"""Sensitivity to the bounds: the run again with other upper bounds, other prior chances or other schemes."""

from itertools import pairwise
from typing import Annotated, Any, NotRequired, TypedDict

import numpy as np
from pydantic import Field

from fullcatch_core._fitting import fit_problem
from fullcatch_core.analysis._chance_sweep import Chances, chance_finding, chances_of, with_chance
from fullcatch_core.analysis._refits import (
    Outline,
    changed,
    compared_series,
    fitted_years,
    outline,
    status_series,
    unconverged,
    value_in,
)
from fullcatch_core.catch._bounds import Bounds
from fullcatch_core.contracts._analysis import Analysis, Answer, Context
from fullcatch_core.contracts._families import Advice
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Interval, Result, as_interval
from fullcatch_core.data._ranges import YearRange
from fullcatch_core.data.series import StockData, Strict
from fullcatch_core.errors import InputError
from fullcatch_core.models.registry import MODELS
from fullcatch_core.progress import Progress
from fullcatch_core.summaries._landed_catch import last_landings
from fullcatch_core.wording import listed, number, span

Upper = Annotated[float, Field(ge=1, le=1000)]


class NamedBounds(Strict):
    name: str = Field(min_length=1, max_length=200)
    bounds: Bounds


class SensitivityOptions(Strict):
    uppers: list[Upper | None] = Field(
        [1, 1.25, 1.5, 2, 3, 5, 10, None],
        min_length=2,
        max_length=20,
        title="Upper bounds",
        description="For no bound, type none, which in JSON is null.",
    )
    years: YearRange | None = Field(
        None, title="Years to bound", description="By default, the run's own periods."
    )
    chances: list[Annotated[float, Field(gt=0, lt=1)]] = Field(
        [0.05, 0.15, 0.3, 0.5],
        max_length=20,
        title="Prior chances",
        description="Where the catch is suspect, the chances of a doubted year to try as well.",
    )
    schemes: list[NamedBounds] = Field(
        [], max_length=20, description="If given, these are run in place of the sweep"
    )


class _Step(TypedDict):
    """A step of the sweep also has its upper bound, and whether a lower bound came down with it."""

    label: str
    bounds: list[dict[str, Any]]
    upper: NotRequired[float | None]
    lowered: NotRequired[bool]
    chance: NotRequired[float]


class _Point(_Step, Outline):
    values: dict[str, Interval | None]
    advice: Advice | None
    conclusions: dict[str, bool]
    presses_upper: list[int]
    chances: Chances


class _Answer(Answer):
    points: list[_Point]
    chance_points: NotRequired[list[_Point]]
    swept: bool
    flips: bool


def _rebounded(data: StockData, problem: Problem, step: _Step, place: str = "") -> Problem:
    catch = "suspect" if _is_suspect(problem) and step["bounds"] else "censored"
    return changed(data, problem, {"catch": catch, "bounds": step["bounds"]}, place)


def _is_suspect(problem: Problem) -> bool:
    return dict(problem.settings).get("catch") == "suspect"


def plan(data: StockData, problem: Problem, options: SensitivityOptions) -> list[_Step]:
    steps: list[_Step] = [
        {"label": one.name, "bounds": one.model_dump(mode="json")["bounds"]} for one in options.schemes
    ]
    steps = steps or _sweep(problem, options) + _chance_sweep(problem, options)
    for step in steps:
        _rebounded(data, problem, step, f'Scheme "{step["label"]}"')
    return steps


def _chance_sweep(problem: Problem, options: SensitivityOptions) -> list[_Step]:
    periods = problem.settings.model_dump(mode="json")["bounds"]
    if not _is_suspect(problem) or with_chance(periods, 0) == periods:
        return []
    return [
        {"label": f"{chance:g}", "chance": chance, "bounds": with_chance(periods, chance)}
        for chance in sorted(set(options.chances))
    ]


def _sweep(problem: Problem, options: SensitivityOptions) -> list[_Step]:
    periods = problem.settings.model_dump(mode="json")["bounds"]
    if options.years:
        first, last = options.years
        if any(
            one["from"] <= last and one["to"] >= first and not first <= one["from"] <= one["to"] <= last
            for one in periods
        ):
            raise InputError(
                "Options, years",
                f"{span(first, last)} cuts through a period of the run's bounds.",
                "Cover it whole, or avoid it.",
            )
        swept, kept = (
            [{"from": first, "to": last, "lower": 1}],
            [one for one in periods if one["to"] < first or one["from"] > last],
        )
    else:
        swept, kept = ([one for one in periods if one["absolute"] == absolute] for absolute in (False, True))
    if not swept:
        raise InputError(
            "Sensitivity to the bounds",
            "the run bounds no years by multiples of the landings.",
            "Give the years to bound, or a list of schemes.",
        )
    steps: list[_Step] = []
    for upper in sorted(set(options.uppers), key=lambda upper: upper or np.inf):
        # A lower bound above the swept upper one comes down with it, and the findings say so.
        bounds = [one | {"lower": min(one["lower"] or 0, upper or np.inf), "upper": upper} for one in swept]
        lowered = any((one["lower"] or 0) > (upper or np.inf) for one in swept)
        steps.append(
            {
                "label": "none" if upper is None else f"{upper:g}",
                "upper": upper,
                "bounds": bounds + kept,
                "lowered": lowered,
            }
        )
    return steps


def _conclusions(result: Result, advice: Advice | None) -> dict[str, bool]:
    found = MODELS[result.model].family.conclusions(result, advice)
    if advice and advice["quota"] is not None and (landed := last_landings(result)):
        quota = "quota at F40%" if advice["basis"] == "f40" else "advised quota"
        found[f"the {quota} is below the last landings"] = advice["quota"] < landed
    return found


def _range_of(advised: list[Advice], unit: str) -> str:
    removals = [one["removals"] for one in advised]
    ends = f"range from {number(min(removals))} to {number(max(removals))} ({unit})"
    if advised[0]["basis"] == "f40":
        return f"The removals at F40% {ends}. That F is only a yardstick: the advice has its own."
    return f"The advised removals {ends}."


def run_step(context: Context[Problem, SensitivityOptions], step: _Step, progress: Progress) -> _Point:
    problem = _rebounded(context.data, context.problem, step)
    fit = fit_problem(problem, progress)
    result, advice, year = fit.result, context.advise(problem, fit), fitted_years(problem.settings)[1]
    kept = outline(result, ["catch", *compared_series(result)])
    values: dict[str, Interval | None] = {
        key: value_in(kept["series"][key], year) for key in status_series(result)
    }
    values |= {
        key: as_interval(result.parameters[key]) for key in ("total_catch", "msy") if key in result.parameters
    }
    own, refit = context.fit.result.weighing, result.weighing
    return {
        **step,
        **kept,
        "values": values,
        "advice": advice,
        "conclusions": _conclusions(result, advice),
        "presses_upper": [one.year for one in result.catch_record if one.presses == "upper"],
        "chances": chances_of(refit, own) if "chance" in step and refit and own else {},
    }


def _levels_off(points: list[_Point]) -> bool:
    """Whether the two widest bounds give total catches within 2% of each other."""
    totals = {
        point["upper"] or np.inf: total["estimate"]
        for point in points
        if "upper" in point and (total := point["values"]["total_catch"])
    }
    widest = [totals[upper] for upper in sorted(totals)[-2:]]
    return len(totals) > 2 and bool(abs(widest[1] / widest[0] - 1) < 0.02)


def combine(context: Context[Problem, SensitivityOptions], points: list[_Point]) -> _Answer:
    answer = _over_bounds(context, [point for point in points if "chance" not in point])
    result, by_chance = context.fit.result, [point for point in points if point.get("chances")]
    if not (by_chance and result.weighing):
        return answer
    sound, findings = [point for point in by_chance if point["converged"]], answer["findings"]
    if len(sound) > 1:
        labels = [point["label"] for point in sound]
        findings.append(
            chance_finding(labels, [point["chances"] for point in sound], result.weighing.not_weighed)
        )
        first = sound[0]["conclusions"]
        flips = [one for one in first if any(point["conclusions"].get(one) != first[one] for point in sound)]
        findings.append(
            f"That prior chance decides whether {listed(flips)}."
            if flips
            else "No conclusion depends on that prior chance."
        )
        answer["flips"] |= bool(flips)
    findings += unconverged(
        [f"a chance of {one['label']}" for one in by_chance if not one["converged"]], "these findings"
    )
    answer["chance_points"] = by_chance
    return answer


def _without_chances(schema: dict[str, Any], model: Any) -> dict[str, Any]:
    if model.settings.can_be_suspect():
        return schema
    return schema | {
        "properties": {key: one for key, one in schema["properties"].items() if key != "chances"}
    }


def _over_bounds(context: Context[Problem, SensitivityOptions], points: list[_Point]) -> _Answer:
    sound, swept = [point for point in points if point["converged"]], not context.options.schemes
    flips, steady = [], []
    for statement in sound[0]["conclusions"] if len(sound) > 1 else ():
        holds = [point["conclusions"].get(statement) for point in sound]
        if len(set(holds)) == 1:
            steady.append(statement if holds[0] else statement.replace(" is ", " is not ", 1))
        elif swept:
            turns = [
                (a, b)
                for a, b in pairwise(sound)
                if a["conclusions"].get(statement) != b["conclusions"].get(statement)
            ]
            where = listed(f"between upper bounds of {a['label']} and {b['label']}" for a, b in turns)
            flips.append(
                f"that {statement} {'stops' if holds[0] else 'starts'} being true {where}"
                if len(turns) == 1
                else f"whether {statement} changes {where}"
            )
        else:
            flips.append(
                f"{statement} only under {listed(p['label'] for p, held in zip(sound, holds, strict=True) if held)}"
            )

    findings = [f"The conclusion depends on the bounds: {'; '.join(flips)}."] if flips else []
    if steady:
        opening = (
            "Under every bound tried,"
            if flips
            else "The conclusion holds throughout: under every bound tried,"
        )
        findings.append(f"{opening} {listed(steady)}.")
    if swept and _levels_off(sound):
        findings.append(
            "The catch levels off as the bound widens. The model's own assumptions can hold it there as well as the "
            "data, so that does not show the catch to be known."
        )
    if advised := [point["advice"] for point in sound if point["advice"]]:
        findings.append(_range_of(advised, context.fit.result.quantities["catch"].unit))
    if lowered := [point["label"] for point in points if point.get("lowered")]:
        findings.append(f"At an upper bound of {listed(lowered)}, the lower bound was brought down to it.")
    findings += unconverged([point["label"] for point in points if not point["converged"]], "these findings")
    return {
        "points": points,
        "swept": swept,
        "flips": bool(flips),
        "findings": findings or ["Too few fits to compare."],
    }


SENSITIVITY = Analysis(
    name="sensitivity",
    title="Sensitivity to the bounds",
    question="What if the upper bound is wrong?",
    plan=plan,
    run_step=run_step,
    combine=combine,
    options=SensitivityOptions,
    needs=frozenset({"refit", "bounds"}),
    narrow=_without_chances,
)
