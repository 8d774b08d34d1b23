"""The sizes of a fit's errors, and new data drawn with them."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.equations._catch import baranov_catch
from fullcatch_core.equations._survival import alive_at, one_year_older, spawning_biomass
from fullcatch_core.models.state_space._arrays import Errors, StockArrays, Survey
from fullcatch_core.models.state_space._observations import catch_term, index_term
from fullcatch_core.models.state_space._solve import Solution


@dataclass(frozen=True)
class ErrorSizes:
    """Of one table of logs: each column's sd, their correlation, and the sd of a year effect."""

    sd: Floats
    correlation: Floats
    year_effect_sd: float

    def own_sd(self, known_sd: Floats | None) -> Floats:
        return self.sd if known_sd is None else np.hypot(self.sd, np.nan_to_num(known_sd))

    def total_sd(self, known_sd: Floats | None = None) -> Floats:
        return np.hypot(self.own_sd(known_sd), self.year_effect_sd)

    def draw(self, rng: np.random.Generator, years: int, known_sd: Floats | None = None) -> Floats:
        own = rng.standard_normal((years, len(self.sd))) @ np.linalg.cholesky(self.correlation).T
        return np.asarray(own * self.own_sd(known_sd) + rng.normal(0, self.year_effect_sd, (years, 1)))

    def as_json(self) -> dict[str, Any]:
        return {name: np.asarray(value).tolist() for name, value in vars(self).items()}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls(np.array(stored["sd"]), np.array(stored["correlation"]), stored["year_effect_sd"])


def error_sizes(solution: Solution) -> dict[str, ErrorSizes]:
    """By the name of each term of observations, and "n_step" for log N."""
    stock, values = solution.model.stock, solution.derived

    def year_effect_sd(name: str, otherwise: float | None = None) -> float:
        key = f"log_sd_year_effect/{name}"
        return float(np.exp(values[key][0])) if key in values else otherwise or 0.0

    def sizes(name: str, errors: Errors) -> ErrorSizes:
        place = np.zeros(len(errors.sd_groups))
        if errors.distance_groups is not None and f"log_distance/{name}" in values:
            steps = np.exp(values[f"log_distance/{name}"])[errors.distance_groups]
            place[1:] = np.where(errors.distance_groups >= 0, steps, np.inf).clip(1e-9, 99).cumsum()
        correlation = 0.5 ** np.abs(place[:, None] - place) if place.any() else np.eye(len(place))
        sd = np.exp(values[f"log_sd/{name}"])[errors.sd_groups]
        return ErrorSizes(sd, correlation, year_effect_sd(name, errors.year_effect_sd))

    tables = {catch_term(one): one.errors for one in stock.fleets}
    tables |= {index_term(one): one.errors for one in stock.surveys}
    of_n = ErrorSizes(
        np.exp(values["log_sd_n"])[stock.n_sd_groups], np.eye(stock.ages), year_effect_sd("survival")
    )
    return {name: sizes(name, errors) for name, errors in tables.items()} | {"n_step": of_n}


def expected_index(stock: StockArrays, survey: Survey, numbers: Floats, f: Floats, q: Floats) -> Floats:
    """By year and column, from N and F by year and age, and q by column."""
    m = stock.natural_mortality
    if survey.of_ssb:
        weight = stock.stock_weight * stock.maturity
        return np.outer(
            spawning_biomass(numbers, weight, f, m, stock.f_before_spawning, stock.m_before_spawning), q
        )
    alive = alive_at(numbers, f + m, survey.timing)
    return np.asarray((alive if survey.weight is None else alive * survey.weight) @ survey.covers.T * q)


def simulated_again(solution: Solution, rng: np.random.Generator) -> StockArrays:
    """New catches and indices, honestly reported, in the cells that the data have. No fleet may be a composition.

    The first year's numbers, the recruits and F come from one draw of the states. Survival has new errors, so that
    no trace of fish missing from the real data is left.
    """
    model, stock, sizes = solution.model, solution.model.stock, error_sizes(solution)
    draw = solution.estimate.draws(rng, 1, hold_parameters=True)
    log_n, *fleet_f = (
        one[0] for one in solution.estimate.evaluate([model.log_n, *model.fleet_f.values()], draw)
    )
    numbers, f, survival = (
        np.exp(log_n),
        np.sum(fleet_f, axis=0),
        np.exp(sizes["n_step"].draw(rng, stock.years)),
    )
    z = f + stock.natural_mortality
    for year in range(1, stock.years):
        older = one_year_older(alive_at(numbers[year - 1], z[year - 1]), 0.0, stock.plus_group)
        numbers[year, 1:] = (older * survival[year])[1:]

    fleets, surveys = [], []
    for fleet, own_f in zip(stock.fleets, fleet_f, strict=True):
        caught = baranov_catch(numbers, own_f, z)
        seen = caught * np.exp(sizes[catch_term(fleet)].draw(rng, stock.years))
        total = (caught * fleet.weight).sum(axis=1) * rng.lognormal(0, fleet.total_sd, stock.years)
        total[np.isnan(fleet.total_lower)] = np.nan
        catch = np.where(fleet.catch > 0, seen, fleet.catch)
        fleets.append(replace(fleet, catch=catch, total_lower=total, total_upper=total))
    for survey in stock.surveys:
        q = np.exp(solution.estimate.values[f"log_catchability/{survey.name}"])[survey.catchability_groups]
        errors = sizes[index_term(survey)].draw(rng, stock.years, survey.errors.known_sd)
        seen = expected_index(stock, survey, numbers, f, q) * np.exp(errors)
        surveys.append(replace(survey, index=np.where(survey.index > 0, seen, np.nan)))
    return replace(stock, fleets=tuple(fleets), surveys=tuple(surveys))
