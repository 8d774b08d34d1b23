"""The self-test: simulate from the fit, refit, and see whether the truth comes back."""

from typing import TypedDict

import numpy as np
from pydantic import Field

from fullcatch_core._fitting import fit_problem
from fullcatch_core.analysis._refits import changed, compared_series, unconverged
from fullcatch_core.analysis.diagnostics.replicates import replicate
from fullcatch_core.contracts._analysis import Analysis, Context, Verdict
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.data.series import StockData, Strict
from fullcatch_core.progress import Progress
from fullcatch_core.wording import listed

# The test fails when coverage falls short by more than this, and by more than two standard errors.
COVERAGE_SLACK = 0.1


class SelfTestOptions(Strict):
    replicates: int = Field(10, ge=3, le=200, title="Simulated data sets")


class _Step(TypedDict):
    number: int


class _Point(TypedDict):
    year: int
    ratio: float
    held: bool


class _Refit(_Step):
    converged: bool
    series: dict[str, list[_Point]]


class _Answer(Verdict):
    coverage: dict[str, float]
    bias: dict[str, float]
    refits: list[_Refit]


def plan(data: StockData, problem: Problem, options: SelfTestOptions) -> list[_Step]:
    return [{"number": number} for number in range(1, options.replicates + 1)]


def run_step(context: Context[Problem, SelfTestOptions], step: _Step, progress: Progress) -> _Refit:
    data, truth = replicate(context, step["number"])
    result = fit_problem(changed(data, context.problem, {}), progress).result
    series: dict[str, list[_Point]] = {
        key: [
            {
                "year": point.year,
                "ratio": point.estimate / true,
                "held": point.lower * 0.9999 <= true <= point.upper * 1.0001,
            }
            for point, true in zip(result.series[key], truth[key].tolist(), strict=True)
            if true > 0
        ]
        for key in compared_series(result)
    }
    return {**step, "converged": result.converged, "series": series}


def _too_low(refits: list[_Refit], key: str, interval: float) -> bool:
    """The years of one simulation err together, so the standard error is taken over simulations."""
    shares = [np.mean([point["held"] for point in refit["series"][key]]) for refit in refits]
    error = np.std(shares) / np.sqrt(max(len(shares) - 1, 1))
    return bool(interval - np.mean(shares) > max(COVERAGE_SLACK, 2 * error))


def combine(context: Context[Problem, SelfTestOptions], refits: list[_Refit]) -> _Answer:
    result, sound = context.fit.result, [refit for refit in refits if refit["converged"]]
    points = {
        key: [point for refit in sound for point in refit["series"][key]]
        for key in compared_series(result)
        if sound
    }
    coverage = {key: float(np.mean([point["held"] for point in found])) for key, found in points.items()}
    bias = {key: float(np.median([point["ratio"] for point in found]) - 1) for key, found in points.items()}
    held = listed(
        f"{coverage[key]:.0%} of years for {result.quantities[key].label} (bias {bias[key]:+.0%})"
        for key in coverage
    )
    low = any(_too_low(sound, key, context.problem.settings.interval) for key in coverage)
    failed = [f"simulation {refit['number']}" for refit in refits if not refit["converged"]]
    finding = f"In {len(sound)} refits to simulated indices, the intervals held the truth in {held}."
    return {
        "coverage": coverage,
        "bias": bias,
        "refits": refits,
        "passed": False if low else None if failed else True,
        "findings": [finding] * bool(sound) + unconverged(failed, "these figures"),
    }


SELF_TEST = Analysis(
    name="self-test",
    title="Self-test",
    question="Can the model recover a stock that it simulated itself?",
    plan=plan,
    run_step=run_step,
    combine=combine,
    options=SelfTestOptions,
    needs=frozenset({"refit", "replicate"}),
    remedy="The data are too weak for this model. Trust more years, narrow the bounds, or simplify it.",
)
