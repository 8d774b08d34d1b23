"""Refits with one index left out at a time."""

from typing import TypedDict

from fullcatch_core._fitting import fit_problem
from fullcatch_core.analysis._refits import (
    Outline,
    changed,
    compared_series,
    fitted_years,
    indices_in_use,
    outline,
    status_series,
    unconverged,
    value_in,
)
from fullcatch_core.contracts._analysis import Analysis, Context, NoOptions, Verdict
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.progress import Progress
from fullcatch_core.wording import listed


class _Step(TypedDict):
    index: str


class _Refit(_Step, Outline):
    pass


class _Answer(Verdict):
    refits: list[_Refit]


def _without(data: StockData, problem: Problem, name: str) -> Problem:
    return changed(data, problem, problem.settings.leaving_out(name), f"Without {name}")


def plan(data: StockData, problem: Problem, options: NoOptions) -> list[_Step]:
    names = indices_in_use(problem)
    if len(names) < 2:
        raise InputError("Leave one out", "the run has only one index.", "It needs two or more.")
    for name in names:
        _without(data, problem, name)
    return [{"index": name} for name in names]


def run_step(context: Context[Problem, NoOptions], step: _Step, progress: Progress) -> _Refit:
    full = context.fit.result
    result = fit_problem(_without(context.data, context.problem, step["index"]), progress).result
    for key in compared_series(full):
        # A relative series takes its scale from the surveys in use, so it is set to the full run's mean.
        if full.quantities[key].relative:
            ours, whole = ({p.year: p.estimate for p in one.series[key]} for one in (result, full))
            factor = sum(whole[year] for year in ours) / sum(ours.values())
            for point in result.series[key]:
                point.estimate, point.lower, point.upper = (
                    factor * x for x in (point.estimate, point.lower, point.upper)
                )
    return {**step, **outline(result, compared_series(full))}


def combine(context: Context[Problem, NoOptions], refits: list[_Refit]) -> _Answer:
    result, year = context.fit.result, fitted_years(context.problem.settings)[1]
    full, moved = outline(result, status_series(result))["series"], []
    for refit in refits:
        for key, points in full.items():
            ours, whole = value_in(refit["series"][key], year), value_in(points, year)
            if (
                refit["converged"]
                and ours
                and whole
                and whole["estimate"]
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


LEAVE_ONE_OUT = Analysis(
    name="leave-one-out",
    title="Leave one index out",
    question="Does the answer rest on a single index?",
    plan=plan,
    run_step=run_step,
    combine=combine,
    options=NoOptions,
    needs=frozenset({"refit", "indices"}),
    remedy="The indices disagree. Decide which follows the stock best, and report the other as an alternative.",
)
