"""Refits with one index left out at a time."""

from fullcatch_core.analysis.refits import (
    changed,
    fitted_years,
    indices_in_use,
    outline,
    unconverged,
    value_in,
    watched,
    without_index,
)
from fullcatch_core.analysis.spec import AnalysisSpec, Context, Json, NoOptions
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.fitting import fit_problem
from fullcatch_core.models.spec import Problem
from fullcatch_core.progress import Progress
from fullcatch_core.wording import listed


def _without(data: StockData, problem: Problem, name: str) -> Problem:
    changes = without_index(problem, name)
    if getattr(problem.settings, "reference", None) == name:
        changes["reference"] = None
    return changed(data, problem, changes, f"Without {name}")


def plan(data: StockData, problem: Problem, options: NoOptions) -> list[Json]:
    names = indices_in_use(problem)
    if len(names) < 2:
        raise InputError("Leave one out", "the run has only one index.", "It needs two or more.")
    for name in names:
        _without(data, problem, name)
    return [{"index": name} for name in names]


def run_step(context: Context, step: Json, progress: Progress) -> Json:
    full = context.fit.result
    result = fit_problem(_without(context.data, context.problem, step["index"]), progress).result
    for key in watched(full):
        # A relative series takes its scale from the surveys in use, so it is set to the full run's mean.
        if full.quantities[key].relative:
            ours, whole = ({p.year: p.estimate for p in one.series[key]} for one in (result, full))
            factor = sum(whole[year] for year in ours) / sum(ours.values())
            for point in result.series[key]:
                point.estimate, point.lower, point.upper = (
                    factor * x for x in (point.estimate, point.lower, point.upper)
                )
    return step | outline(result, watched(full))


def combine(context: Context, refits: list[Json]) -> Json:
    result, year = context.fit.result, fitted_years(context.problem.settings)[1]
    full, moved = outline(result, watched(result)[:2])["series"], []
    for refit in refits:
        for key, points in full.items():
            ours, whole = value_in(refit["series"][key], year), value_in(points, year)
            if (
                refit["converged"]
                and ours
                and whole
                and not whole["lower"] <= ours["estimate"] <= whole["upper"]
            ):
                change = ours["estimate"] / whole["estimate"] - 1
                moved.append(
                    f"without {refit['index']}, {result.quantities[key].label} changes by {change:+.0%}"
                )
    failed = [f"the fit without {refit['index']}" for refit in refits if not refit["converged"]]
    finding = (
        f"The estimates for {year} leave their intervals: {listed(moved)}."
        if moved
        else f"Without any one index, the estimates for {year} stay within their intervals."
    )
    return {
        "refits": refits,
        "passed": False if moved else None if failed else True,
        "findings": [finding, *unconverged(failed, "this verdict")],
    }


LEAVE_ONE_OUT = AnalysisSpec(
    name="leave-one-out",
    title="Leave one index out",
    question="Does the answer rest on a single index?",
    plan=plan,
    step=f"{__name__}:run_step",
    combine=combine,
    remedy="The indices disagree. Decide which follows the stock best, and report the other as an alternative.",
)
