"""Hindcasting: how well the model predicts next year's indices, against guessing that nothing changes."""

from collections.abc import Sequence
from pkgutil import resolve_name

import numpy as np

from fullcatch_core.analysis.diagnostics.retrospective import PeelOptions, last_years
from fullcatch_core.analysis.refits import changed, fitted_years, unconverged
from fullcatch_core.analysis.spec import AnalysisSpec, Context, Json
from fullcatch_core.data.series import StockData
from fullcatch_core.fitting import fit_problem
from fullcatch_core.models.registry import MODELS
from fullcatch_core.models.spec import Problem
from fullcatch_core.progress import Progress
from fullcatch_core.wording import listed


def mase(observed: Sequence[float], predicted: Sequence[float], previous: Sequence[float]) -> float | None:
    """mean |log predicted − log observed| over mean |log observed − log previous|; None if nothing ever changed."""
    naive = np.abs(np.log(observed) - np.log(previous)).mean()
    return float(np.abs(np.log(predicted) - np.log(observed)).mean() / naive) if naive else None


def _blinded(data: StockData, problem: Problem, year: int) -> Problem:
    """The fit that ends in `year`, and knows its catch but no index from then on."""
    blind = data.model_copy(deep=True)
    for series in blind.of_kind("index"):
        series.values = [point for point in series.values if point.year < year]
    gone = {series.name for series in blind.of_kind("index") if not series.years}
    blind.series = [
        one for one in blind.series if not (one.kind in ("index", "index_se") and one.name in gone)
    ]
    indices = {
        name: one
        for name, one in problem.settings.model_dump(mode="json")["indices"].items()
        if name not in gone
    }
    years = [fitted_years(problem.settings)[0], year]
    return changed(blind, problem, {"years": years, "indices": indices}, f"Hindcast of {year}")


def plan(data: StockData, problem: Problem, options: PeelOptions) -> list[Json]:
    steps = [{"year": last + 1} for last in last_years(problem, options.peels)]
    for step in steps:
        _blinded(data, problem, step["year"])
    return steps


def run_step(context: Context, step: Json, progress: Progress) -> Json:
    year = step["year"]
    blinded = _blinded(context.data, context.problem, year)
    fit = fit_problem(blinded, progress)
    predictions = resolve_name(MODELS[blinded.settings.model].predict or "")(context.problem, blinded, fit)
    points = []
    for index in context.fit.result.indices:
        for point in index.points:
            earlier = [one for one in index.points if one.age == point.age and one.year < year]
            if point.year == year and earlier and (index.name, point.age) in predictions:
                previous = max(earlier, key=lambda one: one.year).observed
                values = {
                    "observed": point.observed,
                    "predicted": predictions[index.name, point.age],
                    "previous": previous,
                }
                points.append({"index": index.name, "year": year, "age": point.age, **values})
    return {"year": year, "converged": fit.result.converged, "points": points}


def combine(context: Context, outputs: list[Json]) -> Json:
    points = [point | {"converged": output["converged"]} for output in outputs for point in output["points"]]

    def score(chosen: list[Json]) -> float | None:
        used = [point for point in chosen if point["converged"]]
        return (
            mase(*([point[key] for point in used] for key in ("observed", "predicted", "previous")))
            if used
            else None
        )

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


HINDCAST = AnalysisSpec(
    name="hindcast",
    title="Hindcast",
    question="Does the model predict next year's indices better than no change would?",
    plan=plan,
    step=f"{__name__}:run_step",
    combine=combine,
    options=PeelOptions,
    suits=lambda model: model.predict is not None,
    remedy="Give short-term forecasts less weight, and see whether the index that fails follows this stock.",
)
