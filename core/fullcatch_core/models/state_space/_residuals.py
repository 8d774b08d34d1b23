"""The analysis `residuals`: are the one-step-ahead and process residuals independent standard normals?"""

import math
from typing import TypedDict

import numpy as np
from scipy.special import chdtr, ndtr

from fullcatch_core.contracts._analysis import Analysis, Context, NoOptions, Verdict, one_step
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.wording import listed

LEVEL = 0.05  # for all the tests together
# The first years are predicted from a vague prior, so their residuals depend on the units.
UNTESTED_YEARS = 2
_FEWEST = 8
TESTS = {
    "bias": "are off centre",
    "variance": "have the wrong spread",
    "years": "correlate between years",
    "ages": "correlate between ages",
}


class Residual(TypedDict):
    year: int
    age: int | None
    value: float


class Output(TypedDict):
    """By fleet or index, and by process."""

    one_step: dict[str, list[Residual]]
    process: dict[str, list[Residual]]


class _Test(TypedDict):
    """`value` is a mean, a root mean square or a correlation."""

    name: str
    test: str
    value: float
    p_value: float
    passed: bool


class _Answer(Verdict, Output):
    tests: list[_Test]


def _statistics(residuals: list[Residual]) -> dict[str, tuple[float, float]]:
    """Each test's statistic and its two-sided p-value."""
    cells = {(one["year"], one["age"] or 0): one["value"] for one in residuals}
    values = np.array(list(cells.values()))
    if len(values) < _FEWEST or not (squares := float(values @ values)):
        return {}
    below = float(chdtr(len(values), squares))
    found = {
        "bias": (float(values.mean()), 2 * float(ndtr(-abs(values.sum()) / math.sqrt(squares)))),
        "variance": (math.sqrt(squares / len(values)), 2 * min(below, 1 - below)),
    }
    for test, (years, ages) in {"years": (1, 0), "ages": (0, 1)}.items():
        pairs = [
            (one, cells[y + years, a + ages])
            for (y, a), one in cells.items()
            if (y + years, a + ages) in cells
        ]
        if len(pairs) >= _FEWEST:
            r = float(np.corrcoef(np.array(pairs).T)[0, 1])
            found[test] = r, 2 * float(ndtr(-abs(r) * math.sqrt(len(pairs))))
    return found


def combine(context: Context[Problem, NoOptions], outputs: list[Output]) -> _Answer:
    [output], first = outputs, context.fit.result.series["recruitment"][0].year + UNTESTED_YEARS
    found = [
        (name, test, value, p)
        for name, residuals in output["one_step"].items()
        for test, (value, p) in _statistics([one for one in residuals if one["year"] >= first]).items()
    ]
    tests = [
        _Test(name=name, test=test, value=value, p_value=p, passed=p >= LEVEL / len(found))
        for name, test, value, p in found
    ]
    failed = [
        f"those of {listed(names)} {words}"
        for test, words in TESTS.items()
        if (names := [one["name"] for one in tests if one["test"] == test and not one["passed"]])
    ]
    finding = "The one-step-ahead residuals look like independent standard normals, as they should."
    if failed:
        finding = f"The one-step-ahead residuals show a pattern: {'; '.join(failed)}."
    return {
        **output,
        "tests": tests,
        "passed": not failed if tests else None,
        "findings": [finding if tests else "There are too few residuals to test."],
    }


RESIDUALS = Analysis(
    name="residuals",
    title="Residuals",
    question="Is each observation as surprising, given those before it, as the model says?",
    plan=one_step,
    run_step=None,
    combine=combine,
    options=NoOptions,
    remedy="Where ages err together, give that fleet year effects or autocorrelated errors. Where years do, look for "
    "a change in catchability, natural mortality or reporting. Where the spread is wrong, change its sd_groups.",
)
