"""The Wald-Wolfowitz runs test on the signs of each index's residuals."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypedDict

import numpy as np
from scipy.special import ndtr

from fullcatch_core.contracts._analysis import Analysis, Context, NoOptions, OnlyStep, Verdict, one_step
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import IndexFit
from fullcatch_core.progress import Progress
from fullcatch_core.wording import listed

FEWEST = 4
LEVEL = 0.05


class _Test(TypedDict):
    residuals: int
    runs: int
    p_value: float | None


class _Answer(Verdict):
    tests: dict[str, _Test]


def runs_test(residuals: Sequence[float]) -> _Test:
    """The chance of so few runs, by the normal approximation. It is None where the test cannot be made."""
    signs = np.array([residual > 0 for residual in residuals if residual != 0])
    count, above = len(signs), int(signs.sum())
    runs = int(np.count_nonzero(np.diff(signs))) + bool(count)
    if count < FEWEST or above in (0, count):
        # Residuals that all fall on one side are as far from random as can be.
        return {"residuals": count, "runs": runs, "p_value": None if count < FEWEST else 0.5 ** (count - 1)}
    mean = 2 * above * (count - above) / count + 1
    variance = (mean - 1) * (mean - 2) / (count - 1)
    return {"residuals": count, "runs": runs, "p_value": float(ndtr((runs - mean) / np.sqrt(variance)))}


def yearly_residuals(index: IndexFit) -> list[float]:
    """The log residuals in order of year; for a survey by age, each year's mean."""
    by_year = defaultdict(list)
    for point in index.points:
        by_year[point.year].append(np.log(point.observed / point.predicted))
    return [float(np.mean(by_year[year])) for year in sorted(by_year)]


def run_step(context: Context[Problem, NoOptions], step: OnlyStep, progress: Progress) -> dict[str, _Test]:
    return {index.name: runs_test(yearly_residuals(index)) for index in context.fit.result.indices}


def combine(context: Context[Problem, NoOptions], outputs: list[dict[str, _Test]]) -> _Answer:
    tests = outputs[0]
    made = {name: p for name, test in tests.items() if (p := test["p_value"]) is not None}
    failed = [f"{name} (p = {p:.2g})" for name, p in made.items() if p < LEVEL]
    findings = [f"Residuals run on one side for too long in {listed(failed)}."] * bool(failed)
    findings += ["The signs of the residuals look random."] * bool(made and not failed)
    if short := [name for name in tests if name not in made]:
        findings.append(f"Too short to test: {listed(short)}.")
    return {"tests": tests, "passed": not failed if made else None, "findings": findings}


RUNS_TEST = Analysis(
    name="runs-test",
    title="Runs test",
    question="Are the residuals' signs random through time?",
    plan=one_step,
    run_step=run_step,
    combine=combine,
    options=NoOptions,
    needs=frozenset({"indices"}),
    remedy="The model misses a trend. Look for a change in that index's catchability, or in reporting, in those years.",
)
