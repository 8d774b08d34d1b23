"""Checks a stock against the cohort model's settings and fills in every default."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.bounds import has_stored_bounds
from fullcatch_core.models.cohort.biology import Biology, biology
from fullcatch_core.models.cohort.catches import Catches, catches
from fullcatch_core.models.cohort.frame import AgeFrame, check_age_range, choose_frame
from fullcatch_core.models.cohort.settings import CohortSettings, SurveySettings
from fullcatch_core.models.cohort.surveys import Survey, surveys
from fullcatch_core.models.spec import Problem
from fullcatch_core.wording import listed, span

# By default Fbar averages the ages whose share of the catch is at least this part of the largest share.
_MAIN_AGES = 0.35


@dataclass(frozen=True)
class CohortProblem(Problem):
    """`unseen` marks the last year's ages whose cohorts no survey by age has observed."""

    settings: CohortSettings
    frame: AgeFrame
    biology: Biology
    catches: Catches
    surveys: list[Survey]
    unseen: Mask
    true_catch: Floats


def prepare(data: StockData, settings: CohortSettings) -> CohortProblem:
    warnings: list[str] = []
    frame = choose_frame(data, settings, warnings)
    oldest = frame.true_ages[-1]
    filled = settings.model_copy(
        update={
            "catch": settings.catch
            or ("censored" if settings.bounds or has_stored_bounds(data) else "reported"),
            "years": (int(frame.years[0]), int(frame.years[-1])),
            "ages": (frame.ages[0], frame.ages[-1]),
            "plus_group": frame.plus_group,
            "oldest_f_ages": settings.oldest_f_ages or (oldest - 2, oldest - 1),
            "fbar_ages": settings.fbar_ages or _main_ages(frame),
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

    life = biology(data, frame, settings.natural_mortality, warnings)
    caught = catches(data, filled, frame, life, warnings)
    used = surveys(data, frame, life, settings.indices, warnings)
    filled.indices = settings.indices | {
        one.name: settings.indices.get(one.name, SurveySettings()).model_copy(update={"timing": one.timing})
        for one in used
    }
    unseen = _unseen(frame, used)
    if unseen.any():
        ages_unseen = listed(str(frame.ages[i]) for i in np.flatnonzero(unseen))
        warnings.append(
            f"No survey by age has seen the fish of age {ages_unseen} in {frame.years[-1]}. Their numbers lean on "
            "the fishing pattern and the numbers at those ages in earlier years."
        )
    shares = data.find("landing_fraction")
    if shares and any(point.value is not None and point.value < 1 for point in shares.values):
        warnings.append(
            'The catch at age includes discards, so here "landings" means the whole reported catch, discards too. '
            "Do not widen the bounds to cover them again."
        )
    true_catch = data.by_year("true_catch", frame.years)
    return CohortProblem(
        filled, warnings, _notes(filled, frame, used), frame, life, caught, used, unseen, true_catch
    )


def _main_ages(frame: AgeFrame) -> tuple[int, int]:
    catch = frame.catch[:, : len(frame.true_ages)]
    shares = (catch / np.maximum(catch.sum(axis=1, keepdims=True), 1e-300)).mean(axis=0)
    # Ages below the most caught are only partly selected, so they would drag the mean down.
    main = np.flatnonzero(shares >= _MAIN_AGES * shares.max())
    first = min(max(int(shares.argmax()), 1), len(shares) - 3)
    return frame.ages[first], frame.ages[max(int(main[-1]), first + 2)]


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
