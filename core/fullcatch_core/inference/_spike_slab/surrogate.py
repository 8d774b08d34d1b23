"""A likelihood as a sum of Gaussians: L(d) ≈ Σₖ exp(cₖ + bₖ′d − ½ d′Pₖd)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from fullcatch_core.arrays import Floats


class Expansion(NamedTuple):
    """The log likelihood at `centre`, with its slope and minus its Hessian there."""

    centre: Floats
    value: float
    slope: Floats
    precision: Floats


class Surrogate(NamedTuple):
    constant: Floats  # c, by Gaussian
    shift: Floats  # b, by Gaussian and effect
    precision: Floats  # P

    @classmethod
    def joining(cls, expansions: Sequence[Expansion]) -> "Surrogate":
        """Where Gaussians overlap, each is scaled down, so that their sum is about right at every centre."""
        centre, value, slope, precision = (np.array(part) for part in zip(*expansions, strict=True))
        pull = (precision @ centre[:, :, None])[:, :, 0]
        whole = cls(value - ((slope + 0.5 * pull) * centre).sum(1), slope + pull, precision)
        return whole._replace(constant=whole.constant + value - whole.log_density(centre))

    def terms(self, effects: Floats) -> Floats:
        """The log of each Gaussian, by draw and Gaussian."""
        curvature = ((effects @ self.precision) * effects).sum(2).T
        return np.asarray(self.constant + effects @ self.shift.T - 0.5 * curvature)

    def log_density(self, effects: Floats) -> Floats:
        return np.asarray(logsumexp(self.terms(effects), axis=1))
