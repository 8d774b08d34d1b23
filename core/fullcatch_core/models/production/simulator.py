"""Simulated stocks with a known truth, from the production model's own equations."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.biomass._settings import outliers_of
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.equations._surplus_production import fmsy, next_depletion, shape_for
from fullcatch_core.models.production.prepare import ProductionProblem
from fullcatch_core.models.production.projection import log_expected
from fullcatch_core.models.production.settings import ProcessError
from fullcatch_core.summaries._replication import one_draw, with_index_values

# A simulated fishery takes no more than this share of the stock in a year, nor the stock below this B/K.
_LARGEST_HARVEST = 0.9
_LEAST_DEPLETION = 0.001


@dataclass(frozen=True)
class Scenario:
    """The truth. Catch is lognormal about effort_q·E·K·(B/K)^hyperstability; `reported_share` of it is landed."""

    effort: Floats
    reported_share: Floats | float = 1.0
    first_year: int = 1991
    r: float = 0.35
    K: float = 100_000.0
    bmsy_over_k: float = 0.5
    initial_depletion: float = 0.95
    process_error: ProcessError = "lognormal"
    process_sd: float = 0.05
    effort_q: float = 0.1
    effort_sd: float = 0.1
    hyperstability: float = 1.0
    q: float = 0.001
    index_sd: float = 0.15
    index_timing: float = 0.0


@dataclass(frozen=True)
class Simulation:
    """`biomass` runs one year past `years`."""

    years: Ints
    biomass: Floats
    catch: Floats
    msy: float
    data: StockData


def simulate(scenario: Scenario, rng: np.random.Generator) -> Simulation:
    s, shape = scenario, shape_for(scenario.bmsy_over_k)

    def disturbed(expected: float) -> float:
        error = rng.normal(0, s.process_sd)
        value = expected + error if s.process_error == "normal" else expected * np.exp(error)
        return max(float(value), _LEAST_DEPLETION)

    depletion, fractions = [disturbed(s.initial_depletion)], []
    for effort in s.effort:
        wanted = s.effort_q * effort * depletion[-1] ** s.hyperstability * rng.lognormal(0, s.effort_sd)
        fractions.append(min(wanted, _LARGEST_HARVEST * depletion[-1]))
        depletion.append(disturbed(next_depletion(depletion[-1], fractions[-1], s.r, shape)))

    years = s.first_year + np.arange(len(s.effort))
    biomass, catch = s.K * np.array(depletion), s.K * np.array(fractions)
    surveyed = biomass[:-1] ** (1 - s.index_timing) * biomass[1:] ** s.index_timing
    index = s.q * surveyed * rng.lognormal(0, s.index_sd, len(years))
    series = [
        yearly_series("landings", "Landings", years, catch * s.reported_share, unit="t"),
        yearly_series("effort", "Effort", years, s.effort, unit="relative"),
        yearly_series("index", "Survey", years, index, unit="kg per tow", timing=s.index_timing),
        yearly_series("true_catch", "True catch", years, catch, unit="t"),
    ]
    return Simulation(years, biomass, catch, fmsy(s.r, shape) * s.bmsy_over_k * s.K, StockData(series=series))


def replicate(
    data: StockData, problem: ProductionProblem, fit: Fit, rng: np.random.Generator
) -> tuple[StockData, dict[str, Floats]]:
    """The data with each fitted index value drawn anew from one posterior draw, and that draw's series."""
    truth, outliers = one_draw(fit, rng), outliers_of(problem.settings)
    fresh: dict[tuple[str, int, None], float] = {}
    for index in problem.indices:
        sd = np.sqrt(truth[f"index_sd[{index.label}]"] ** 2 + index.se**2)
        errors = outliers.draw(rng, sd.shape) if outliers else rng.standard_normal(sd.shape)
        values = np.exp(log_expected(index, index.years - problem.catch.years[0], truth) + sd * errors)
        fresh |= {
            (index.name, year, None): value
            for year, value in zip(index.years.tolist(), values.tolist(), strict=True)
        }
    return with_index_values(data, fresh), truth
