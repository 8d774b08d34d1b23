"""A fitted stock by year and age: what every model with ages hands to forecasts and reference points."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.ages._biology import Biology
from fullcatch_core.arrays import Floats, Ints


@dataclass(frozen=True)
class AgeHistory:
    """`numbers` (on 1 January), `f` and `m` run over draws, `years` and `ages`, in the order of the pooled draws.

    `years` are those of the catch. `m` may hold one row for all draws. Numbers times the biology's stock weights
    are in the unit of the result's SSB; times its catch weights and each draw's `catch_scale`, in that of its catch.
    `next_numbers` are those of the year after, by draw and age, where the fit estimates them, recruits included.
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

    @property
    def fbar(self) -> Floats:
        first, last = (self.ages.index(age) for age in self.fbar_ages)
        return np.asarray(self.f[..., first : last + 1].mean(axis=-1))
