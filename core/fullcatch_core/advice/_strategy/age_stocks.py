"""True stocks with ages: each is one draw of the fit, with a stock-recruit curve of its own."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from fullcatch_core.advice._equilibrium import pools
from fullcatch_core.advice._points_options import PointsOptions
from fullcatch_core.advice._recruitment_history import history_of
from fullcatch_core.advice._stock_recruit import Pairs, StockRecruit, weighted_curves
from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.contracts._closed_loop import RECENT_YEARS, RECRUITMENT_YEARS, AgeYear, Replicates
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._projection import AgeStock
from fullcatch_core.data._ranges import within
from fullcatch_core.equations._per_recruit import Schedules
from fullcatch_core.equations._survival import alive_at, one_year_older

SurvivalErrors = Callable[[np.random.Generator, int], Floats]


@dataclass(frozen=True)
class Future:
    """What is fixed before a batch starts. Tables run over the fit's last years, the simulated ones, and replicates.

    `like` is the row of the fit's biology that each year has. The errors run over the simulated years alone.
    `fitted_m` is what each draw adds to the data's M in its last year, and `extra_m` what the scenario adds.
    """

    history: AgeHistory
    like: Ints
    selectivity: Floats
    landed_fraction: Floats
    fitted_m: Floats
    extra_m: float
    relation: StockRecruit
    lag: int
    recruitment_errors: Floats
    survival_errors: Floats

    def schedules(self, years: slice, extra_m: float = 0) -> Schedules:
        """The means of these rows."""
        life, like = self.history.biology, self.like[years]

        def mean(table: Floats | float) -> Floats:
            return np.asarray(np.broadcast_to(table, life.maturity.shape)[like].mean(axis=0))

        return Schedules(
            self.selectivity[years].mean(axis=0),
            np.maximum(mean(life.mortality) + self.fitted_m, 0) + extra_m,
            mean(life.catch_weight),
            mean(life.mature_weight),
            self.history.plus_group,
            mean(life.f_before_spawning),
            mean(life.m_before_spawning),
            self.landed_fraction[years].mean(axis=0),
            mean(life.landed_weight_ratio),
        )


@dataclass(frozen=True)
class TrueAgeStocks:
    """At the start of a simulated `year`. `past_ssb` and `past_recruits` end with the year before, by replicate."""

    future: Future
    year: int
    numbers: Floats
    past_ssb: tuple[Floats, ...]
    past_recruits: tuple[Floats, ...]
    points: None = None

    @cached_property
    def stock(self) -> AgeYear:
        future, row = self.future, RECENT_YEARS + self.year
        recruits = np.exp(np.log(np.maximum(self.past_recruits[-RECRUITMENT_YEARS:], 1e-300)).mean(axis=0))
        return AgeYear(
            self.numbers,
            future.schedules(slice(row, row + 1), future.extra_m),
            recruits[:, None],
            future.like[row],
            future.schedules(slice(self.year, row)),
        )

    def known(self, error: Floats) -> AgeStock:
        return AgeStock(
            self.numbers * error[:, None], self.stock.recent, self.stock.recruits * error[:, None]
        )

    def next_year(self, f: Floats) -> Self:
        later = replace(
            self,
            year=self.year + 1,
            past_ssb=(*self.past_ssb[1:], self.stock.size(f)),
            past_recruits=(*self.past_recruits[1 - RECRUITMENT_YEARS :], self.numbers[:, 0]),
        )
        return later.from_survivors(alive_at(self.numbers, self.stock.schedules.z(f)), f)

    def from_survivors(self, alive: Floats, last_f: Floats) -> Self:
        """Recruits at age 0 come from this year's spawners, for whose F last year's stands."""
        future = self.future
        numbers = one_year_older(alive, np.zeros(len(alive)), future.history.plus_group)
        numbers *= np.exp(future.survival_errors[self.year])
        parents = (
            self.past_ssb[-future.lag] if future.lag else replace(self, numbers=numbers).stock.size(last_f)
        )
        numbers[:, 0] = future.relation.median(parents) * np.exp(future.recruitment_errors[self.year])
        return replace(self, numbers=numbers)


class AgeOperatingModel:
    """`options` are filled in. `draws` and `limit` run over all of an evaluation's replicates."""

    def __init__(
        self,
        history: AgeHistory,
        options: PointsOptions,
        draws: Ints,
        limit: Floats,
        seed: int,
        survival_errors: SurvivalErrors | None,
    ) -> None:
        assert options.recruitment_lag is not None
        self.history, self.options, self.lag = history, options, options.recruitment_lag
        self._survival_errors = survival_errors
        past = history_of(history, options).pairs
        pairs = Pairs(past.years, past.ssb[draws], past.recruits[draws])
        self.relation, self.kept = weighted_curves(
            options.curves, pairs, np.random.default_rng([seed, 0]), limit, options.autocorrelation
        )
        # The deviations go on from that of the youngest year class that the fit has.
        recruits, spawned = history.recruits[:, -1], -1 - self.lag
        if history.next_numbers is not None and self.lag:
            recruits, spawned = history.next_numbers[:, 0], -self.lag
        self._last_error = np.log(recruits[draws] / self.relation.median(history.ssb[draws, spawned]))

    def true_stocks(self, replicates: Replicates, extra_m: float, process_error: bool) -> TrueAgeStocks:
        history, draws = self.history, replicates.draws
        future = self._future(replicates, extra_m, process_error)
        start = TrueAgeStocks(
            future,
            0,
            history.numbers[draws, -1],
            tuple(history.ssb[draws, -max(self.lag, 1) :].T),
            tuple(history.recruits[draws, -RECRUITMENT_YEARS:].T),
        )
        if history.next_numbers is not None:
            return replace(start, numbers=history.next_numbers[draws])
        m = np.broadcast_to(history.m, history.f.shape)[draws, -1]
        return start.from_survivors(
            alive_at(start.numbers, history.f[draws, -1] + m), history.fbar[draws, -1]
        )

    def _future(self, replicates: Replicates, extra_m: float, process_error: bool) -> Future:
        history, options, count, years = self.history, self.options, len(replicates), replicates.years
        assert options.biology_years and options.selectivity_years  # noqa: PT018
        last, has_next = len(history.years) - 1, history.next_numbers is not None

        def picks(stream: str, size: int) -> Ints:
            return (size * replicates.drawn(stream, lambda rng: rng.random(RECENT_YEARS + years))).astype(int)

        lived = np.flatnonzero(within(history.years, options.biology_years))
        like = lived[picks("biology", len(lived))]
        like[: RECENT_YEARS + 1] = np.append(np.arange(1 - RECENT_YEARS, 1) + last, last + has_next)[:, None]
        fishery = pools(history, replicates.draws, options.biology_years, options.selectivity_years).fishery
        selectivity, landed = fishery[:, np.arange(count), picks("fishery", fishery.shape[2])]

        relation = self.relation.of(replicates.numbers)
        errors = [self._last_error[replicates.numbers]]
        for fresh in replicates.normal("recruitment")[: years - has_next]:
            errors.append(relation.following(errors[-1], fresh))
        survival = np.zeros((years, count, 1))
        if process_error and (draw := self._survival_errors):
            survival = replicates.drawn("survival", lambda rng: draw(rng, years))
        fitted_m = (
            np.broadcast_to(history.m, history.f.shape)[replicates.draws, -1]
            - history.biology.mortality[last]
        )
        return Future(
            history,
            like,
            selectivity,
            landed,
            fitted_m,
            extra_m,
            relation,
            self.lag,
            np.array(errors[-years:]),
            survival,
        )
