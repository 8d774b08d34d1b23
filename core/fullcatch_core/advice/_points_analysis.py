"""Reference points as an analysis: those of the run, and those of the landings taken as true."""

from typing import Any, TypedDict

from fullcatch_core._fitting import fit_problem, model_of, prepare_model
from fullcatch_core.advice._advice_wording import in_words
from fullcatch_core.advice._fitted_history import absolute_history
from fullcatch_core.advice._points_answer import ReferencePoints
from fullcatch_core.advice._points_options import PointsOptions
from fullcatch_core.advice._recruitment_history import filled_options
from fullcatch_core.advice._reference_points import reference_points
from fullcatch_core.analysis._refits import fitted_years
from fullcatch_core.contracts._analysis import Analysis, Context, Json
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._points import POINT_LABELS
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Fit, Result
from fullcatch_core.data.series import StockData
from fullcatch_core.draws import thinned
from fullcatch_core.errors import FitError, FullcatchError, InputError
from fullcatch_core.progress import SILENT, Progress
from fullcatch_core.wording import listed, number

NAME = "reference-points"


class Step(TypedDict):
    as_reported: bool


class Output(TypedDict):
    """`fault` says why there is no answer."""

    answer: Json | None
    fault: str


def plan(data: StockData, problem: Problem, options: PointsOptions) -> list[Step]:
    filled_options(options, fitted_years(problem.settings), problem.settings.model_dump()["ages"][0])
    if check := model_of(problem).check_projection:
        check(problem, ForecastOptions())
    return [Step(as_reported=False)] + [Step(as_reported=True)] * bool(problem.settings.as_reported())


def points_of(
    problem: Problem, fit: Fit, options: PointsOptions, progress: Progress = SILENT
) -> ReferencePoints:
    """What only the fit can show to be impossible is a `FitError`, so that the fit itself is kept."""
    history, settings = absolute_history(problem, fit), problem.settings
    if history is None:
        raise FitError("Reference points need absolute numbers at age, and this run's are relative.")
    try:
        return reference_points(history, options, settings.seed, settings.interval, progress)
    except InputError as error:
        raise FitError(str(error)) from None


def run_step(context: Context[Problem, PointsOptions], step: Step, progress: Progress) -> Output:
    problem, fit, settings = context.problem, context.fit, context.problem.settings.as_reported()
    if not step["as_reported"] or settings is None:
        return {
            "answer": points_of(problem, fit, context.options, progress).model_dump(mode="json"),
            "fault": "",
        }
    try:
        problem = prepare_model(context.data, settings)
        fit = fit_problem(problem, progress.part(0, 0.6, "landings as reported: "))
        if not fit.result.converged:
            return {"answer": None, "fault": "That fit did not converge."}
        answer = points_of(
            problem, Fit(fit.result, thinned(fit.draws)), context.options, progress.part(0.6, 1)
        )
    except FullcatchError as error:
        return {"answer": None, "fault": str(error)}
    return {"answer": answer.model_dump(mode="json"), "fault": ""}


def combine(context: Context[Problem, PointsOptions], outputs: list[Output]) -> Json:
    answer = ReferencePoints.model_validate(outputs[0]["answer"])
    answer.findings = _findings(answer, context.fit.result)
    for output in outputs[1:]:
        if output["answer"] is None:
            answer.cautions.append(
                f"There is no comparison with the landings taken as true. {output['fault']}"
            )
        else:
            answer.findings += _compare(answer, ReferencePoints.model_validate(output["answer"]))
    return answer.model_dump(mode="json")


def _findings(answer: ReferencePoints, result: Result) -> list[str]:
    values = {name: point.estimate for name, point in answer.points.items()}
    found = (
        [] if result.converged else ["The run did not converge, so do not rely on these reference points."]
    )
    for names, unit in (
        (("fmsy", "fp05", "flim"), ""),
        (("blim", "bpa", "msy_btrigger"), result.quantities["ssb"].unit),
    ):
        if parts := [f"{POINT_LABELS[name]} is {number(value)}" for name in names if (value := values[name])]:
            found.append(f"{listed(parts)} {in_words(unit)}".strip() + ".")
    if given := answer.given_in_words():
        found.append(given)
    for name in ("blim", "fmsy"):
        if values[name] is None:
            found.append(f"{POINT_LABELS[name]} is not defined. {answer.points[name].rule}")
    if values["fmsy"] and not values["blim"]:
        found.append("With no Blim, Fmsy is not checked to be precautionary.")
    if values["fmsy"] and values["fmsy"] != values["fmsy_uncapped"]:
        found.append("Fmsy is held down to Fp05, since the F of the highest yield is not precautionary.")
    return found


def _compare(answer: ReferencePoints, reported: ReferencePoints) -> list[str]:
    """Gives each point its value with the landings taken as true, and says how the main ones move."""
    for name, point in answer.points.items():
        point.as_reported = reported.points[name].estimate
    if reported.stock_type != answer.stock_type:
        answer.cautions.append(
            f"With the landings taken as true, the pairs suggest stock type {reported.stock_type}. "
            "Choose one type, to compare like with like."
        )
    moves = [
        f"{POINT_LABELS[name]} would be {number(point.as_reported)} instead of {number(point.estimate)}"
        for name in ("fmsy", "blim", "msy_btrigger")
        if (point := answer.points[name]).estimate
        and point.as_reported
        and point.estimate != point.as_reported
    ]
    return [f"With the landings taken as true, {listed(moves)}."] if moves else []


REFERENCE_POINTS: Analysis[Any, PointsOptions, Step, Output] = Analysis(
    name=NAME,
    title="Reference points",
    question="What are Blim, Fmsy and the other points of ICES's advice?",
    plan=plan,
    run_step=run_step,
    combine=combine,
    options=PointsOptions,
    suits=lambda model: model.has_absolute_ages,
)
