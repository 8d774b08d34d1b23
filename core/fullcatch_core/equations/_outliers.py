"""Chen's robust likelihood: a normal error that, now and then, is replaced by one with heavy tails.

    p(e) = (1 − α)·Normal(e; 0, σ) + α·√2 / (π·g·σ·(1 + (e / (g·σ))⁴))

The densities take NumPy or JAX arrays alike, so both production models share them.
"""

from math import pi, sqrt
from typing import Any, NamedTuple

import numpy as np

from fullcatch_core.arrays import Floats


class Outliers(NamedTuple):
    """α and g."""

    share: Any
    width: Any

    def _parts(self, squared: Any, xp: Any) -> tuple[Any, Any]:
        ordinary = (1 - self.share) / sqrt(2 * pi) * xp.exp(-0.5 * squared)
        return ordinary, self.share * sqrt(2) / (pi * self.width) / (1 + (squared / self.width**2) ** 2)

    def log_density(self, squared: Any, xp: Any = np) -> Any:
        """The log density of e/σ, given its square. Subtract log σ for that of e."""
        ordinary, wild = self._parts(squared, xp)
        return xp.log(ordinary + wild)

    def probability(self, squared: Floats) -> Floats:
        """The chance that an error is an outlier, given (e/σ)²."""
        ordinary, wild = self._parts(squared, np)
        return np.asarray(wild / (ordinary + wild))

    def draw(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Floats:
        """Values of e/σ. For an outlier, (e/gσ)⁴ is a Gamma(¼) over a Gamma(¾)."""
        errors = rng.standard_normal(shape)
        wild = rng.uniform(size=shape) < self.share
        sizes = (rng.gamma(0.25, size=wild.sum()) / rng.gamma(0.75, size=wild.sum())) ** 0.25
        errors[wild] = np.sign(errors[wild]) * self.width * sizes
        return errors
