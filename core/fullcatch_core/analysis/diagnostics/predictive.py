"""Posterior predictive checks: are the real indices like those that the fit would simulate?"""

from typing import TypedDict

import numpy as np

from fullcatch_core.analysis.diagnostics.replicates import as_fitted, replicate
from fullcatch_core.contracts._analysis import Analysis, Context, NoOptions, OnlyStep, Verdict, one_step
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import IndexFit
from fullcatch_core.data.series import StockData
from fullcatch_core.progress import Progress
from fullcatch_core.wording import listed

REPLICATES = 200
# A statistic fails when under this share of the simulations lie beyond it, on either side.
TAIL = 0.01
_FEWEST_YEARS = 5
STATISTICS = {
    "spread": "spread about the fit",
    "largest": "largest departure from the fit",
    "roughness": "change in departure from year to year",
    "trend": "trend in the departures",
}


class _Check(TypedDict):
    index: str
    statistic: str
    observed: float
    lower: float
    upper: float
    p_value: float


class _Output(TypedDict):
    checks: list[_Check]


class _Answer(Verdict, _Output):
    pass


def _statistics(data: StockData, index: IndexFit) -> list[float]:
    """Of the log departures from the run's fitted values; the last two use each year's mean."""
    series = data.find("index", index.name)
    values = {(point.year, point.age): point.value for point in series.values} if series else {}
    departures = np.log(
        [(values[point.year, point.age] or point.observed) / point.predicted for point in index.points]
    )
    years, position = np.unique([point.year for point in index.points], return_inverse=True)
    yearly = np.bincount(position, departures) / np.bincount(position)
    found = (
        departures.std(),
        np.abs(departures).max(),
        np.diff(yearly).std(),
        np.polyfit(years - years.mean(), yearly, 1)[0],
    )
    return [float(value) for value in found]


def run_step(context: Context[Problem, NoOptions], step: OnlyStep, progress: Progress) -> _Output:
    indices = [
        one
        for one in context.fit.result.indices
        if len({point.year for point in one.points}) >= _FEWEST_YEARS
    ]
    simulated = []
    for number in range(REPLICATES):
        progress("simulating", number / REPLICATES)
        data = replicate(context, number)[0]
        simulated.append([_statistics(data, index) for index in indices])
    checks: list[_Check] = []
    real = as_fitted(context)
    for i, index in enumerate(indices):
        draws = np.array([one[i] for one in simulated])
        for name, observed, values in zip(STATISTICS, _statistics(real, index), draws.T, strict=True):
            lower, upper = np.quantile(values, [TAIL, 1 - TAIL]).tolist()
            checks.append(
                {
                    "index": index.name,
                    "statistic": STATISTICS[name],
                    "observed": observed,
                    "lower": lower,
                    "upper": upper,
                    "p_value": float(np.mean(values >= observed)),
                }
            )
    return {"checks": checks}


def combine(context: Context[Problem, NoOptions], outputs: list[_Output]) -> _Answer:
    checks = outputs[0]["checks"]
    odd = [
        f"the {one['statistic']} of {one['index']}"
        for one in checks
        if not TAIL <= one["p_value"] <= 1 - TAIL
    ]
    finding = (
        f"Simulations from the fit rarely give {listed(odd)}."
        if odd
        else "The indices look like those that the fit simulates."
    )
    return {
        "checks": checks,
        "passed": not odd if checks else None,
        "findings": [finding if checks else "No index is long enough."],
    }


PREDICTIVE = Analysis(
    name="predictive",
    title="Predictive checks",
    question="Do the real indices look like those that the fit would simulate?",
    plan=one_step,
    run_step=run_step,
    combine=combine,
    options=NoOptions,
    needs=frozenset({"replicate"}),
    remedy="Look for outliers or year effects in that index. The intervals are likely to be too narrow.",
)
