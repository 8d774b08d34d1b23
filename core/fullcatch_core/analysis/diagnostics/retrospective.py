"""The retrospective: refits without the last years, and Mohn's rho."""

from typing import TypedDict

import numpy as np
from pydantic import Field

from fullcatch_core._fitting import fit_problem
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
from fullcatch_core.contracts._analysis import Analysis, Context, Verdict
from fullcatch_core.contracts._families import Advice
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.data._ranges import MIN_YEARS
from fullcatch_core.data.series import StockData, Strict
from fullcatch_core.errors import InputError
from fullcatch_core.progress import Progress
from fullcatch_core.wording import listed

RHO_LIMITS = (-0.15, 0.20)


class PeelOptions(Strict):
    peels: int = Field(5, ge=1, le=30, title="Peels")


class _Step(TypedDict):
    last_year: int


class _Peel(_Step, Outline):
    advice: Advice | None


class _Pair(TypedDict):
    year: int
    peel: float
    full: float
    converged: bool


class _Answer(Verdict):
    mohn_rho: dict[str, float]
    pairs: dict[str, list[_Pair]]
    peels: list[_Peel]


def last_years(problem: Problem, peels: int) -> range:
    """The year in which each peel ends."""
    first, last = fitted_years(problem.settings)
    most = last - first + 1 - MIN_YEARS
    if peels > most:
        raise InputError(
            "Options, peels",
            f"{peels} peels would leave under {MIN_YEARS} of the run's {last - first + 1} years.",
            f"Ask for {most} or fewer." if most else "Fit more years.",
        )
    return range(last - 1, last - peels - 1, -1)


def _peel(data: StockData, problem: Problem, last: int) -> Problem:
    return changed(data, problem, {"years": [fitted_years(problem.settings)[0], last]}, f"Peel to {last}")


def plan(data: StockData, problem: Problem, options: PeelOptions) -> list[_Step]:
    steps: list[_Step] = [{"last_year": last} for last in last_years(problem, options.peels)]
    for step in steps:
        _peel(data, problem, step["last_year"])
    return steps


def run_step(context: Context[Problem, PeelOptions], step: _Step, progress: Progress) -> _Peel:
    problem = _peel(context.data, context.problem, step["last_year"])
    fit = fit_problem(problem, progress)
    kept = outline(fit.result, compared_series(context.fit.result))
    return {**step, **kept, "advice": context.advise(problem, fit)}


def combine(context: Context[Problem, PeelOptions], peels: list[_Peel]) -> _Answer:
    result = context.fit.result
    full = outline(result, compared_series(result))["series"]
    pairs: dict[str, list[_Pair]] = {key: [] for key in full}
    for peel in peels:
        year = peel["last_year"] + context.problem.peel_lead
        for key, points in peel["series"].items():
            ours, whole = value_in(points, year), value_in(full[key], year)
            if ours and whole and whole["estimate"]:
                pairs[key].append(
                    _Pair(
                        year=year, peel=ours["estimate"], full=whole["estimate"], converged=peel["converged"]
                    )
                )
    errors = {
        key: [p["peel"] / p["full"] - 1 for p in found if p["converged"]] for key, found in pairs.items()
    }
    rho = {key: float(np.mean(values)) for key, values in errors.items() if values}

    judged = [key for key in status_series(result) if key in rho]
    outside = [
        result.quantities[key].label for key in judged if not RHO_LIMITS[0] <= rho[key] <= RHO_LIMITS[1]
    ]
    failed = [f"the peel to {peel['last_year']}" for peel in peels if not peel["converged"]]
    values = listed(f"{value:+.2f} for {result.quantities[key].label}" for key, value in rho.items())
    named = outside or [result.quantities[key].label for key in judged]
    verdict = f"That is {'outside' if outside else 'within'} the usual −0.15 to 0.20 for {listed(named)}."
    findings = [f"Mohn's rho is {values}. {verdict}" if judged else "Mohn's rho cannot be given."]
    return {
        "mohn_rho": rho,
        "pairs": pairs,
        "peels": peels,
        "passed": False if outside else None if failed or not judged else True,
        "findings": findings + unconverged(failed, "rho"),
    }


RETROSPECTIVE = Analysis(
    name="retrospective",
    title="Retrospective",
    question="Do the last years' estimates keep being revised in one direction?",
    plan=plan,
    run_step=run_step,
    combine=combine,
    options=PeelOptions,
    needs=frozenset({"refit"}),
    remedy="Look for what changed lately: reporting, natural mortality or a survey. Try bounds on the recent years.",
)
