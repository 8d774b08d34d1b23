"""Stocks that can be projected. Every array runs over the draws of a fit, so forecasts carry its uncertainty."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Protocol, Self

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import Quantity
from fullcatch_core.equations._per_recruit import LARGEST_F, Schedules
from fullcatch_core.equations._survival import alive_at, one_year_older


class Projected(Protocol):
    """A stock at the start of a year, in which it is fished at `f`."""

    def largest_f(self) -> Floats: ...
    def size(self, f: Floats) -> Floats: ...
    def catch(self, f: Floats) -> Floats: ...
    def next_year(self, f: Floats, rng: np.random.Generator | None) -> Self: ...


@dataclass(frozen=True)
class Start:
    """The stock in the year after the fit. `past_f` runs over draws and the fit's years.

    `targets` are the reference Fs by basis. `bmsy` or `schedules` is set, as the model has one.
    """

    stock: Projected
    size: Quantity
    past_f: Floats
    targets: Mapping[str, Floats]
    limit: Floats
    limit_text: str
    bmsy: Floats | None = None
    schedules: Schedules | None = None
    selectivity_years: tuple[int, ...] = ()


@dataclass(frozen=True)
class AgeStock:
    """`recruits` holds, for each draw, the past recruitments that future ones are drawn from.

    `mature_weight` stands for that of the schedules in this year alone, where it has been measured.
    """

    numbers: Floats
    schedules: Schedules
    recruits: Floats
    mature_weight: Floats | None = field(default=None, kw_only=True)

    def largest_f(self) -> Floats:
        return np.full(len(self.numbers), LARGEST_F)

    def size(self, f: Floats) -> Floats:
        if self.mature_weight is None:
            return self.schedules.spawning(self.numbers, f)
        return replace(self.schedules, mature_weight=self.mature_weight).spawning(self.numbers, f)

    def catch(self, f: Floats) -> Floats:
        return self.schedules.caught(self.numbers, f)

    def landings(self, f: Floats) -> Floats:
        return self.schedules.landed(self.numbers, f)

    def next_year(self, f: Floats, rng: np.random.Generator | None) -> Self:
        return self.with_survivors(alive_at(self.numbers, self.schedules.z(f)), rng)

    def with_survivors(self, alive: Floats, rng: np.random.Generator | None) -> Self:
        """The stock a year after `alive` were left at each age. Without noise, recruits are their mean."""
        count, years = self.recruits.shape
        born = (
            self.recruits[np.arange(count), rng.integers(years, size=count)]
            if rng
            else self.recruits.mean(axis=1)
        )
        older = one_year_older(alive, born, self.schedules.plus_group)
        return replace(self, numbers=older, mature_weight=None)


def age_start(
    schedules: Schedules,
    survivors: Floats,
    recruits: Floats,
    past_f: Floats,
    ssb: Floats,
    size: Quantity,
    rng: np.random.Generator | None,
) -> Start:
    stock = AgeStock(survivors, schedules, recruits).with_survivors(survivors, rng)
    return Start(
        stock,
        size,
        past_f,
        schedules.reference_points(),
        ssb.min(axis=1),
        "the lowest SSB of the fit",
        schedules=schedules,
    )


def surplus_start(stock: Projected, draws: dict[str, Floats], size: Quantity) -> Start:
    bmsy = draws["bmsy"]
    return Start(
        stock,
        size,
        draws["f_over_fmsy"] * draws["fmsy"][:, None],
        {"fmsy": draws["fmsy"]},
        0.3 * bmsy,
        "0.3 Bmsy",
        bmsy,
    )
