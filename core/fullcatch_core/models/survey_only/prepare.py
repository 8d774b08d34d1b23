"""Checks a stock against the survey-only model's settings and fills in every default."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from fullcatch_core.arrays import Ints, Mask
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.data._ranges import MIN_YEARS, choose_years, within
from fullcatch_core.data.series import Kind, Series, StockData
from fullcatch_core.errors import InputError, suggest
from fullcatch_core.models.survey_only.biology import Biology, ages_with_values, read_biology, stock_weights
from fullcatch_core.models.survey_only.calibration import Calibration, calibrate
from fullcatch_core.models.survey_only.settings import SurveyOnlyPriors, SurveyOnlySettings, SurveySettings
from fullcatch_core.models.survey_only.surveys import (
    Survey,
    check_linked,
    choose_series,
    cohorts,
    survey_tables,
)
from fullcatch_core.priors._positive import Fixed, Flat, GammaPrecision, layered
from fullcatch_core.priors._real import Between, Normal
from fullcatch_core.wording import span, year_list

MIN_AGES, MAX_AGES = 3, 40
_DEFAULTS = SurveyOnlySettings()
_UNUSED: dict[Kind, str] = {
    "natural_mortality": "this model takes M from weight, and only draws this beside it",
    "catch_at_age": "this model only draws it beside its own catch",
}


@dataclass(frozen=True)
class SurveyOnlyProblem(Problem):
    """The first of `surveys` is the reference. `seen` tells, by year and age, if a survey saw that cohort.

    `room` is the years and surveys of the whole data set: fits to any part of it share one compilation.
    `data` supplies what the estimates are shown beside, such as the catch at age.
    """

    settings: SurveyOnlySettings
    years: Ints
    ages: Ints
    in_fbar: Mask
    surveys: list[Survey]
    seen: Mask
    biology: Biology
    calibration: Calibration | None
    guessed_landing_size: bool
    guessed_lengths: bool
    room: tuple[int, int]
    data: StockData


def prepare(data: StockData, settings: SurveyOnlySettings) -> SurveyOnlyProblem:
    warnings: list[str] = []
    chosen = choose_series(data, settings, warnings)
    by_age = [series for series in data.of_kind("index") if series.ages]
    surveyed = sorted({year for series, choice in chosen for year in _part(series.years, choice.years)})
    every_year = sorted({year for series in data.series for year in series.years})
    asked_years = choose_years(settings.years, surveyed or every_year, every_year)
    asked_ages = _ages(data, settings, chosen)

    zero = settings.zero_value if settings.zeros == "replace" else None
    choices = {series.name: choice for series, choice in chosen}
    tables = survey_tables(data, choices, asked_years, asked_ages, zero, warnings)
    years, ages, surveys = _trimmed(asked_years, asked_ages, tables, warnings)
    surveys = _reference_first(surveys, settings.reference, by_age, warnings)
    check_linked(surveys)

    biology = read_biology(data, settings, years, ages, warnings)
    guess = float(max(1, round(biology.length[:, ages >= 1][:, :2].mean())))
    landing_size = settings.minimum_landing_size or guess
    calibration = calibrate(data, settings.calibration, years, ages, warnings)
    fbar_ages = _fbar_ages(settings.fbar_ages, ages)
    defaults = default_priors(landing_size, int(ages[0]))
    priors = layered(SurveyOnlyPriors, defaults, settings.priors)
    if priors.l50 != defaults.l50:
        warnings.append(f"The minimum landing size is not used, because L50 has its own prior: {priors.l50}.")
    filled = settings.model_copy(
        update={
            "years": (int(asked_years[0]), int(asked_years[-1])),
            "ages": (int(asked_ages[0]), int(asked_ages[-1])),
            "fbar_ages": fbar_ages,
            "minimum_landing_size": landing_size,
            "calibration": calibration.period if calibration else None,
            "weight_unit": biology.weight_unit,
            "reference": settings.reference or surveys[0].index,
            "indices": settings.indices | choices,
            "priors": priors,
        }
    )
    relation = settings.length_weight_a, settings.length_weight_b
    problem = SurveyOnlyProblem(
        settings=filled,
        warnings=warnings,
        notes=_notes(filled, ages, surveys, biology),
        years=years,
        ages=ages,
        in_fbar=within(ages, fbar_ages),
        surveys=surveys,
        seen=_seen(surveys, years, ages, warnings),
        biology=biology,
        calibration=calibration,
        guessed_landing_size=landing_size == guess and priors.l50 == defaults.l50,
        guessed_lengths=not biology.measured_lengths
        and relation == (_DEFAULTS.length_weight_a, _DEFAULTS.length_weight_b),
        room=(
            max(s.years[-1] for s in by_age) - min(s.years[0] for s in by_age) + 1,
            len(by_age) + sum(len(choice.breaks) for choice in settings.indices.values()),
        ),
        data=data,
        used=[*biology.sources, *(calibration.sources if calibration else ())],
        unused=_UNUSED,
    )
    warnings += _guesses(problem)
    return problem


def default_priors(landing_size: float, youngest: int) -> SurveyOnlyPriors:
    """Cook's priors. That on A50 moves up with the youngest age, and that on q is free of units."""
    shift = max(youngest - 1, 0)
    return SurveyOnlyPriors(
        log_first_f=Between(lower=-3, upper=1),
        walk_sd=Fixed(value=0.22),
        l50=Normal(mean=landing_size, sd=sqrt(60)),
        fleet_range=Normal(mean=6, sd=sqrt(2), lower=1, upper=10),
        lorenzen_alpha=Normal(mean=3.69, sd=0.5, lower=0.01),
        lorenzen_beta=Normal(mean=-0.305, sd=sqrt(0.0008)),
        a50=Between(lower=shift - 3, upper=shift + 6),
        survey_range=Between(lower=0.1, upper=6),
        q=Flat(),
        index_sd=GammaPrecision(shape=0.1, rate=0.1),
    )


def _part(labels: list[int], limits: tuple[int, int] | None) -> list[int]:
    return [label for label in labels if limits is None or limits[0] <= label <= limits[1]]


def _ages(data: StockData, settings: SurveyOnlySettings, chosen: list[tuple[Series, SurveySettings]]) -> Ints:
    """Those asked for; else the true ages that have both a survey and a weight."""
    surveyed = {
        age
        for series, choice in chosen
        for age in _part(series.ages[:-1] if series.plus_group else series.ages, choice.ages)
    }
    weights = stock_weights(data)
    weighed = ages_with_values(weights) - ({weights.ages[-1]} if weights.plus_group else set())
    usable = sorted(surveyed & weighed)
    first, last = settings.ages or ((usable[0], usable[-1]) if usable else (0, -1))
    if not MIN_AGES <= last - first + 1 <= MAX_AGES:
        raise InputError(
            "Settings, ages" if settings.ages else "Data",
            f"the fit would have {last - first + 1} ages with a survey and a weight, "
            f"and takes {MIN_AGES} to {MAX_AGES}.",
            "Change the range of ages, or add surveys and weights at more ages.",
        )
    return np.arange(first, last + 1)


def _trimmed(
    years: Ints, ages: Ints, surveys: list[Survey], warnings: list[str]
) -> tuple[Ints, Ints, list[Survey]]:
    """Without the years and ages, at either end, that no survey saw: nothing could be said of them."""
    observed = np.zeros((len(years), len(ages)), bool)
    for survey in surveys:
        observed |= survey.observed
    has_year, has_age = (
        np.cumsum(seen) * np.cumsum(np.flip(seen))[::-1] > 0
        for seen in (observed.any(axis=1), observed.any(axis=0))
    )
    if has_year.sum() < MIN_YEARS or has_age.sum() < MIN_AGES or not any(s.selective for s in surveys):
        raise InputError(
            "Data",
            f"the surveys in use have usable values over {has_year.sum()} years and {has_age.sum()} ages. "
            f"A fit takes {MIN_YEARS} years, {MIN_AGES} ages, and a survey of more than one age.",
            "Widen the years or ages, or add a survey.",
        )
    for word, labels, kept in (("in", years, has_year), ("at age", ages, has_age)):
        if not kept.all():
            warnings.append(
                f"No survey in use has values {word} {year_list(labels[~kept])}, "
                f"so the fit covers only {span(labels[kept][0], labels[kept][-1])}."
            )
    return years[has_year], ages[has_age], [survey.cut(has_year, has_age) for survey in surveys]


def _reference_first(
    surveys: list[Survey], asked: str | None, by_age: list[Series], warnings: list[str]
) -> list[Survey]:
    names = [series.name for series in by_age]
    if asked is not None and asked not in names:
        raise InputError(
            "Settings, reference", f'there is no survey by age "{asked}".', suggest(asked, names)
        )
    reference = min(surveys, key=lambda survey: (survey.index != asked, not survey.selective))
    if asked not in (None, reference.index):
        warnings.append(f"{asked} is not in the fit, so abundance is relative to {reference.name} instead.")
    return [reference, *(survey for survey in surveys if survey is not reference)]


def _fbar_ages(asked: tuple[int, int] | None, ages: Ints) -> tuple[int, int]:
    """By default from the second age above 0 to the last but one: the oldest age's F is hardly observed."""
    last = int(ages[-2])
    first, last = asked or (min(max(int(ages[0]), 1) + 1, last), last)
    if first < ages[0] or last > ages[-1]:
        raise InputError(
            "Settings, fbar_ages",
            f"{span(first, last)} reaches outside the ages of the fit, {span(ages[0], ages[-1])}.",
            "Keep it within them.",
        )
    return first, last


def _seen(surveys: list[Survey], years: Ints, ages: Ints, warnings: list[str]) -> Mask:
    labels = cohorts(len(years), len(ages))
    seen = np.isin(labels, np.concatenate([labels[survey.observed] for survey in surveys]))
    if not seen.all():
        warnings.append(
            f"No survey saw the fish born in {year_list((years[:, None] - ages)[~seen])}. Their numbers are drawn "
            "from the spread of the other year classes at the same age."
        )
    return seen


def _guesses(problem: SurveyOnlyProblem) -> list[str]:
    guesses = []
    if problem.guessed_landing_size:
        guesses.append(
            f"The minimum landing size, {problem.settings.minimum_landing_size:g} cm, equals the default: the mean "
            "length of the two youngest ages above 0. It guides which ages are fished, and so F and the catch. "
            "If the legal size differs, give it."
        )
    if problem.guessed_lengths:
        guesses.append(
            "The stock has no length at age, so lengths follow from the default relation, grams = 0.01 × cm³. "
            "They place each age on the fleet's selection curve. Give lengths, or the species' own relation."
        )
    return guesses


def _notes(filled: SurveyOnlySettings, ages: Ints, surveys: list[Survey], biology: Biology) -> list[str]:
    notes = [
        f"Numbers and biomass are on 1 January, in the units of {surveys[0].name}. They cover ages "
        f"{span(ages[0], ages[-1])} alone, so they miss any growth in the share of older fish.",
        "Natural mortality follows from weight by Lorenzen's relation. Any in the data is shown, but not used.",
    ]
    if not biology.measured_lengths:
        notes.append(
            f"With grams = {filled.length_weight_a:g} × cm^{filled.length_weight_b:g}, mean length runs from "
            f"{biology.length[:, 0].mean():.0f} cm at age {ages[0]} to {biology.length[:, -1].mean():.0f} cm "
            f"at age {ages[-1]}."
        )
    notes += [
        f"{survey.name} has one age, so its catchability includes its selectivity."
        for survey in surveys
        if not survey.selective
    ]
    return notes
