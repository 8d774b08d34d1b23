"""From draws to the survey-only model's result."""

from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import (
    CatchYear,
    Density,
    IndexFit,
    IndexPoint,
    Quantity,
    Result,
    YearEstimate,
)
from fullcatch_core.inference.verdict import Check, all_passed
from fullcatch_core.models.survey_only import findings
from fullcatch_core.models.survey_only.at_age import at_age_outputs
from fullcatch_core.models.survey_only.population import Draws, Population, expected_index, population, sd_key
from fullcatch_core.models.survey_only.prepare import SurveyOnlyProblem
from fullcatch_core.models.survey_only.surveys import Survey
from fullcatch_core.priors._positive import Fixed
from fullcatch_core.priors._real import AnyRealPrior, Known
from fullcatch_core.summaries import _estimates as summaries
from fullcatch_core.wording import span

_CURE = (
    "Raise draws, narrow the priors on survey selectivity, or leave out a survey that contradicts the others."
)
_BY_AGE = ("numbers_first", "numbers_last", "f_last", "m_last")
# Tables by year and age are summarised from at most about twice this many draws a chain.
_TABLE_DRAWS = 1000
_PRIOR_DRAWS = 20_000


def build_result(
    problem: SurveyOnlyProblem,
    draws: Draws,
    checks: list[Check],
    priors: dict[str, Any],
    rng: np.random.Generator,
) -> Result:
    settings, years, calibration = problem.settings, problem.years, problem.calibration
    labels = {}
    if calibration:
        labels = {
            "missing_catch": years[calibration.known],
            "catch_multiplier": years[calibration.reported > 0],
        }
    yearly = {key: one for key, one in draws.items() if key not in _BY_AGE}
    parameters, series = summaries.parameters_and_series(yearly, years, settings.interval, labels)
    densities = [
        _density(key, draws[key], prior, rng)
        for key, prior in priors.items()
        if not isinstance(prior, Fixed | Known) and not key.startswith("index_sd[")
    ]
    fewer = {key: one[:, :: max(1, settings.draws // _TABLE_DRAWS)] for key, one in draws.items()}
    stock = population(problem, fewer)
    at_age, details = at_age_outputs(problem, fewer, stock, rng)
    quantities = _quantities(problem)
    record = _catch_record(problem, series)
    indices = summaries.by_index(_index_fit(problem, survey, fewer, stock, rng) for survey in problem.surveys)
    return Result(
        model=settings.model,
        converged=all_passed(checks),
        findings=[
            findings.on_catch(problem, record, parameters),
            findings.on_status(series, draws, quantities),
        ],
        warnings=summaries.convergence_warnings(checks, _CURE)
        + problem.warnings
        + findings.on_unseen(problem, stock)
        + findings.on_conflicts(problem, parameters, quantities)
        + findings.on_guesses(problem, draws)
        + findings.on_year_effects(indices),
        notes=problem.notes,
        drivers=findings.drivers(problem, densities, quantities),
        settings=settings.model_dump(mode="json"),
        checks=checks,
        parameters=parameters,
        series=series,
        at_age=at_age,
        quantities={key: quantities[key] for key in (*parameters, *series, *at_age)},
        headline=["fbar", "ssb_over_mean", "ssb", "recruitment", "catch"],
        catch_record=record,
        indices=indices,
        densities=densities,
        details=details,
    )


def _density(key: str, draws: Floats, prior: Any, rng: np.random.Generator) -> Density:
    if isinstance(prior, AnyRealPrior):
        before = prior.draw(rng, _PRIOR_DRAWS)
        return summaries.compared_densities(key, str(prior), before, draws.ravel(), log=False)
    return summaries.density(key, draws, prior, rng)


def _catch_record(problem: SurveyOnlyProblem, series: dict[str, list[YearEstimate]]) -> list[CatchYear]:
    if problem.calibration is None:
        return []
    flagged = {point.year for point in series["missing_catch"] if point.lower > 0}
    if problem.calibration.trusted.sum() == 1:
        flagged -= set(problem.years[problem.calibration.trusted].tolist())
    truth = problem.data.by_year("true_catch", problem.years)
    return [
        CatchYear(
            year=int(year),
            reported=None if np.isnan(reported) else reported,
            lower=None,
            upper=None,
            censored=False,
            true_catch=None if np.isnan(true) else true,
            under_reported=year in flagged,
        )
        for year, reported, true in zip(problem.years, problem.calibration.reported, truth, strict=True)
    ]


def _index_fit(
    problem: SurveyOnlyProblem, survey: Survey, draws: Draws, stock: Population, rng: np.random.Generator
) -> IndexFit:
    interval = problem.settings.interval
    expected, sd = expected_index(problem, survey, draws, stock)
    middle, typical_sd = np.median(expected, axis=(0, 1)), np.median(sd, axis=(0, 1))
    _, lower, upper = np.exp(summaries.quantiles(rng.normal(expected, sd), interval))
    points = [
        IndexPoint(
            year=int(problem.years[row]),
            age=int(problem.ages[column]),
            observed=survey.values[row, column],
            predicted=np.exp(middle[i]),
            lower=lower[i],
            upper=upper[i],
            residual=(np.log(survey.values[row, column]) - middle[i]) / typical_sd[i],
        )
        for i, (row, column) in enumerate(np.argwhere(survey.observed))
    ]
    return IndexFit(name=survey.index, unit=survey.unit, points=points)


def _quantities(problem: SurveyOnlyProblem) -> dict[str, Quantity]:
    ages, calibration = problem.ages, problem.calibration
    averaged, covered = ages[problem.in_fbar], f"ages {span(ages[0], ages[-1])}"
    weight = (calibration.unit or "unit of the landings") if calibration else "relative"
    quantities = {
        "fbar": Quantity(label=f"Fbar, ages {span(averaged[0], averaged[-1])}", unit="per year"),
        "full_f": Quantity(label="Fully selected F", unit="per year"),
        "ssb": Quantity(label=f"SSB, {covered}", unit="index × kg", relative=True),
        "ssb_over_mean": Quantity(label="SSB over its mean", unit="ratio"),
        "biomass": Quantity(label=f"Biomass, {covered}", unit="index × kg", relative=True),
        "recruitment": Quantity(label=f"Recruitment at age {ages[0]}", unit="index units", relative=True),
        "catch": Quantity(label="Catch", unit=weight, relative=calibration is None),
        "missing_catch": Quantity(label="Missing catch", unit=weight),
        "catch_multiplier": Quantity(label="Catch multiplier", unit="catch / landings"),
        "total_missing_catch": Quantity(label="Missing catch outside the calibration period", unit=weight),
        "period_multiplier": Quantity(
            label="Catch multiplier outside the calibration period", unit="catch / landings"
        ),
        "log_first_f": Quantity(label=f"Log of fully selected F in {problem.years[0]}", unit="log F"),
        "walk_sd": Quantity(label="Sd of yearly steps in F", unit="log scale"),
        "l50": Quantity(label="Fleet L50", unit="cm"),
        "fleet_range": Quantity(label="Fleet selection range", unit="cm"),
        "lorenzen_alpha": Quantity(label="Lorenzen's α", unit="M at 1 g"),
        "lorenzen_beta": Quantity(label="Lorenzen's β", unit="exponent"),
        "numbers": Quantity(label="Numbers at age", unit="index units", relative=True),
        "f": Quantity(label="F at age", unit="per year"),
        "m": Quantity(label="Natural mortality", unit="per year"),
        "fleet_selectivity": Quantity(label="Fleet selectivity", unit="share"),
        "catch_proportion": Quantity(label="Share of the catch in numbers", unit="share"),
    }
    for name in (survey.name for survey in problem.surveys):
        quantities |= {
            f"q[{name}]": Quantity(
                label=f"Catchability of {name}", unit=f"relative to {problem.surveys[0].name}"
            ),
            f"a50[{name}]": Quantity(label=f"A50 of {name}", unit="years"),
            f"survey_range[{name}]": Quantity(label=f"Selection range of {name}", unit="years"),
            f"selectivity[{name}]": Quantity(label=f"Selectivity of {name}", unit="share"),
        }
        for age in ages:
            quantities[sd_key(name, age)] = Quantity(label=f"Error sd of {name}, age {age}", unit="log scale")
    return quantities
