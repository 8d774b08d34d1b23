"""Simulated stocks with a known truth, from the robust production model's own equations."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import brentq

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.biomass._settings import outliers_of
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.models.robust_production.outputs import expected_index
from fullcatch_core.models.robust_production.prepare import RobustProblem
from fullcatch_core.summaries._replication import one_draw, with_index_values


@dataclass(frozen=True)
class Scenario:
    """The truth. `harvest_rate` is each year's catch over its mean biomass, and must be below 2.

    `outliers` holds, by year, the factor by which the CPUE is wrong. Landings and CPUE both lack the
    `unreported` share.
    """

    harvest_rate: Floats
    first_year: int = 1986
    r: float = 0.35
    K: float = 100_000.0
    q: Floats | float = 0.001
    index_sd: float = 0.15
    unreported: Floats | float = 0.0
    outliers: Mapping[int, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Simulation:
    """`biomass` runs one year past `years`."""

    years: Ints
    biomass: Floats
    catch: Floats
    msy: float
    data: StockData


def simulate(scenario: Scenario, rng: np.random.Generator) -> Simulation:
    s = scenario

    def imbalance(closing: float, opening: float, rate: float) -> float:
        mean = (opening + closing) / 2
        return opening + s.r * mean * (1 - mean / s.K) - rate * mean - closing

    path = [s.K]
    for rate in s.harvest_rate:
        path.append(brentq(imbalance, 0, 2 * s.K, args=(path[-1], rate)))
    years, biomass = s.first_year + np.arange(len(s.harvest_rate)), np.array(path)
    mean = (biomass[:-1] + biomass[1:]) / 2
    catch = s.harvest_rate * mean
    errors = rng.lognormal(0, s.index_sd, len(years)) * [s.outliers.get(year, 1.0) for year in years.tolist()]
    series = [
        yearly_series("landings", "Landings", years, catch * (1 - s.unreported), unit="t"),
        yearly_series("index", "CPUE", years, s.q * mean * errors * (1 - s.unreported), unit="kg per day"),
        yearly_series("true_catch", "True catch", years, catch, unit="t"),
    ]
    return Simulation(years, biomass, catch, s.r * s.K / 4, StockData(series=series))


def replicate(
    data: StockData, problem: RobustProblem, fit: Fit, rng: np.random.Generator
) -> tuple[StockData, dict[str, Floats]]:
    """The data with each fitted index value drawn anew from one posterior draw, and that draw's series."""
    truth = one_draw(fit, rng)
    outliers, fresh = outliers_of(problem.settings), {}
    for segment in problem.segments:
        expected, sd = expected_index(problem, segment, truth)
        errors = outliers.draw(rng, sd.shape) if outliers else rng.standard_normal(sd.shape)
        as_reported = np.exp(expected + sd * errors) * segment.divisor
        for year, value in zip(segment.index.years.tolist(), as_reported.tolist(), strict=True):
            fresh[segment.index.name, year, None] = value
    return with_index_values(data, fresh), {key: truth[key] for key in fit.result.series}
