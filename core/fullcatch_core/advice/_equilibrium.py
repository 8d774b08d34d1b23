"""The equilibrium simulation, as in ICES's EqSim: many stocks, each fished for 200 years at each of many values of F.

Arrays run over (F, replicate, age) and hold single precision, with the replicates adjacent in memory, where NumPy's
exp is vectorised. The shared equations are then fast enough as they stand, and there is nothing to compile.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, Self, cast

import numpy as np

from fullcatch_core.advice._rules import ConstantF, HarvestRule
from fullcatch_core.advice._stock_recruit import StockRecruit, autocorrelated
from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.data._ranges import within
from fullcatch_core.equations._catch import baranov_catch
from fullcatch_core.equations._per_recruit import LEAST_M
from fullcatch_core.equations._survival import (
    alive_at,
    numbers_per_recruit,
    one_year_older,
    spawning_biomass,
)
from fullcatch_core.errors import InputError
from fullcatch_core.wording import span

YEARS, KEPT_YEARS = 200, 50
# Recruitment stays within this factor of its past mean, since arithmetic near the limits of a float is very slow.
_REACH = 1e12


@dataclass(frozen=True)
class AdviceError:
    """The F applied is the rule's, at S·exp(v), times exp(u): v ~ N(0, ssb_cv²), u(t) = f_phi·u(t−1) + N(0, f_cv²)."""

    f_cv: float = 0
    f_phi: float = 0
    ssb_cv: float = 0


NO_ERROR = AdviceError()


@dataclass(frozen=True)
class Pools:
    """The past years that future ones are drawn from, each by (replicate, year, age).

    `biology` stacks M, weight × maturity, catch weight, landings weight, and the shares of F and M before spawning.
    `fishery` stacks selectivity, which is F at age for an Fbar of 1, and the landed fraction.
    """

    biology: Floats
    fishery: Floats


def pools(
    stock: AgeHistory,
    draws: Ints,
    biology_years: tuple[int, int],
    selectivity_years: tuple[int, int],
    constant: bool = False,
) -> Pools:
    """A closure says nothing of selectivity, and is passed over. With `constant`, a pool is one year of means."""
    life, lived = stock.biology, np.flatnonzero(within(stock.years, biology_years))
    fished = np.flatnonzero(within(stock.years, selectivity_years) & (stock.fbar > 0).all(axis=0))
    if not fished.size:
        cause = f"nothing is fished in {span(*selectivity_years)}, so there is no selectivity."
        raise InputError(
            "Options of reference-points, selectivity_years", cause, "Choose years with fishing."
        )

    def stacked(*tables: Floats) -> Floats:
        full = np.stack(np.broadcast_arrays(*tables))
        return full.mean(axis=2, keepdims=True) if constant else full

    m = np.maximum(np.broadcast_to(stock.m, stock.f.shape)[:, lived][draws], LEAST_M)
    selectivity = (stock.f[:, fished] / stock.fbar[:, fished, None])[draws]
    tables = (
        life.mature_weight,
        life.catch_weight,
        life.landings_weight,
        life.f_before_spawning,
        life.m_before_spawning,
    )
    landed = np.broadcast_to(life.landed_fraction, life.maturity.shape)
    return Pools(stacked(m, *(table[lived] for table in tables)), stacked(selectivity, landed[fished]))


class Outcome(NamedTuple):
    """The last years of the simulation, each by (F, year, replicate). Yields are null unless they were asked for."""

    ssb: Floats
    catch: Floats | None
    landings: Floats | None


class _Future(NamedTuple):
    """By (year, replicate): three factors, and the year that is drawn from each pool."""

    recruitment: Floats
    f_error: Floats
    ssb_error: Floats
    biology_year: Ints
    fishery_year: Ints


@dataclass(frozen=True)
class Equilibrium:
    """Stocks that are ready to be fished. Every F, and every simulation with the same seed, meets the same future.

    Each starts at an equilibrium with its `first_recruits`, or on a hockey stick's plateau if that is higher.
    `lag` is the years from spawning to recruitment.
    """

    pools: Pools
    relation: StockRecruit
    first_recruits: Floats
    lag: int
    plus_group: bool
    seed: int
    error: AdviceError = NO_ERROR

    def of(self, replicates: slice) -> Self:
        return replace(
            self,
            pools=Pools(self.pools.biology[:, replicates], self.pools.fishery[:, replicates]),
            relation=self.relation.of(replicates),
            first_recruits=self.first_recruits[replicates],
        )

    def simulate(
        self, f_values: Floats, rule: Callable[[Floats], HarvestRule] = ConstantF, yields: bool = True
    ) -> Outcome:
        """`rule` makes the harvest rule from a column of target Fs."""
        targets, future = _single(f_values)[:, None], self._future()
        # Below its breakpoint a stock with little noise recovers too slowly to reach its equilibrium in the time.
        first_recruits = _single(np.maximum(self.first_recruits, self.relation.plateau()))
        intended = rule(targets)
        biology, fishery = _sampler(self.pools.biology), _sampler(self.pools.fishery)
        fewest, most = first_recruits / _REACH, first_recruits * _REACH
        spawns_late = bool(self.pools.biology[4:].any())
        kept = np.empty((3 if yields else 1, len(f_values), KEPT_YEARS, len(first_recruits)), np.float32)

        f = targets[..., None] * fishery(future.fishery_year[0])[0]
        z = f + biology(future.biology_year[0])[0]
        numbers = first_recruits[:, None] * numbers_per_recruit(z, self.plus_group)
        past_ssb: deque[Floats] = deque(maxlen=self.lag)
        for year in range(YEARS):
            m, mature_weight, catch_weight, landings_weight, *before = biology(future.biology_year[year])
            selectivity, landed = fishery(future.fishery_year[year])

            # This year's F is not yet set when the stock spawns, so last year's stands for it.
            spawners = partial(_ssb, spawns_late, numbers, mature_weight, f, m, *before)
            if year >= max(self.lag, 1):
                expected = self.relation.median(past_ssb[0] if self.lag else spawners())
                numbers[..., 0] = np.clip(expected * future.recruitment[year], fewest, most)
            else:
                numbers[..., 0] = first_recruits
            past_ssb.append(ssb := spawners())

            fbar = intended(ssb * future.ssb_error[year]) * future.f_error[year]
            f = _single(fbar)[..., None] * selectivity
            z = f + m
            if (row := year - YEARS + KEPT_YEARS) >= 0:
                kept[0, :, row] = ssb
                if yields:
                    caught = baranov_catch(numbers, f, z)
                    kept[1:, :, row] = (
                        _summed(caught, catch_weight),
                        _summed(caught, landed * landings_weight),
                    )
            numbers = one_year_older(alive_at(numbers, z), np.zeros_like(ssb), self.plus_group)
        return Outcome(*kept) if yields else Outcome(kept[0], None, None)

    def _future(self) -> _Future:
        rng, count, error = np.random.default_rng([self.seed, 1]), len(self.first_recruits), self.error
        logs = (
            self.relation.deviations(YEARS, rng),
            error.f_cv
            / np.sqrt(1 - error.f_phi**2)
            * autocorrelated(YEARS, np.full(count, error.f_phi), rng),
            error.ssb_cv * rng.standard_normal((YEARS, count)),
        )
        recruitment, f_error, ssb_error = (_single(np.exp(one)) for one in logs)
        lived, fished = (
            rng.integers(pool.shape[2], size=(YEARS, count))
            for pool in (self.pools.biology, self.pools.fishery)
        )
        return _Future(recruitment, f_error, ssb_error, lived, fished)


def _single(values: Floats) -> Floats:
    return cast(Floats, values.astype(np.float32, copy=False))


def _sampler(pool: Floats) -> Callable[[Ints], Floats]:
    """From each replicate's drawn year to its tables, by (table, replicate, age)."""
    tables, count, years, ages = pool.shape
    flat = np.ascontiguousarray(pool.transpose(0, 3, 1, 2), np.float32).reshape(tables, ages, count * years)
    offsets = np.arange(count) * years
    return lambda drawn: flat.take(offsets + drawn, axis=2).transpose(0, 2, 1)


def _summed(numbers: Floats, weight: Floats) -> Floats:
    return np.asarray(np.einsum("fra,ra->fr", numbers, weight))


def _ssb(spawns_late: bool, numbers: Floats, mature_weight: Floats, *mortality: Floats) -> Floats:
    if spawns_late:
        return np.asarray(spawning_biomass(numbers, mature_weight, *mortality))
    return _summed(numbers, mature_weight)
