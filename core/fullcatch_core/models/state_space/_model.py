"""The state-space age model as a graph for the Laplace engine."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.inference._laplace.expression import Expression, exp, log, log_mean_decay
from fullcatch_core.inference._laplace.graph import Graph
from fullcatch_core.models.state_space import _observations as observations
from fullcatch_core.models.state_space._arrays import Fleet, StockArrays, Survey, log_or_nan
from fullcatch_core.models.state_space._dispersion import CATCH_SD, INDEX_SD
from fullcatch_core.models.state_space._fishing import log_fishing_mortality
from fullcatch_core.models.state_space._multipliers import log_fleet_multiplier, log_multiplier
from fullcatch_core.models.state_space._population import (
    add_first_year_prior,
    add_population,
    log_spawning_biomass,
)
from fullcatch_core.models.state_space._starts import first_log_catchability, first_log_numbers


@dataclass(frozen=True)
class Departures:
    """Ways in which a stock may depart from the model, made of further states or parameters of its graph."""

    log_catch_multiplier: Mapping[str, Expression] = field(default_factory=dict)  # by fleet: (years,)
    log_multipliers: list[Expression] | None = None  # (years,) each, in the place of the stock's own
    log_f_jump: Expression | None = None  # (years,): the expected step of every log F into the year
    extra_mortality: Expression | None = None  # (years, 1 or ages): added to M
    log_catchability: Mapping[str, Expression] = field(
        default_factory=dict
    )  # by survey: (years, 1 or columns)


Extension = Callable[[Graph], Departures]


class AgeModel:
    """A stock's graph, and the quantities in it by year and age. `extension` may add to the graph."""

    def __init__(
        self, stock: StockArrays, extension: Extension | None = None, first_log_n: Floats | None = None
    ) -> None:
        self.stock, self.graph = stock, Graph(stock.years)
        graph = self.graph
        first_log_n = first_log_numbers(stock) if first_log_n is None else first_log_n[: stock.years]
        self.log_n = graph.states("log_n", first_log_n)
        self.first_log_n = first_log_n
        self.departures = departures = extension(graph) if extension else Departures()
        log_f = {
            fleet.name: log_fishing_mortality(graph, stock, fleet, first_log_n, departures.log_f_jump)
            for fleet in stock.fleets
        }
        self.fleet_f = {
            fleet.name: exp(log_f[fleet.name])[:, fleet.f_groups] * _fished(fleet) for fleet in stock.fleets
        }
        self.f: Expression = sum(self.fleet_f.values(), graph.constant(0.0))
        self.m = graph.constant(stock.natural_mortality)
        if departures.extra_mortality is not None:
            self.m = self.m + departures.extra_mortality
        self.z = self.f + self.m
        self.log_ssb = log_spawning_biomass(stock, self.log_n, self.f, self.m)
        add_population(graph, stock, self.log_n, self.z, self.log_ssb, first_log_n)
        if stock.first_year_prior:
            add_first_year_prior(graph, stock, self.log_n, self.z)

        # C = F·N·(1 − exp(−Z))/Z
        log_mean_n = self.log_n + log_mean_decay(self.z)
        self.log_catch = {
            fleet.name: log_f[fleet.name][:, fleet.f_groups] + log_mean_n for fleet in stock.fleets
        }
        self.log_multipliers = departures.log_multipliers or [
            log_multiplier(graph, one) for one in stock.multipliers
        ]
        self.predicted: dict[str, Expression] = {}  # by the name of the term that observes it
        for fleet in stock.fleets:
            self._observe_catch(fleet)
        for survey in stock.surveys:
            self._observe_index(survey)

    def catch_weight(self, fleet: Fleet) -> Expression:
        """Σ C·weight, by year."""
        return _weighed(fleet, self.log_catch[fleet.name])

    def fbar(self, fleet: str | None = None) -> Expression:
        ages = self.stock.fbar_ages
        return ((self.f if fleet is None else self.fleet_f[fleet]) * ages).sum() * (1 / int(ages.sum()))

    def observations(self) -> int:
        terms, bounded = self.graph.normals, self.graph.penalties.values()
        return sum(int(terms[name].present.sum()) for name in self.predicted if name in terms) + sum(
            map(len, bounded)
        )

    def _observe_catch(self, fleet: Fleet) -> None:
        name, log_c = observations.catch_term(fleet), self.log_catch[fleet.name]
        log_m = log_fleet_multiplier(self.graph, self.stock, fleet, self.log_multipliers)
        if fleet.name in self.departures.log_catch_multiplier:
            log_m = log_m + self.departures.log_catch_multiplier[fleet.name][:, None]
        log_reported = log_c - log_m
        predicted = observations.predicted_catch(fleet, log_c if fleet.composition else log_reported)
        observed, self.predicted[name] = observations.observed_catch(fleet), predicted
        observations.add_observations(
            self.graph, self.stock, name, observed, predicted, fleet.errors, CATCH_SD
        )
        if not (np.isnan(fleet.total_lower) & np.isnan(fleet.total_upper)).all():
            log_total = self.predicted[observations.total_term(fleet)] = log(_weighed(fleet, log_reported))
            observations.add_total(self.graph, fleet, log_total)

    def _observe_index(self, survey: Survey) -> None:
        name, first = (
            observations.index_term(survey),
            first_log_catchability(self.stock, survey, self.first_log_n),
        )
        log_q = self.graph.parameters(f"log_catchability/{survey.name}", first)[survey.catchability_groups]
        if survey.name in self.departures.log_catchability:
            log_q = log_q + self.departures.log_catchability[survey.name]
        self.predicted[name] = log_q + observations.log_surveyed(survey, self.log_n, self.z, self.log_ssb)
        observations.add_observations(
            self.graph,
            self.stock,
            name,
            log_or_nan(survey.index),
            self.predicted[name],
            survey.errors,
            INDEX_SD,
        )


def _fished(fleet: Fleet) -> Mask:
    return fleet.is_open[:, None] & (fleet.f_groups >= 0)


def _weighed(fleet: Fleet, log_catch: Expression) -> Expression:
    return (exp(log_catch) * (np.nan_to_num(fleet.weight) * _fished(fleet))).sum()
