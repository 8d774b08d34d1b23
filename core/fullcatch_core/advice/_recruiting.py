"""A projected stock whose recruits follow its SSB."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fullcatch_core.advice._points_options import Curve, PointsOptions
from fullcatch_core.advice._recruitment_history import history_of
from fullcatch_core.advice._stock_recruit import Pairs, StockRecruit, weighted_curves
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._projection import AgeStock


@dataclass(frozen=True)
class RecruitingStock(AgeStock):
    """`past_ssb` holds the years whose recruits are still to come, and `deviation` the latest ln(R/curve)."""

    relation: StockRecruit
    past_ssb: tuple[Floats, ...]
    deviation: Floats

    def next_year(self, f: Floats, rng: np.random.Generator | None) -> Self:
        older = super().next_year(f, None)
        if self.past_ssb:
            older = replace(older, past_ssb=(*self.past_ssb[1:], self.size(f)))
        return older.recruited(f, rng)

    def recruited(self, f: Floats, rng: np.random.Generator | None) -> Self:
        """With the first age from the curve. Recruits at age 0 come from this year's spawners, fished at `f`."""
        numbers = self.numbers.copy()
        numbers[:, 0] = 0
        parents = self.past_ssb[0] if self.past_ssb else self.schedules.spawning(numbers, f)
        deviation = self.relation.next_deviation(self.deviation, rng)
        numbers[:, 0] = self.relation.median(parents) * np.exp(deviation)
        return replace(self, numbers=numbers, deviation=deviation)


def recruiting(
    stock: AgeStock, history: AgeHistory, curve: Curve, seed: int, rng: np.random.Generator | None
) -> RecruitingStock:
    """Each draw takes the curve of a resample of its own pairs."""
    lag, draws = history.ages[0], history.spread_over(len(stock.numbers))
    years = int(history.years[0]), int(history.years[-1])
    past = history_of(history, PointsOptions(ssb_years=years, recruitment_lag=lag)).pairs
    pairs = Pairs(past.years, past.ssb[draws], past.recruits[draws])
    relation = weighted_curves([curve], pairs, np.random.default_rng([seed, 2]))[0]
    waiting = tuple(history.ssb[draws, len(history.years) - lag :].T)
    found = RecruitingStock(
        stock.numbers,
        stock.schedules,
        stock.recruits,
        relation,
        waiting,
        relation.residuals(pairs)[:, -1],
        mature_weight=stock.mature_weight,
    )
    return found if history.next_numbers is not None else found.recruited(history.fbar[draws, -1], rng)
