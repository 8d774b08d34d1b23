"""The gain in precision from more surveys: the fit beside one to its reference survey alone (Cook's figure 10)."""

from collections.abc import Callable
from typing import TypedDict

import numpy as np

from fullcatch_core.contracts._analysis import Analysis, Answer, Context, NoOptions
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.survey_only.prepare import SurveyOnlyProblem, prepare
from fullcatch_core.progress import Progress
from fullcatch_core.wording import listed, year_list

_SERIES = {"fbar": "Fbar", "catch": "catch", "ssb": "SSB", "recruitment": "recruitment"}


class _Step(TypedDict):
    survey: str


class _Alone(_Step):
    converged: bool
    ages: list[int]
    cv: dict[str, dict[str, float]]


class _Answer(Answer, _Step):
    converged: bool
    series: dict[str, list[dict[str, float]]]
    mean_ratio: dict[str, float]


def _alone(data: StockData, problem: SurveyOnlyProblem) -> SurveyOnlyProblem:
    settings, reference = problem.settings, problem.surveys[0].index
    indices = {
        name: choice.model_copy(update={"use": name == reference})
        for name, choice in settings.indices.items()
    }
    return prepare(data, settings.model_copy(update={"indices": indices, "reference": reference}))


def plan(data: StockData, problem: SurveyOnlyProblem, options: object) -> list[_Step]:
    place = "Settings, analyses, precision"
    if len({survey.index for survey in problem.surveys}) < 2:
        raise InputError(
            place, "the fit has one survey, so there is no gain to measure.", "Remove the analysis."
        )
    try:
        _alone(data, problem)
    except InputError as error:
        cause = f"{problem.surveys[0].name} cannot be fitted alone: {error.cause}"
        raise InputError(place, cause, "Choose another reference survey, or remove the analysis.") from None
    return [{"survey": problem.surveys[0].index}]


def _variation(fit: Fit) -> dict[str, dict[str, float]]:
    """Each year's CV, as that of a lognormal with the draws' sd of logarithms: rare huge draws do not sway it."""
    variation = {}
    for key in _SERIES:
        cv = np.sqrt(np.expm1(np.log(fit.draws[key]).var(axis=(0, 1))))
        variation[key] = {str(p.year): float(one) for p, one in zip(fit.result.series[key], cv, strict=True)}
    return variation


def fit_alone(
    fit: Callable[[SurveyOnlyProblem, Progress], Fit],
    context: Context[SurveyOnlyProblem, NoOptions],
    planned: _Step,
    progress: Progress,
) -> _Alone:
    alone = _alone(context.data, context.problem)
    fitted = fit(alone, progress)
    return {
        **planned,
        "converged": fitted.result.converged,
        "ages": alone.ages.tolist(),
        "cv": _variation(fitted),
    }


def combine(context: Context[SurveyOnlyProblem, NoOptions], outputs: list[_Alone]) -> _Answer:
    (alone,) = outputs
    series = {
        key: [
            {"year": int(year), "all": cv, "alone": single, "ratio": cv / single}
            for year, cv in by_year.items()
            if (single := alone["cv"][key].get(year, 0)) > 1e-6
        ]
        for key, by_year in _variation(context.fit).items()
    }
    means = {key: float(np.mean([point["ratio"] for point in points])) for key, points in series.items()}
    ratios = listed(f"{means[key]:.2f} for {label}" for key, label in _SERIES.items())
    findings = [
        f"With every survey, the CV as a multiple of that from {alone['survey']} alone averages {ratios}. "
        "Below 1, the other surveys add precision."
    ]
    if alone["ages"] != context.fit.result.details["ages"]:
        findings.append(
            f"Alone it covers only ages {year_list(alone['ages'])}, so the two fits differ in more."
        )
    if not alone["converged"]:
        findings.insert(
            0, f"The fit to {alone['survey']} alone did not converge, so do not rely on these ratios."
        )
    return {
        "survey": alone["survey"],
        "converged": alone["converged"],
        "series": series,
        "mean_ratio": means,
        "findings": findings,
    }


PRECISION = Analysis(
    name="precision",
    title="Gain in precision from more surveys",
    question="How much narrower are the estimates than with the reference survey alone?",
    plan=plan,
    run_step=None,
    combine=combine,
    options=NoOptions,
)
