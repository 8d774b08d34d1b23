"""Priors for parameters that are sampled on their own scale, and may be negative."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import ndtr, ndtri

from fullcatch_core._strict import Strict
from fullcatch_core.arrays import Floats
from fullcatch_core.priors._shapes import Constant, Range
from fullcatch_core.wording import setting

Real = Annotated[float, Field(gt=-1e6, lt=1e6)]

# A normal prior is cut this many standard deviations from its mean, which leaves out 1e-15 of it.
_REACH = 8


class Normal(Strict):
    """Kept within `lower` and `upper`, where they are given."""

    distribution: Literal["normal"] = "normal"
    mean: Real
    sd: float = Field(ge=1e-6, lt=1e6)
    lower: Real | None = None
    upper: Real | None = None

    @model_validator(mode="after")
    def _has_room(self) -> Self:
        lower, upper = self.limits()
        if lower >= upper:
            raise ValueError("its limits leave no room near the mean. Widen or swap them.")
        return self

    def limits(self) -> tuple[float, float]:
        lower, upper = self.mean - _REACH * self.sd, self.mean + _REACH * self.sd
        return (
            lower if self.lower is None else max(lower, self.lower),
            upper if self.upper is None else min(upper, self.upper),
        )

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        lower, upper = ndtr((np.array(self.limits()) - self.mean) / self.sd)
        values = self.mean + self.sd * ndtri(rng.uniform(lower, upper, size))
        return np.asarray(np.clip(values, *self.limits()))

    def __str__(self) -> str:
        ends = [
            (word, end) for word, end in (("above", self.lower), ("below", self.upper)) if end is not None
        ]
        return f"normal, mean {setting(self.mean)}, sd {setting(self.sd)}" + "".join(
            f", {w} {e:g}" for w, e in ends
        )


class Between(Range):
    lower: Real
    upper: Real


class Known(Constant):
    """A known value, not estimated."""

    value: Real


AnyRealPrior = Normal | Between | Known
RealPrior = Annotated[AnyRealPrior, Field(discriminator="distribution")]
