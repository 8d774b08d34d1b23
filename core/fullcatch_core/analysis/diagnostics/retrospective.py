"""The retrospective: refits without the last years, and Mohn's rho."""

import numpy as np
from pydantic import Field

from fullcatch_core.analysis.forecast.advice import default_advice
from fullcatch_core.analysis.refits import changed, fitted_years, outline, unconverged, value_in, watched
from fullcatch_core.analysis.spec import AnalysisSpec, Context, Json
from fullcatch_core.data.series import StockData, Strict
from fullcatch_core.errors import InputError
from fullcatch_core.fitting import fit_problem
from fullcatch_core.models.catch_history import MIN_YEARS
from fullcatch_core.models.spec import Problem
from fullcatch_core.progress import Progress
from fullcatch_core.wording import listed

RHO_LIMITS = (-0.15, 0.20)


class PeelOptions(Strict):
    peels: int = Field(5, ge=1, le=30, title="Peels")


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


def plan(data: StockData, problem: Problem, options: PeelOptions) -> list[Json]:
    steps = [{"last_year": last} for last in last_years(problem, options.peels)]
    for step in steps:
        _peel(data, problem, step["last_year"])
    return steps


def run_step(context: Context, step: Json, progress: Progress) -> Json:
    problem = _peel(context.data, context.problem, step["last_year"])
    fit = fit_problem(problem, progress)
    return step | outline(fit.result, watched(context.fit.result)) | {"advice": default_advice(problem, fit)}


def combine(context: Context, peels: list[Json]) -> Json:
    result = context.fit.result
    full = outline(result, watched(result))["series"]
    pairs: dict[str, list[Json]] = {key: [] for key in full}
    for peel in peels:
        year = peel["last_year"]
        for key, points in peel["series"].items():
            ours, whole = value_in(points, year), value_in(full[key], year)
            if ours and whole and whole["estimate"]:
                pair = {"year": year, "peel": ours["estimate"], "full": whole["estimate"]}
                pairs[key].append(pair | {"converged": peel["converged"]})
    errors = {
        key: [p["peel"] / p["full"] - 1 for p in found if p["converged"]] for key, found in pairs.items()
    }
    rho = {key: float(np.mean(values)) for key, values in errors.items() if values}

    judged = [key for key in watched(result)[:2] if key in rho and key != "recruitment"]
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


RETROSPECTIVE = AnalysisSpec(
    name="retrospective",
    title="Retrospective",
    question="Do the last years' estimates keep being revised in one direction?",
    plan=plan,
    step=f"{__name__}:run_step",
    combine=combine,
    options=PeelOptions,
    remedy="Look for what changed lately: reporting, natural mortality or a survey. Try bounds on the recent years.",
)
