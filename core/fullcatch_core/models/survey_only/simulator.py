"""Simulated stocks with a known truth, from the survey-only model's own equations."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import StockData, age_series, yearly_series
from fullcatch_core.equations._catch import baranov_catch
from fullcatch_core.equations._selectivity import selectivity
from fullcatch_core.equations._survival import follow_cohorts, lorenzen
from fullcatch_core.models.survey_only.population import expected_index, population
from fullcatch_core.models.survey_only.prepare import SurveyOnlyProblem
from fullcatch_core.summaries._replication import one_draw, with_index_values


@dataclass(frozen=True)
class SurveyDesign:
    """It starts `delay` years after the first year, and leaves out the `skipped` oldest ages. `sd` may be by age."""

    name: str
    timing: float
    q: float
    a50: float
    selection_range: float
    sd: float | Floats
    delay: int = 0
    skipped: int = 0


@dataclass(frozen=True)
class Scenario:
    """The truth, for a fish like a cod. `reported_share` of the catch is landed. Numbers are in thousands."""

    full_f: Floats
    reported_share: Floats | float = 1.0
    first_year: int = 1996
    oldest: int = 6
    recruits: float = 60_000.0
    recruitment_sd: float = 0.6
    l50: float = 33.0
    fleet_range: float = 6.0
    lorenzen_alpha: float = 3.69
    lorenzen_beta: float = -0.305
    surveys: tuple[SurveyDesign, ...] = (
        SurveyDesign("Spring survey", timing=0.15, q=0.05, a50=1.5, selection_range=1.2, sd=0.2),
        SurveyDesign(
            "Autumn survey", timing=0.8, q=0.03, a50=1, selection_range=1.5, sd=0.25, delay=5, skipped=1
        ),
    )


@dataclass(frozen=True)
class Simulation:
    """`f` runs over years and ages; `ssb` and `catch` are in tonnes."""

    years: Ints
    ages: Ints
    f: Floats
    ssb: Floats
    catch: Floats
    data: StockData


def simulate(scenario: Scenario, rng: np.random.Generator) -> Simulation:
    s = scenario
    years, ages = s.first_year + np.arange(len(s.full_f)), np.arange(1, s.oldest + 1)
    shape = len(years), len(ages)
    length = 110 * (1 - np.exp(-0.22 * (ages + 0.3))) * rng.lognormal(0, 0.03, shape)
    kg = 0.01 * length**3 / 1000
    maturity = np.broadcast_to(selectivity(ages, 3, 1.2), shape)

    f = s.full_f[:, None] * selectivity(length, s.l50, s.fleet_range)
    z = f + lorenzen(1000 * kg, s.lorenzen_alpha, s.lorenzen_beta)
    first_year = s.recruits * np.exp(z[0] - np.cumsum(z[0])) * rng.lognormal(0, s.recruitment_sd, len(ages))
    numbers = follow_cohorts(s.recruits * rng.lognormal(0, s.recruitment_sd, len(years)), first_year, z)
    caught = baranov_catch(numbers, f, z)
    catch, share = (caught * kg).sum(axis=1), np.broadcast_to(s.reported_share, len(years))

    labels = ages.tolist()
    series = [
        yearly_series("landings", "Landings", years, catch * share, unit="t"),
        yearly_series("true_catch", "True catch", years, catch, unit="t"),
        age_series("stock_weight", "Weight in the stock", years, labels, kg, unit="kg"),
        age_series("length", "Length at age", years, labels, length, unit="cm"),
        age_series("maturity", "Proportion mature", years, labels, maturity),
    ]
    for one in s.surveys:
        index = one.q * selectivity(ages, one.a50, one.selection_range) * numbers * np.exp(-one.timing * z)
        kept = len(ages) - one.skipped
        table = (index * rng.lognormal(0, one.sd, shape))[one.delay :, :kept]
        series.append(
            age_series("index", one.name, years[one.delay :], labels[:kept], table, timing=one.timing)
        )
    sampled = caught * rng.lognormal(0, 0.1, shape)
    sampled *= (catch * share / (sampled * kg).sum(axis=1))[:, None]
    series.append(age_series("catch_at_age", "Catch at age", years, labels, sampled, unit="thousands"))
    return Simulation(years, ages, f, (numbers * kg * maturity).sum(axis=1), catch, StockData(series=series))


def replicate(
    data: StockData, problem: SurveyOnlyProblem, fit: Fit, rng: np.random.Generator
) -> tuple[StockData, dict[str, Floats]]:
    """The data with each fitted survey value drawn anew from one posterior draw, and that draw's series."""
    truth = one_draw(fit, rng)
    stock = population(problem, truth)
    fresh = {}
    for survey in problem.surveys:
        values = rng.lognormal(*expected_index(problem, survey, truth, stock))
        for (row, column), value in zip(np.argwhere(survey.observed), values, strict=True):
            fresh[survey.index, problem.years[row], problem.ages[column]] = float(value)
    return with_index_values(data, fresh), {key: truth[key] for key in fit.result.series}
