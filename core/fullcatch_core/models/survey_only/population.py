"""The population, indices and summaries that follow from draws of the parameters. It needs no JAX."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.equations._catch import baranov_catch
from fullcatch_core.equations._selectivity import selectivity
from fullcatch_core.equations._survival import follow_cohorts, lorenzen
from fullcatch_core.models.survey_only.prepare import SurveyOnlyProblem
from fullcatch_core.models.survey_only.surveys import Survey

Draws = Mapping[str, Floats]


def sd_key(survey: str, age: int) -> str:
    return f"index_sd[{survey}, age {age}]"


@dataclass(frozen=True)
class Population:
    """Each table runs over the draws' own axes, then year and age."""

    numbers: Floats
    f: Floats
    m: Floats

    @property
    def caught(self) -> Floats:
        return np.asarray(baranov_catch(self.numbers, self.f, self.f + self.m))


def mortalities(problem: SurveyOnlyProblem, draws: Draws) -> tuple[Floats, Floats]:
    """F and M by year and age."""
    l50, fleet_range, alpha, beta = (
        draws[key][..., None, None] for key in ("l50", "fleet_range", "lorenzen_alpha", "lorenzen_beta")
    )
    f = draws["full_f"][..., None] * selectivity(problem.biology.length, l50, fleet_range)
    return f, lorenzen(problem.biology.grams, alpha, beta)


def population(problem: SurveyOnlyProblem, draws: Draws) -> Population:
    f, m = mortalities(problem, draws)
    return Population(follow_cohorts(draws["recruitment"], draws["numbers_first"], f + m), f, m)


def survey_selectivity(problem: SurveyOnlyProblem, survey: Survey, draws: Draws) -> Floats:
    if not survey.selective:
        return np.ones((*draws["l50"].shape, len(problem.ages)))
    a50, selection_range = (draws[f"{key}[{survey.name}]"][..., None] for key in ("a50", "survey_range"))
    return selectivity(problem.ages, a50, selection_range)


def expected_index(
    problem: SurveyOnlyProblem, survey: Survey, draws: Draws, stock: Population
) -> tuple[Floats, Floats]:
    """The log of q·s·N·exp(−ρ·Z), and its error sd, for each of the survey's observations, year by year."""
    rows, columns = np.nonzero(survey.observed)
    numbers, f, m = (table[..., rows, columns] for table in (stock.numbers, stock.f, stock.m))
    q = draws[f"q[{survey.name}]"][..., None] if survey is not problem.surveys[0] else 1.0
    caught = q * survey_selectivity(problem, survey, draws)[..., columns] * numbers
    sd = np.stack([draws[sd_key(survey.name, age)] for age in problem.ages[columns]], axis=-1)
    if survey.errors is not None:
        sd = np.hypot(sd, survey.errors[rows, columns])
    return np.log(caught) - survey.timing * (f + m), sd


def summary_draws(problem: SurveyOnlyProblem, stock: Population) -> dict[str, Floats]:
    """The reported series, the sums of missing catch, and the last year's state."""
    biology, calibration = problem.biology, problem.calibration
    biomass = stock.numbers * biology.grams / 1000
    draws = {
        "fbar": stock.f[..., problem.in_fbar].mean(axis=-1),
        "ssb": (biomass * biology.maturity).sum(axis=-1),
        "biomass": biomass.sum(axis=-1),
        "catch": (stock.caught * biology.yield_weight).sum(axis=-1),
        "numbers_last": stock.numbers[..., -1, :].copy(),
        "f_last": stock.f[..., -1, :].copy(),
        "m_last": stock.m[..., -1, :].copy(),
    }
    draws["ssb_over_mean"] = draws["ssb"] / draws["ssb"].mean(axis=-1, keepdims=True)
    if calibration is None:
        return draws
    catch, reported = calibration.scaled(draws["catch"]), calibration.reported
    draws |= {
        "catch": catch,
        "missing_catch": (catch - reported)[..., calibration.known],
        "catch_multiplier": catch[..., reported > 0] / reported[reported > 0],
    }
    doubted = calibration.known & ~calibration.trusted
    if (landed := reported[doubted].sum()) > 0:
        taken = catch[..., doubted].sum(axis=-1)
        draws |= {"total_missing_catch": taken - landed, "period_multiplier": taken / landed}
    return draws
