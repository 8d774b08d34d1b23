"""Simulated age-structured stocks, with the misreporting schemes A and B of Bousquet et al. (2010).

The default is made to resemble the paper's cod stock, whose own data are not available: 35 years, 14 ages, a
natural mortality that doubles, and heavy fishing that ends in a moratorium.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.data.series import Kind, StockData, age_series, yearly_series
from fullcatch_core.equations._catch import pope_catch
from fullcatch_core.equations._survival import follow_cohorts


@dataclass(frozen=True)
class Scenario:
    """In `period`, scheme A divides each measured catch by a U(1, 2) draw, and scheme B by 1 + kappa.

    `fishing`, `mortality` and `recruits` are (year, value) points, joined by straight lines. Nothing is caught in the
    `closed` years.
    """

    scheme: Literal["honest", "A", "B"] = "honest"
    period: tuple[int, int] = (1985, 1992)
    kappa: float = 0.5
    survey_cv: float = 0.4
    year_effect_sd: float = 0.0
    catch_sd: float = 0.072
    years: tuple[int, int] = (1971, 2005)
    ages: tuple[int, int] = (2, 15)
    fishing: tuple[tuple[int, float], ...] = (
        *((1971, 0.5), (1975, 0.7), (1978, 0.4), (1985, 0.5), (1988, 0.6)),
        *((1992, 1.0), (1994, 0.04), (1998, 0.05), (2000, 0.15), (2005, 0.1)),
    )
    mortality: tuple[tuple[int, float], ...] = ((1985, 0.2), (1986, 0.4))
    recruits: tuple[tuple[int, float], ...] = (
        (1971, 1e5),
        (1977, 2.2e5),
        (1984, 3e5),
        (1992, 9e4),
        (2005, 6e4),
    )
    recruitment_sd: float = 0.35
    survey_timing: float = 0.0
    closed: tuple[int, ...] = ()


@dataclass(frozen=True)
class Simulation:
    """The truth, in thousands and tonnes. `numbers` and `fishing` are by year and age."""

    years: Ints
    numbers: Floats
    fishing: Floats
    catch: Floats
    catch_numbers: Floats
    ssb: Floats
    data: StockData


def simulate(scenario: Scenario, rng: np.random.Generator) -> Simulation:
    s = scenario
    years, ages = np.arange(s.years[0], s.years[1] + 1), np.arange(s.ages[0], s.ages[1] + 1)
    step = ages - ages[0]

    def trend(points: tuple[tuple[int, float], ...]) -> Floats:
        return np.asarray(np.interp(years, *np.array(points).T))

    def by_year(at_age: Floats) -> Floats:
        return np.tile(at_age, (len(years), 1))

    # The three oldest ages share one F, as the model assumes.
    selectivity = 1 / (1 + np.exp(-1.3 * (np.minimum(step, step[-3]) - 3.5)))
    fishing = np.outer(trend(s.fishing) * rng.lognormal(0, 0.1, len(years)), selectivity)
    fishing[np.isin(years, s.closed)] = 0
    mortality = np.outer(trend(s.mortality), np.ones(len(ages)))
    z = fishing + mortality

    first_year = (
        s.recruits[0][1] * np.exp(z[0, 0] - np.cumsum(z[0])) * rng.lognormal(0, s.recruitment_sd, len(ages))
    )
    recruits = trend(s.recruits) * rng.lognormal(0, s.recruitment_sd, len(years))
    numbers = follow_cohorts(np.append(first_year[0], recruits[1:]), first_year, z)
    caught = pope_catch(numbers, fishing, mortality)

    measured = rng.lognormal(-(s.catch_sd**2) / 2, s.catch_sd, len(years))
    uniform = rng.uniform(1, 2, len(years))
    hidden = uniform if s.scheme == "A" else np.full(len(years), 1 + s.kappa * (s.scheme == "B"))
    landed = (
        caught * (measured / np.where((years >= s.period[0]) & (years <= s.period[1]), hidden, 1.0))[:, None]
    )

    error = np.sqrt(np.log1p(s.survey_cv**2)) * rng.standard_normal(numbers.shape)
    error += s.year_effect_sd * rng.standard_normal((len(years), 1))
    index = 4e-4 / (1 + np.exp(1.5 - step)) * numbers * np.exp(error - s.survey_timing * z)
    weight, maturity = (
        by_year(9 * (1 - np.exp(-0.13 * ages)) ** 3),
        by_year(1 / (1 + np.exp(-1.6 * (step - 2.5)))),
    )

    tables: list[tuple[Kind, str, Floats, str | None]] = [
        ("catch_at_age", "Catch at age", landed, "thousands"),
        ("catch_weight", "Catch weights", weight, "kg"),
        ("stock_weight", "Stock weights", weight, "kg"),
        ("maturity", "Maturity", maturity, None),
        ("natural_mortality", "Natural mortality", mortality, None),
    ]
    series = [
        age_series(kind, name, years, list(ages), table, unit=unit, plus_group=False)
        for kind, name, table, unit in tables
    ]
    series.append(
        age_series("index", "Survey", years, list(ages), index, unit="fish per tow", timing=s.survey_timing)
    )
    catch = (caught * weight).sum(axis=1)
    series.append(yearly_series("true_catch", "True catch", years, catch, unit="t"))
    ssb = (numbers * weight * maturity).sum(axis=1)
    return Simulation(years, numbers, fishing, catch, caught.sum(axis=1), ssb, StockData(series=series))
