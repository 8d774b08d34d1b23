"""Harvest rules: the F that is intended, given the SSB that is perceived."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from fullcatch_core.arrays import Floats


class HarvestRule(Protocol):
    """Any function of this shape is a rule. Its arrays broadcast, and their last axis runs over replicates."""

    def __call__(self, ssb: Floats, /) -> Floats: ...


@dataclass(frozen=True)
class ConstantF:
    f: Floats | float

    def __call__(self, ssb: Floats, /) -> Floats:
        return self.f * np.ones_like(ssb)


@dataclass(frozen=True)
class IcesRule:
    """F = Ftarget·min(1, S / Btrigger). The slope goes on below Blim, to the origin."""

    f: Floats | float
    btrigger: Floats | float

    def __call__(self, ssb: Floats, /) -> Floats:
        return self.f * np.minimum(1, ssb / self.btrigger)
