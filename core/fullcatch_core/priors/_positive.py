"""The prior distributions that users may choose, for quantities that are positive.

Each is sampled through an unconstrained u, whose log density has one form for every family:

    log p(u) = −½·precision·(u − mean)² + slope·u − rate·exp(power·u) + a·log s(u) + b·log s(−u)

with s the logistic function. The quantity is offset + width·s(u) if `bounded`, and exp(u) if not. So a prior
is a row of numbers, and editing one needs no new compilation.
"""

from collections.abc import Sequence
from math import log
from typing import Annotated, Any, Literal, NamedTuple, TypeVar

import numpy as np
from pydantic import Field
from scipy.special import logit

from fullcatch_core._strict import Strict
from fullcatch_core.arrays import Floats
from fullcatch_core.priors._shapes import Constant, Range
from fullcatch_core.wording import setting

Positive = Annotated[float, Field(gt=0, lt=1e100)]


class PriorTerms(NamedTuple):
    """The numbers of the form above, for one prior or, as arrays, for several."""

    precision: Any = 0.0
    mean: Any = 0.0
    slope: Any = 0.0
    rate: Any = 0.0
    power: Any = 0.0
    a: Any = 0.0
    b: Any = 0.0
    bounded: Any = False
    offset: Any = 0.0
    width: Any = 1.0


class Lognormal(Strict):
    """`sd` is the standard deviation of the logarithm."""

    distribution: Literal["lognormal"] = "lognormal"
    median: Positive
    sd: float = Field(gt=0, le=10)

    def terms(self) -> PriorTerms:
        return PriorTerms(precision=self.sd**-2, mean=log(self.median))

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        return rng.lognormal(log(self.median), self.sd, size)

    def __str__(self) -> str:
        return f"lognormal, median {setting(self.median)}, sd {setting(self.sd)}"


class GammaPrecision(Strict):
    """For a standard deviation σ: 1/σ² is Gamma(shape, rate), as in BUGS."""

    distribution: Literal["gamma-precision"] = "gamma-precision"
    shape: Positive
    rate: Positive

    def terms(self) -> PriorTerms:
        return PriorTerms(slope=-2 * self.shape, rate=self.rate, power=-2.0)

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        return np.maximum(rng.gamma(self.shape, 1 / self.rate, size), 1e-200) ** -0.5

    def __str__(self) -> str:
        return f"precision Gamma({setting(self.shape)}, {setting(self.rate)})"


class Beta(Strict):
    distribution: Literal["beta"] = "beta"
    a: Positive
    b: Positive

    def terms(self) -> PriorTerms:
        return PriorTerms(a=self.a, b=self.b, bounded=True)

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        return rng.beta(self.a, self.b, size)

    def __str__(self) -> str:
        return f"Beta({setting(self.a)}, {setting(self.b)})"


class Uniform(Range):
    lower: float = Field(ge=0)
    upper: Positive

    def terms(self) -> PriorTerms:
        return PriorTerms(a=1.0, b=1.0, bounded=True, offset=self.lower, width=self.upper - self.lower)


class Fixed(Constant):
    """A known value, not estimated."""

    value: Positive

    def terms(self) -> PriorTerms:
        return PriorTerms(precision=1.0, bounded=True, offset=self.value, width=0.0)


class Flat(Strict):
    """Flat in the logarithm, so that units do not matter. It is improper: only catchabilities take it."""

    distribution: Literal["flat"] = "flat"

    def terms(self) -> PriorTerms:
        return PriorTerms()

    def __str__(self) -> str:
        return "flat in the logarithm"


ProperPrior = Lognormal | Beta | Uniform | Fixed | GammaPrecision
AnyPrior = ProperPrior | Flat
Prior = Annotated[Lognormal | Beta | Uniform | Fixed, Field(discriminator="distribution")]
SdPrior = Annotated[Lognormal | GammaPrecision | Uniform | Fixed, Field(discriminator="distribution")]
CatchabilityPrior = Annotated[Flat | Lognormal | Beta | Uniform | Fixed, Field(discriminator="distribution")]


def stack(priors: Sequence[AnyPrior]) -> PriorTerms:
    """The terms of several priors as arrays."""
    return PriorTerms(*(np.array(column) for column in zip(*(p.terms() for p in priors), strict=True)))


def quantile(prior: ProperPrior, probability: float) -> float:
    """A quantile of the prior, near enough for a starting value."""
    return float(np.quantile(prior.draw(np.random.default_rng(0), 2000), probability))


def unconstrain(prior: AnyPrior, value: float) -> float:
    """The u that gives `value`, or that comes close where the prior excludes it."""
    terms = prior.terms()
    if not terms.bounded:
        return log(value)
    return float(logit(np.clip((value - terms.offset) / terms.width, 0.02, 0.98))) if terms.width else 0.0


_Priors = TypeVar("_Priors", bound=Strict)


def layered(kind: type[_Priors], *layers: Strict) -> _Priors:
    """Each parameter's prior from the last of `layers` that gives one."""
    return kind(**{name: prior for layer in layers for name, prior in layer if prior})
