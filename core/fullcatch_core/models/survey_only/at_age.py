"""What a survey-only fit says at each age, and the data and priors that it is shown beside."""

from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.contracts._result import AgeEstimate
from fullcatch_core.data.series import Kind
from fullcatch_core.equations._selectivity import selectivity
from fullcatch_core.equations._survival import lorenzen
from fullcatch_core.models.survey_only.population import Draws, Population, survey_selectivity
from fullcatch_core.models.survey_only.prepare import SurveyOnlyProblem
from fullcatch_core.summaries._estimates import quantiles

_PRIOR_DRAWS = 4000


def at_age_outputs(
    problem: SurveyOnlyProblem, draws: Draws, stock: Population, rng: np.random.Generator
) -> tuple[dict[str, list[AgeEstimate]], dict[str, Any]]:
    """The result's `at_age` and `details`. Curves use the mean sizes of the calibration period, or of all years."""
    ages, interval = problem.ages, problem.settings.interval
    period = problem.calibration.trusted if problem.calibration else np.ones(len(problem.years), bool)
    length, grams = problem.biology.length[period].mean(axis=0), problem.biology.grams[period].mean(axis=0)

    def curves(source: Draws) -> dict[str, Floats]:
        return {
            "fleet_selectivity": selectivity(
                length, source["l50"][..., None], source["fleet_range"][..., None]
            ),
            "m": lorenzen(grams, source["lorenzen_alpha"][..., None], source["lorenzen_beta"][..., None]),
        }

    at_age = {key: _by_age(values, ages, interval) for key, values in curves(draws).items()}
    for survey in problem.surveys:
        if survey.selective:
            values = survey_selectivity(problem, survey, draws)[..., survey.has_age]
            at_age[f"selectivity[{survey.name}]"] = _by_age(values, ages[survey.has_age], interval)

    # Catches at age 0 are mostly discards, and too poorly known to compare.
    older = ages >= 1
    caught = stock.caught[..., older]
    at_age |= {
        "numbers": _by_year_and_age(stock.numbers, problem.years, ages, interval),
        "f": _by_year_and_age(stock.f, problem.years, ages, interval),
        "catch_proportion": _by_year_and_age(
            caught / caught.sum(axis=-1, keepdims=True), problem.years, ages[older], interval
        ),
    }
    priors = dict(problem.settings.priors)
    before = {
        key: priors[key].draw(rng, _PRIOR_DRAWS)
        for key in ("l50", "fleet_range", "lorenzen_alpha", "lorenzen_beta")
    }
    earlier_f = _stated(problem, "fishing_mortality", period)
    return at_age, {
        "ages": ages.tolist(),
        "reference": problem.surveys[0].name,
        "curve_years": problem.years[period].tolist(),
        "prior_curves": {key: np.median(values, axis=0).tolist() for key, values in curves(before).items()},
        "stated_curves": {
            "m": _stated(problem, "natural_mortality", period),
            "fleet_selectivity": [f / max(earlier_f) for f in earlier_f]
            if earlier_f and any(earlier_f)
            else None,
        },
        "observed_proportions": _observed_proportions(problem, ages[older]),
    }


def _by_age(draws: Floats, ages: Ints, interval: float) -> list[AgeEstimate]:
    return [
        AgeEstimate(age=int(age), estimate=median, lower=lower, upper=upper)
        for age, (median, lower, upper) in zip(ages, quantiles(draws, interval).T, strict=True)
    ]


def _by_year_and_age(draws: Floats, years: Ints, ages: Ints, interval: float) -> list[AgeEstimate]:
    median, lower, upper = quantiles(draws, interval)
    return [
        AgeEstimate(year=int(year), age=int(age), estimate=median[y, a], lower=lower[y, a], upper=upper[y, a])
        for y, year in enumerate(years)
        for a, age in enumerate(ages)
    ]


def _stated(problem: SurveyOnlyProblem, kind: Kind, period: Mask) -> list[float] | None:
    """The mean at age of a table in the stock's data, over those years of `period` that have every age."""
    series = problem.data.find(kind)
    if series is None:
        return None
    table = series.by_year_and_age(problem.years[period], problem.ages.tolist())
    table = table[np.isfinite(table).all(axis=1)]
    return table.mean(axis=0).tolist() if len(table) else None


def _observed_proportions(problem: SurveyOnlyProblem, ages: Ints) -> list[dict[str, float]]:
    """Each age's share of the reported numbers at `ages`, in the years that have them all."""
    series = problem.data.find("catch_at_age")
    if series is None:
        return []
    return [
        {"year": int(year), "age": int(age), "value": float(count / row.sum())}
        for year, row in zip(problem.years, series.by_year_and_age(problem.years, ages.tolist()), strict=True)
        if row.sum() > 0
        for age, count in zip(ages, row, strict=True)
    ]
