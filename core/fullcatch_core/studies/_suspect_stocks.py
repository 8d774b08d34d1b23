"""The simulated stocks of the study of suspect years. They do not follow the fitted model.

F is a smooth wave times a slow random walk, with a fixed selectivity. Recruits are independent from year to year.
"""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data.series import Kind, StockData, age_series, yearly_series
from fullcatch_core.equations._catch import baranov_catch
from fullcatch_core.equations._survival import one_year_older

YEARS, AGES = np.arange(1986, 2021), np.arange(1, 9)
FBAR_AGES = (3, 6)
NATURAL_MORTALITY, SURVEY_SD, YEAR_EFFECT_SD, CATCH_SD = 0.2, 0.3, 0.2, 0.15


@dataclass(frozen=True)
class Truth:
    """By year: the catch over the landings, a factor on F, the real M, and the survey's log catchability."""

    multiplier: Floats | float = 1.0
    effort: Floats | float = 1.0
    mortality: Floats | float = NATURAL_MORTALITY
    log_catchability: Floats | float = 0.0


def _during(first: int, last: int, factor: float) -> Floats:
    return np.where((first <= YEARS) & (last >= YEARS), factor, 1.0)


TRUTHS = {
    "honest": Truth(),
    "period": Truth(multiplier=_during(2000, 2007, 1.8)),
    "recent": Truth(multiplier=_during(2014, 2020, 1.8)),
    "two-periods": Truth(multiplier=_during(1994, 1998, 1.7) * _during(2009, 2014, 1.7)),
    "ramp": Truth(multiplier=np.interp(YEARS, [2001, 2020], [1, 2])),
    "cut": Truth(effort=_during(2000, 2007, 1 / 1.8)),
    "late-cut": Truth(effort=_during(2014, 2020, 1 / 1.8)),
    "mortality": Truth(mortality=NATURAL_MORTALITY * _during(2006, 2020, 2)),
    "drift": Truth(log_catchability=0.02 * np.maximum(YEARS - 2001, 0)),
}


@dataclass(frozen=True)
class Simulation:
    """The data, and by year the truth behind them."""

    data: StockData
    ssb: Floats
    fbar: Floats
    catch: Floats
    multiplier: Floats


def simulate(truth: Truth, rng: np.random.Generator) -> Simulation:
    shape, time = (len(YEARS), len(AGES)), np.arange(len(YEARS))

    def column(values: Floats | float) -> Floats:
        return np.broadcast_to(values, len(YEARS))[:, None]

    wave = 0.35 * np.sin(time / 5 + rng.uniform(0, 2 * np.pi)) + rng.normal(0, 0.06, len(YEARS)).cumsum()
    selectivity = 1 / (1 + np.exp(-1.5 * (AGES - 2.5)))
    f = column(0.4 * np.exp(wave) * truth.effort) * selectivity * rng.lognormal(0, 0.05, shape)
    z, numbers = f + column(truth.mortality), np.zeros(shape)
    numbers[0] = 1e5 * np.exp(-0.5 * (AGES - 1))
    for year in time[1:]:
        survivors = one_year_older(numbers[year - 1] * np.exp(-z[year - 1]), 0.0, True)
        numbers[year] = survivors * rng.lognormal(0, 0.05, len(AGES))
        numbers[year, 0] = 1e5 * rng.lognormal(0, 0.5)

    caught, weight, maturity = (
        baranov_catch(numbers, f, z),
        0.3 * AGES.astype(np.float64),
        np.minimum(AGES / 5, 1),
    )
    landed = caught * rng.lognormal(0, CATCH_SD, shape) / column(truth.multiplier)
    errors = rng.normal(0, SURVEY_SD, shape) + column(rng.normal(0, YEAR_EFFECT_SD, len(YEARS)))
    index = 0.01 * numbers * np.exp(-0.5 * z + errors + column(truth.log_catchability))
    tables: list[tuple[Kind, str, Floats | float, str | None]] = [
        ("catch_at_age", "Catch at age", landed, "thousands"),
        ("catch_weight", "Catch weights", weight, "kg"),
        ("stock_weight", "Stock weights", weight, "kg"),
        ("maturity", "Maturity", maturity, None),
        ("natural_mortality", "Natural mortality", NATURAL_MORTALITY, None),
    ]
    ages, catch = AGES.tolist(), caught @ weight
    series = [
        age_series(kind, name, YEARS, ages, np.broadcast_to(table, shape), unit=unit, plus_group=True)
        for kind, name, table, unit in tables
    ]
    series += [
        age_series("index", "Survey", YEARS, ages, index, unit="fish per tow", timing=0.5, plus_group=True),
        yearly_series("true_catch", "True catch", YEARS, catch, unit="t"),
    ]
    fbar = f[:, FBAR_AGES[0] - 1 : FBAR_AGES[1]].mean(1)
    return Simulation(
        StockData(series=series), numbers @ (weight * maturity), fbar, catch, column(truth.multiplier)[:, 0]
    )
