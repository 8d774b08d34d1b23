"""Hindcasting: how well the model predicts next year's indices, against guessing that nothing changes."""

from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from fullcatch_core._fitting import fit_problem, numerics_of
from fullcatch_core.analysis._refits import changed, fitted_years, unconverged
from fullcatch_core.analysis.diagnostics.retrospective import PeelOptions, last_years
from fullcatch_core.contracts._analysis import Analysis, Context, Verdict
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.data.series import FIRST_YEAR, LAST_YEAR, StockData
from fullcatch_core.progress import Progress
from fullcatch_core.wording import listed


class _Step(TypedDict):
    year: int


class _Point(TypedDict):
    index: str
    year: int
    age: int | None
    observed: float
    predicted: float
    previous: float
    converged: bool


class _Output(_Step):
    converged: bool
    points: list[_Point]


class _Answer(Verdict):
    mase: dict[str, float]
    joint_mase: float | None
    points: list[_Point]


def mase(observed: Sequence[float], predicted: Sequence[float], previous: Sequence[float]) -> float | None:
    """mean |log predicted − log observed| over mean |log observed − log previous|; None if nothing ever changed."""
    naive = np.abs(np.log(observed) - np.log(previous)).mean()
    return float(np.abs(np.log(predicted) - np.log(observed)).mean() / naive) if naive else None


def _blinded(data: StockData, problem: Problem, year: int) -> Problem:
    """The fit that ends in `year`, and knows its catch but no index from then on."""
    indices = {}
    for name, choice in problem.settings.index_choices().items():
        first, last = choice.years or (FIRST_YEAR, LAST_YEAR)
        before = {"years": (first, min(last, year - 1))} if first < year else {"use": False}
        indices[name] = choice.model_dump(mode="json") | before
    years = [fitted_years(problem.settings)[0], year]
    return changed(data, problem, {"years": years, "indices": indices}, f"Hindcast of {year}")


def plan(data: StockData, problem: Problem, options: PeelOptions) -> list[_Step]:
    steps: list[_Step] = [{"year": last + 1} for last in last_years(problem, options.peels)]
    for step in steps:
        _blinded(data, problem, step["year"])
    return steps


def run_step(context: Context[Problem, PeelOptions], step: _Step, progress: Progress) -> _Output:
    year = step["year"]
    blinded = _blinded(context.data, context.problem, year)
    fit = fit_problem(blinded, progress)
    predict = numerics_of(blinded).predict
    assert predict
    predictions = predict(context.problem, blinded, fit)
    points: list[_Point] = []
    for index in context.fit.result.indices:
        for point in index.points:
            earlier = [one for one in index.points if one.age == point.age and one.year < year]
            if point.year == year and earlier and (index.name, point.age) in predictions:
                points.append(
                    {
                        "index": index.name,
                        "year": year,
                        "age": point.age,
                        "observed": point.observed,
                        "predicted": predictions[index.name, point.age],
                        "previous": max(earlier, key=lambda one: one.year).observed,
                        "converged": fit.result.converged,
                    }
                )
    return {"year": year, "converged": fit.result.converged, "points": points}


def combine(context: Context[Problem, PeelOptions], outputs: list[_Output]) -> _Answer:
    points: list[_Point] = [
        {**point, "converged": output["converged"]} for output in outputs for point in output["points"]
    ]

    def score(chosen: list[_Point]) -> float | None:
        used = [(p["observed"], p["predicted"], p["previous"]) for p in chosen if p["converged"]]
        return mase(*zip(*used, strict=True)) if used else None

    scores = {
        name: score([p for p in points if p["index"] == name])
        for name in dict.fromkeys(p["index"] for p in points)
    }
    known = {name: value for name, value in scores.items() if value is not None}
    failed = [f"the hindcast of {output['year']}" for output in outputs if not output["converged"]]
    finding = (
        f"MASE is {listed(f'{value:.2f} for {name}' for name, value in known.items())}. "
        "Below 1, the model predicts better than last year's value does."
        if known
        else "No index has values in these years that could be predicted."
    )
    poor = any(value >= 1 for value in known.values())
    return {
        "mase": known,
        "joint_mase": score(points),
        "points": points,
        "passed": False if poor else None if failed or not known else True,
        "findings": [finding, *unconverged(failed, "MASE")],
    }


HINDCAST = Analysis(
    name="hindcast",
    title="Hindcast",
    question="Does the model predict next year's indices better than no change would?",
    plan=plan,
    run_step=run_step,
    combine=combine,
    options=PeelOptions,
    needs=frozenset({"refit", "indices", "predict"}),
    remedy="Give short-term forecasts less weight, and see whether the index that fails follows this stock.",
)
