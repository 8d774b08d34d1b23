"""A fitted stock by year and age: what every model with ages hands to forecasts and reference points."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fullcatch_core.ages._biology import Biology
from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.data._ranges import within
from fullcatch_core.equations._catch import baranov_catch
from fullcatch_core.equations._per_recruit import LEAST_M
from fullcatch_core.equations._survival import spawning_biomass


@dataclass(frozen=True)
class AgeHistory:
    """`numbers` (on 1 January), `f` and `m` run over draws, `years` and `ages`, in the order of the pooled draws.

    `years` are those of the catch. `m` may hold one row for all draws. Numbers times the biology's stock weights
    are in the unit of the result's SSB; times its catch weights and each draw's `catch_scale`, in that of its catch.
    `next_numbers` are those of the year after, by draw and age, where the fit estimates them, recruits included.
    `next_mature_weight` is that year's, where the fit reports an SSB for it.
    """

    years: Ints
    ages: list[int]
    plus_group: bool
    fbar_ages: tuple[int, int]
    numbers: Floats
    f: Floats
    m: Floats
    biology: Biology
    catch_scale: Floats | float = 1.0
    next_numbers: Floats | None = None
    estimates: "AgeHistory | None" = None
    next_mature_weight: Floats | None = None

    @cached_property
    def central(self) -> "AgeHistory":
        """One draw: the fit's `estimates` where they have been added, or else the median of every value."""
        if self.estimates:
            return self.estimates
        numbers, f, m = (np.median(table, axis=0, keepdims=True) for table in (self.numbers, self.f, self.m))
        later = None if self.next_numbers is None else np.median(self.next_numbers, axis=0, keepdims=True)
        scale = float(np.median(self.catch_scale))
        return replace(self, numbers=numbers, f=f, m=m, catch_scale=scale, next_numbers=later)

    @property
    def in_fbar(self) -> Mask:
        return within(np.array(self.ages), self.fbar_ages)

    @cached_property
    def fbar(self) -> Floats:
        return np.asarray(self.f[..., self.in_fbar].mean(axis=-1))

    @cached_property
    def ssb(self) -> Floats:
        life = self.biology
        timing = life.f_before_spawning[:-1], life.m_before_spawning[:-1]
        return np.asarray(spawning_biomass(self.numbers, life.mature_weight[:-1], self.f, self.m, *timing))

    @property
    def recruits(self) -> Floats:
        return self.numbers[..., 0]

    @property
    def caught(self) -> Floats:
        """In numbers."""
        return np.asarray(baranov_catch(self.numbers, self.f, self.f + np.maximum(self.m, LEAST_M)))

    def spread_over(self, replicates: int) -> Ints:
        """The draw of each of so many replicates, evenly spaced."""
        return np.arange(replicates) * len(self.numbers) // replicates
