"""The quantities that the cohort model reports, computed from positions."""

from dataclasses import dataclass

import jax
import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.equations._survival import spawning_biomass
from fullcatch_core.models.cohort.layout import padding
from fullcatch_core.models.cohort.likelihood import Fitted, Inputs, fitted
from fullcatch_core.models.cohort.prepare import CohortProblem
from fullcatch_core.summaries._catch import catch_draws

_BATCH = 250
_fitted_batch = jax.jit(jax.vmap(fitted, (0, None)))


@dataclass(frozen=True)
class Quantities:
    """Each method takes positions by chain and draw, and returns arrays by chain and draw."""

    problem: CohortProblem
    inputs: Inputs

    def states(self, positions: Floats) -> Fitted:
        """The model's state without its padding, and without the residuals, which are large."""
        flat = positions.reshape(-1, positions.shape[-1])
        batch_size = _BATCH if len(flat) > 1 else 1
        filled = np.resize(flat, (-(-len(flat) // batch_size), batch_size, flat.shape[1]))
        batches = [
            _fitted_batch(batch, self.inputs)._replace(residuals=None, relative_sd=None) for batch in filled
        ]
        state: Fitted = jax.tree.map(
            lambda *parts: np.concatenate(parts)[: len(flat)].reshape(
                *positions.shape[:2], *parts[0].shape[1:]
            ),
            *batches,
        )
        rows = padding(self.problem)
        stock = jax.tree.map(lambda table: table[:, :, rows:], state.stock)
        return state._replace(
            log_multiplier=state.log_multiplier[..., rows:], catch=state.catch[:, :, rows:], stock=stock
        )

    def years_of(self, name: str) -> Ints:
        """The years in which a series is reported."""
        life, years = self.problem.biology, self.problem.frame.years
        known = {
            "catch_multiplier": self.problem.catches.bounds.reported > 0,
            "biomass": ~np.isnan(life.stock_weight[:-1]).any(axis=1),
            "ssb": ~np.isnan(life.mature_weight)[:-1].any(axis=1),
        }
        return years[known[name]] if name in known else years

    def yearly(self, positions: Floats) -> dict[str, Floats]:
        return self.yearly_of(self.states(positions))

    def yearly_of(self, state: Fitted) -> dict[str, Floats]:
        """The series, and the totals of catch."""
        problem, life = self.problem, self.problem.biology
        assert problem.settings.fbar_ages
        numbers, fishing = np.asarray(state.stock.numbers)[..., :-1, :], np.asarray(state.stock.fishing)
        by_group = np.exp(np.asarray(state.log_multiplier)) * problem.catches.amounts
        catch = by_group.sum(axis=-2)
        deaths = fishing, life.mortality[:-1], life.f_before_spawning[:-1], life.m_before_spawning[:-1]
        by_weight = {
            "ssb": spawning_biomass(numbers, life.mature_weight[:-1], *deaths),
            "biomass": (numbers * life.stock_weight[:-1]).sum(axis=-1),
        }
        series = {
            "catch": catch,
            "catch_numbers": np.asarray(state.catch).sum(axis=-1),
            **catch_draws(catch, problem.catches.bounds, by_group),
            **{
                name: one[..., np.isin(problem.frame.years, self.years_of(name))]
                for name, one in by_weight.items()
            },
            "fbar": fishing[..., problem.frame.within(problem.settings.fbar_ages)].mean(axis=-1),
            "recruitment": numbers[..., 0],
        }
        return {name: values for name, values in series.items() if values.size}
