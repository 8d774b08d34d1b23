"""An assessed stock with ages: all that reference points and catch scenarios know of a fit."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.equations._survival import spawning_biomass
from fullcatch_core.errors import InputError
from fullcatch_core.wording import year_list


@dataclass(frozen=True)
class Biology:
    """Tables by year and age. Numbers times a weight are in the unit of SSB, or of the catch."""

    stock_weight: Floats
    maturity: Floats
    catch_weight: Floats
    landings_weight: Floats
    landed_fraction: Floats
    f_before_spawning: Floats
    m_before_spawning: Floats


@dataclass(frozen=True)
class AssessedStock:
    """`numbers`, `f` and `m` are by (draw, year, age). An assessment that states no doubt has one draw.

    `next_numbers`, by (draw, age), are those at the start of the year after the last, if the model estimates them.
    """

    years: Ints
    ages: Ints
    plus_group: bool
    fbar_ages: tuple[int, int]
    numbers: Floats
    f: Floats
    m: Floats
    biology: Biology
    next_numbers: Floats | None = None

    @property
    def draws(self) -> int:
        return len(self.numbers)

    @cached_property
    def ssb(self) -> Floats:
        life = self.biology
        mature_weight = life.stock_weight * life.maturity
        timing = life.f_before_spawning, life.m_before_spawning
        return np.asarray(spawning_biomass(self.numbers, mature_weight, self.f, self.m, *timing))

    @cached_property
    def fbar(self) -> Floats:
        return self.mean_f(self.f)

    @property
    def recruits(self) -> Floats:
        return self.numbers[..., 0]

    def mean_f(self, f_at_age: Floats) -> Floats:
        first, last = self.fbar_ages
        return np.asarray(f_at_age[..., (self.ages >= first) & (self.ages <= last)].mean(axis=-1))

    def within(self, period: tuple[int, int]) -> Mask:
        return (self.years >= period[0]) & (self.years <= period[1])

    def check_known(self, period: tuple[int, int], place: str) -> None:
        life = self.biology
        gaps = np.isnan(life.stock_weight + life.maturity + life.catch_weight).any(axis=1) & self.within(
            period
        )
        if gaps.any():
            cause = f"weights or maturity are missing at some age in {year_list(self.years[gaps])}."
            raise InputError(place, cause, "Add them to the stock's data, or choose other years.")

    def central(self) -> Self:
        """One draw, that holds the median of every number."""
        numbers, f, m, later = (
            None if table is None else np.median(table, axis=0, keepdims=True)
            for table in (self.numbers, self.f, self.m, self.next_numbers)
        )
        return replace(self, numbers=numbers, f=f, m=m, next_numbers=later)  # type: ignore[arg-type]

    def spread_over(self, replicates: int) -> Ints:
        """The draw of each replicate, evenly spaced."""
        return np.arange(replicates) * self.draws // replicates


def mean_weight(weights: Floats) -> Floats:
    """Over the years, by age. A weight of zero only means that no fish of that age was weighed."""
    return np.asarray(weights.sum(axis=0) / np.maximum((weights > 0).sum(axis=0), 1))
