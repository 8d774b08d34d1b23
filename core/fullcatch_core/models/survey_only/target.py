"""Lays a survey-only problem out as padded arrays for the density, and finds where to start the chains."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats, pad, padded_size
from fullcatch_core.inference.sampler import Target
from fullcatch_core.models.survey_only.density import SCALARS, Inputs, RealTerms, log_density
from fullcatch_core.models.survey_only.population import sd_key
from fullcatch_core.models.survey_only.prepare import SurveyOnlyProblem
from fullcatch_core.models.survey_only.surveys import cohorts
from fullcatch_core.priors._positive import AnyPrior, Fixed, Flat, stack, unconstrain
from fullcatch_core.priors._real import AnyRealPrior, Known, Normal

_YEAR_STEP = 6
_TYPICAL_SD = 0.3


def priors_in_use(problem: SurveyOnlyProblem) -> dict[str, Any]:
    """The prior of each parameter that this fit has, by the parameter's name in the result."""
    shared = dict(problem.settings.priors)
    priors = {name: shared[name] for name in (*SCALARS, "walk_sd")}
    for survey in problem.surveys:
        name, own = survey.name, problem.settings.indices[survey.index]
        if survey is not problem.surveys[0]:
            priors[f"q[{name}]"] = own.q or shared["q"]
        if survey.selective:
            priors[f"a50[{name}]"] = own.a50 or shared["a50"]
            priors[f"survey_range[{name}]"] = own.survey_range or shared["survey_range"]
        priors |= {sd_key(name, age): own.sd or shared["index_sd"] for age in problem.ages[survey.has_age]}
    return priors


def build_target(problem: SurveyOnlyProblem) -> Target:
    in_use, rows = priors_in_use(problem), problem.room[1]
    names = [survey.name for survey in problem.surveys] + [""] * (rows - len(problem.surveys))
    reals = [in_use.get(key, Known(value=1)) for key in (*SCALARS, *(f"survey_range[{n}]" for n in names))]
    a50 = [in_use.get(f"a50[{name}]", Known(value=0)) for name in names]
    keys = ["walk_sd", *(f"q[{n}]" for n in names), *(sd_key(n, age) for n in names for age in problem.ages)]
    positives: list[AnyPrior] = [in_use.get(key, Fixed(value=1)) for key in keys]
    inputs = _inputs(problem, reals, a50, positives)

    levels = [np.nanmean(np.log(survey.values)) for survey in problem.surveys]
    q = np.exp(pad(np.array(levels) - levels[0], rows))
    typical = [0.2, *q, *[_TYPICAL_SD] * (rows * len(problem.ages))]
    start = np.concatenate(
        [
            np.zeros(len(reals) + rows),
            [unconstrain(prior, value) for prior, value in zip(positives, typical, strict=True)],
            np.zeros(len(inputs.has_step)),
        ]
    )
    # The surveys start with narrow selection curves, half way up at their youngest age.
    ranges = np.s_[len(SCALARS) : len(reals)]
    start[ranges] = np.clip((1.5 - inputs.reals.mean[ranges]) / inputs.reals.step[ranges], -3, 3)
    free = [not isinstance(prior, Known | Fixed) for prior in (*reals, *a50, *positives)]
    active = np.concatenate([free, np.asarray(inputs.has_step) > 0])
    spread = np.full(len(start), 0.3)
    return Target(log_density, inputs, np.where(active, start, 0.0), spread, active, len(reals) + rows + 1)


def _real_terms(priors: Sequence[AnyRealPrior]) -> RealTerms:
    rows = []
    for prior in priors:
        lower, upper = prior.limits()
        if isinstance(prior, Known):
            rows.append((prior.value, 0.0, lower - 1, upper + 1, 1.0, False))
        elif isinstance(prior, Normal):
            rows.append((prior.mean, prior.sd**-2, lower, upper, min(prior.sd, (upper - lower) / 8), True))
        else:
            rows.append(((lower + upper) / 2, 0.0, lower, upper, (upper - lower) / 8, True))
    columns: list[Any] = [np.array(column) for column in zip(*rows, strict=True)]
    return RealTerms(*columns)


def _inputs(
    problem: SurveyOnlyProblem, reals: list[AnyRealPrior], a50: list[AnyRealPrior], positives: list[AnyPrior]
) -> Inputs:
    years, ages, surveys, rows = len(problem.years), len(problem.ages), problem.surveys, problem.room[1]
    size = padded_size(problem.room[0], _YEAR_STEP)

    def by_cohort(table: Any) -> Floats:
        skewed = np.zeros((ages, size + ages - 1))
        skewed[np.arange(ages), cohorts(years, ages)] = table
        return skewed

    def by_survey(values: list[Any]) -> Floats:
        return pad(np.array(values, dtype=float), rows)

    observed = by_survey([by_cohort(survey.observed) for survey in surveys])
    flat_q = np.array([isinstance(prior, Flat) for prior in positives[1 : 1 + rows]])
    shared = by_survey([survey.has_age & surveys[0].has_age for survey in surveys]) * flat_q[:, None]
    arrays: dict[str, Any] = {
        "reals": _real_terms(reals),
        "a50": _real_terms(a50),
        "positives": stack(positives),
        "has_step": pad(np.ones(years - 1), size - 1),
        "inside": by_cohort(1.0),
        "log_grams": by_cohort(np.log(problem.biology.grams)),
        "length": by_cohort(problem.biology.length),
        "ages": problem.ages.astype(float),
        "youngest": by_survey([problem.ages[survey.has_age][0] for survey in surveys]),
        "selective": by_survey([survey.selective for survey in surveys]),
        "shared_ages": shared / np.maximum(shared.sum(axis=1, keepdims=True), 1),
        "timing": by_survey([survey.timing for survey in surveys]),
        "log_index": by_survey([by_cohort(np.nan_to_num(np.log(survey.values))) for survey in surveys]),
        "observed": observed,
        "counts": observed.sum(axis=2),
        "unseen": 1.0 * ~observed.any(axis=(0, 1)),
    }
    if any(survey.errors is not None for survey in surveys):
        given = [0.0 if survey.errors is None else survey.errors**2 for survey in surveys]
        arrays["error_variance"] = by_survey([by_cohort(one) for one in given])
    return Inputs(**arrays)
