"""Checks a stock against the cohort model's settings and fills in every default."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.ages._biology import Biology, check_projectable
from fullcatch_core.ages._catch_gaps import with_every_catch
from fullcatch_core.ages._frame import AgeFrame, check_age_range, choose_frame
from fullcatch_core.ages._prepared import prepare_ages
from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.catch._at_age import AgeCatch, age_catch
from fullcatch_core.catch._groups import bounds_in_use
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.cohort.settings import CohortSettings, SurveySettings
from fullcatch_core.models.cohort.surveys import Survey, survey_tables
from fullcatch_core.wording import listed, span, year_list

# With no upper bound in any year, catches are capped at this multiple of the landings, as in the paper.
CAP = 5.0


@dataclass(frozen=True)
class CohortProblem(Problem):
    """`unseen` marks the last year's ages whose cohorts no survey by age has observed."""

    settings: CohortSettings
    frame: AgeFrame
    biology: Biology
    catches: AgeCatch
    surveys: list[Survey]
    unseen: Mask
    true_catch: Floats


def prepare(data: StockData, settings: CohortSettings) -> CohortProblem:
    warnings: list[str] = []
    frame = choose_frame(data, settings, warnings)
    oldest = frame.true_ages[-1]
    filled = settings.model_copy(
        update={
            "catch": settings.treatment(data),
            "years": (int(frame.years[0]), int(frame.years[-1])),
            "ages": (frame.ages[0], frame.ages[-1]),
            "plus_group": frame.plus_group,
            "oldest_f_ages": settings.oldest_f_ages or (oldest - 2, oldest - 1),
            "fbar_ages": settings.fbar_ages or frame.main_ages(),
        }
    )
    allowed = {"oldest_f_ages": frame.true_ages[:-1], "fbar_ages": frame.ages, "censored_ages": frame.ages}
    for name, ages in allowed.items():
        if chosen := getattr(filled, name):
            check_age_range(chosen, ages, name)
    if filled.plus_dynamics == "combined" and not frame.plus_group:
        raise InputError(
            "Settings, plus_dynamics", "the run has no plus group.", "Remove it, or set plus_group."
        )

    stock = prepare_ages(data, frame, settings.indices, settings.natural_mortality, warnings)
    life, used = stock.biology, survey_tables(data, stock, settings.indices, warnings)
    frame, guessed = with_every_catch(frame, life.catch_weight, warnings)
    bound_series, unused = bounds_in_use(filled.treatment(data), settings.bounds, data, frame.years, warnings)
    caught = bounded_catch(data, filled, frame, life, warnings, guessed)
    filled.indices = settings.indices | {
        one.index: settings.indices.get(one.index, SurveySettings()).model_copy(update={"timing": one.timing})
        for one in used
    }
    unseen = _unseen(frame, used)
    if unseen.any():
        ages_unseen = listed(str(frame.ages[i]) for i in np.flatnonzero(unseen))
        warnings.append(
            f"No survey by age has seen the fish of age {ages_unseen} in {frame.years[-1]}. Their numbers follow "
            "the fishing pattern and the numbers at those ages in earlier years."
        )
    split = caught.bounds.split
    discarded = split and any(
        part.fate == "discards" and amounts.any()
        for part, amounts in zip(split.parts, split.reported, strict=True)
    )
    if discarded and not any(period.subject for period in settings.bounds):
        warnings.append(
            'The catch at age includes discards, so here "landings" means the whole reported catch, discards too. '
            "Do not widen the bounds to cover them again."
        )
    notes, true_catch = _notes(filled, frame, used) + stock.notes, data.by_year("true_catch", frame.years)
    unused["landings"] = "the catch at age times its weights gives the total"
    return CohortProblem(
        filled,
        warnings,
        notes,
        frame,
        life,
        caught,
        used,
        unseen,
        true_catch,
        used=stock.used + bound_series,
        unused=unused,
    )


def bounded_catch(
    data: StockData,
    settings: CohortSettings,
    frame: AgeFrame,
    life: Biology,
    warnings: list[str],
    guessed: Mask | None = None,
) -> AgeCatch:
    censored = settings.catch == "censored"
    caught = age_catch(
        data, frame, life, settings.bounds if censored else None, warnings, settings.censored_ages, guessed
    )
    if censored and not caught.bounds.censored.any():
        warnings.append(
            "No year of the fit has bounds, so every catch is the landings with measurement error."
        )
    if caught.scale_is_arbitrary:
        warnings.append(
            f"No year has an upper bound, so catches are capped at {CAP:g} times the landings. The scale of catch "
            "and stock is arbitrary: only their changes between years mean anything. Trust or bound some years."
        )
    cells = unset_by_catch(frame, settings)
    if (never := cells.all(axis=0)).any():
        raise InputError(
            "Catch at age",
            f"nothing is ever caught at age {frame.ages[int(never.argmax())]}, or at the ages that set its F, so it cannot "
            "be among the oldest ages.",
            "Choose a younger last age in the setting ages.",
        )
    if cells.any():
        warnings.append(
            f"The catch at the oldest ages is zero in {year_list(frame.years[cells.any(axis=1)])}, so it cannot tell their "
            "numbers. There they are estimated from the surveys and the neighbouring years."
        )
    return caught


def unset_by_catch(frame: AgeFrame, settings: CohortSettings) -> Mask:
    """By year and age: the oldest ages' numbers are their catch over their F, unless either of those is zero."""
    assert settings.oldest_f_ages
    no_f = frame.catch[:, frame.within(settings.oldest_f_ages)].sum(axis=1, keepdims=True) == 0
    return np.asarray(((frame.catch == 0) | no_f) & frame.within((frame.true_ages[-1], frame.ages[-1])))


def check_projection(problem: CohortProblem, options: ForecastOptions) -> None:
    check_projectable(problem.biology, problem.frame)


def _unseen(frame: AgeFrame, used: list[Survey]) -> Mask:
    seen = np.zeros((len(frame.years) + 1, len(frame.ages)), bool)
    for survey in used:
        if survey.by_age:
            seen |= ~np.isnan(survey.values) & (survey.sums.sum(axis=0) == 1)
    last = len(frame.years) - 1
    return np.array([not np.diagonal(seen, age - last).any() for age in range(len(frame.true_ages) - 1)])


def _notes(settings: CohortSettings, frame: AgeFrame, used: list[Survey]) -> list[str]:
    assert settings.oldest_f_ages and settings.fbar_ages  # noqa: PT018
    last = f"with age {frame.ages[-1]} as a plus group" if frame.plus_group else "with no plus group"
    timings = listed(f"{survey.name} at {survey.timing:g}" for survey in used)
    return [
        f"The fit covers {span(*frame.years[[0, -1]])} and ages {span(frame.ages[0], frame.ages[-1])}, {last}.",
        f"F at age {frame.true_ages[-1]} is the mean of ages {span(*settings.oldest_f_ages)}. "
        f"Fbar averages ages {span(*settings.fbar_ages)}. Recruitment is the number at age {frame.ages[0]}.",
        f"Surveys are timed, as a fraction of the year: {timings}.",
        'The "landings" of this model are the catch at age, times its weights if there are any, summed over ages.'
        + (
            " Even in trusted years they are taken to carry a measurement error, catch_sd, so the catch may differ a little."
            * (settings.catch != "reported")
        ),
    ]
