"""Simulated stocks that break the state-space model's assumptions in the ways that real ones do.

F follows a smooth curve and not a random walk, and selectivity drifts. Recruits follow Beverton and Holt with
autocorrelated errors. Survival has no error of its own, but M varies by year, unknown to the assessment. The plus
group holds real older ages. Catch at age comes from a sample of fish, and the surveys have skewed errors and year
effects.
"""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.data.series import Kind, StockData, age_series, yearly_series
from fullcatch_core.equations._catch import baranov_catch

FIRST_YEAR, TRUE_AGES, RUN_IN = 1986, 25, 25
FBAR_AGES = (3, 6)


@dataclass(frozen=True)
class Scenario:
    """In the `hidden` years the catch is `multiplier` times what is reported. Sds are on the log scale."""

    years: int = 35
    ages: int = 8
    hidden: tuple[int, int] | None = None
    multiplier: float = 1.8
    mortality_sd: float = 0.2
    total_catch_sd: float = 0.05
    fish_aged: int = 1000
    survey_cv: float = 0.3
    year_effect_sd: float = 0.15


@dataclass(frozen=True)
class Simulation:
    """The truth, in thousands and tonnes, and the data that an assessment would have."""

    years: Ints
    ssb: Floats
    fbar: Floats
    catch: Floats
    caught: Floats  # numbers, by year and age
    data: StockData


def _smooth(rng: np.random.Generator, count: int, sd: float) -> Floats:
    """A sum of three waves with periods of 12 to 50 years."""
    period, phase = rng.uniform(12, 50, 3), rng.uniform(0, 2 * np.pi, 3)
    return np.asarray(
        sd * np.sqrt(2 / 3) * np.sin(2 * np.pi * np.arange(count)[:, None] / period + phase).sum(1)
    )


def _numbers(rng: np.random.Generator, z: Floats, spawning_weight: Floats) -> Floats:
    """R = R∞·S/(S½ + S)·exp(ε), with ε an AR(1) series of sd 0.5 and correlation 0.4."""
    numbers, deviation = np.zeros(z.shape), 0.0
    numbers[0] = 1e5 * np.exp(z[0] - z[0].cumsum())
    for year in range(1, len(z)):
        ssb = numbers[year - 1] @ spawning_weight
        deviation = 0.4 * deviation + rng.normal(0, 0.5 * np.sqrt(1 - 0.4**2))
        numbers[year, 0] = 1.2e5 * ssb / (3e4 + ssb) * np.exp(deviation)
        numbers[year, 1:] = (numbers[year - 1] * np.exp(-z[year - 1]))[:-1]
    return numbers


def simulate(scenario: Scenario, rng: np.random.Generator) -> Simulation:
    s, age = scenario, np.arange(1, TRUE_AGES + 1)
    count, years, ages = RUN_IN + s.years, FIRST_YEAR + np.arange(s.years), list(range(1, s.ages + 1))
    weight, maturity = 6 * (1 - np.exp(-0.25 * age)) ** 3, 1 / (1 + np.exp(-1.8 * (age - 3)))
    selectivity = 1 / (1 + np.exp(-1.5 * (age - 2.7 - _smooth(rng, count, 0.3)[:, None])))
    effort = rng.uniform(0.25, 0.55) * np.exp(_smooth(rng, count, 0.35) + rng.normal(0, 0.05, count))
    f = effort[:, None] * selectivity
    z = f + 0.2 * rng.lognormal(-(s.mortality_sd**2) / 2, s.mortality_sd, (count, 1))
    numbers, f, z = _numbers(rng, z, weight * maturity)[RUN_IN:], f[RUN_IN:], z[RUN_IN:]
    caught = baranov_catch(numbers, f, z)

    def grouped(table: Floats) -> Floats:
        return np.column_stack([table[:, : s.ages - 1], table[:, s.ages - 1 :].sum(1)])

    total = caught.sum(1) * rng.lognormal(0, s.total_catch_sd, s.years)
    if s.hidden:
        total /= np.where((years >= s.hidden[0]) & (years <= s.hidden[1]), s.multiplier, 1)
    sample = rng.multinomial(s.fish_aged, grouped(caught) / caught.sum(1, keepdims=True))
    tables: list[tuple[Kind, str, Floats, str | None]] = [
        ("catch_at_age", "Catch at age", total[:, None] * sample / s.fish_aged, "thousands"),
        ("catch_weight", "Catch weights", grouped(caught * weight) / grouped(caught), "kg"),
        ("stock_weight", "Stock weights", grouped(numbers * weight) / grouped(numbers), "kg"),
        ("maturity", "Maturity", grouped(numbers * weight * maturity) / grouped(numbers * weight), None),
        ("natural_mortality", "Natural mortality", np.full((s.years, s.ages), 0.2), None),
    ]
    series = [
        age_series(kind, name, years, ages, table, unit=unit, plus_group=True)
        for kind, name, table, unit in tables
    ]
    for name, timing, late, oldest in (
        ("Spring survey", 0.2, 0, s.ages - 1),
        ("Autumn survey", 0.8, s.years // 3, 5),
    ):
        index = (1e-3 / (1 + np.exp(2 * (1.5 - age))) * numbers * np.exp(-timing * z))[late:, :oldest]
        index *= rng.gamma(s.survey_cv**-2, s.survey_cv**2, index.shape)
        index *= rng.lognormal(0, s.year_effect_sd, (len(index), 1))
        series.append(
            age_series("index", name, years[late:], ages[:oldest], index, unit="fish per tow", timing=timing)
        )
    catch = caught @ weight
    series.append(yearly_series("true_catch", "True catch", years, catch, unit="t"))
    fbar = f[:, FBAR_AGES[0] - 1 : FBAR_AGES[1]].mean(1)
    return Simulation(
        years, numbers @ (weight * maturity), fbar, catch, grouped(caught), StockData(series=series)
    )
