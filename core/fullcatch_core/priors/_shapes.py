"""What the priors on positive quantities and those on any real number have in common."""

from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from fullcatch_core._strict import Strict
from fullcatch_core.arrays import Floats
from fullcatch_core.wording import setting


class Range(Strict):
    distribution: Literal["uniform"] = "uniform"
    lower: float
    upper: float

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.lower >= self.upper:
            raise ValueError(
                f"lower ({self.lower:g}) is not below upper ({self.upper:g}). Swap or widen them."
            )
        return self

    def limits(self) -> tuple[float, float]:
        return self.lower, self.upper

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        return rng.uniform(self.lower, self.upper, size)

    def __str__(self) -> str:
        return f"uniform, {setting(self.lower)} to {setting(self.upper)}"


class Constant(Strict):
    distribution: Literal["fixed"] = "fixed"
    value: float

    def limits(self) -> tuple[float, float]:
        return self.value, self.value

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        return np.full(size, self.value)

    def __str__(self) -> str:
        return f"fixed at {setting(self.value)}"
