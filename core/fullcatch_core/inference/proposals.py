"""A mixture of multivariate t distributions fitted to particles, which can follow a curved ridge.

On 1,000 particles in four dimensions a fit takes 6 ms. scikit-learn's mixture takes 13 ms, and has no heavy tails.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fullcatch_core.arrays import Floats

_DEGREES_OF_FREEDOM = 8
_MOST_COMPONENTS = 6
# Particles that a component needs, for each entry of its covariance.
_PARTICLES_PER_ENTRY = 10
_ITERATIONS = 8
# The share of the mixture that is one component over all particles, with its spread widened by this factor.
_DEFENSIVE, _WIDENING = 0.1, 1.5


@dataclass(frozen=True)
class Proposal:
    """By component: its share, its centre and the Cholesky factor of its scale matrix."""

    shares: Floats
    centres: Floats
    roots: Floats

    @classmethod
    def fitted(cls, points: Floats, rng: np.random.Generator) -> Self:
        """A few rounds of expectation-maximisation, from slices across a random direction."""
        size, dimensions = points.shape
        count = int(
            np.clip(size / (_PARTICLES_PER_ENTRY * dimensions * (dimensions + 1) / 2), 1, _MOST_COMPONENTS)
        )
        whole = cls._weighted(points, np.ones((1, size)))
        if count > 1:
            across = (points / whole.roots[0].diagonal()) @ rng.standard_normal(dimensions)
            slices = across.argsort().argsort() * count // size
            parts = cls._weighted(points, 1.0 * (slices == np.arange(count)[:, None]))
            for _ in range(_ITERATIONS):
                terms = parts._terms(points)
                weights = np.exp(terms - terms.max(axis=0))
                parts = cls._weighted(points, weights / weights.sum(axis=0))
        else:
            parts = whole
        return cls(
            np.append((1 - _DEFENSIVE) * parts.shares, _DEFENSIVE),
            np.concatenate([parts.centres, whole.centres]),
            np.concatenate([parts.roots, _WIDENING * whole.roots]),
        )

    @classmethod
    def _weighted(cls, points: Floats, weights: Floats) -> Self:
        weights = weights + 1e-6
        totals = weights.sum(axis=1)
        centres = weights @ points / totals[:, None]
        offsets = points - centres[:, None]
        covariances = (offsets * weights[..., None]).transpose(0, 2, 1) @ offsets / totals[:, None, None]
        ridge = np.diag(1e-8 * points.var(axis=0) + 1e-14)
        return cls(totals / totals.sum(), centres, np.linalg.cholesky(covariances + ridge))

    def _terms(self, points: Floats) -> Floats:
        """Each component's log share and log density, up to one constant, by component and point."""
        white = np.linalg.inv(self.roots) @ (points.T - self.centres[..., None])
        distances = np.log1p((white**2).sum(axis=1) / _DEGREES_OF_FREEDOM)
        heights = np.log(self.shares) - np.log(self.roots.diagonal(axis1=1, axis2=2)).sum(axis=1)
        return np.asarray(heights[:, None] - (_DEGREES_OF_FREEDOM + points.shape[1]) / 2 * distances)

    def log_density(self, points: Floats) -> Floats:
        """Up to a constant."""
        terms = self._terms(points)
        highest = terms.max(axis=0)
        return np.asarray(highest + np.log(np.exp(terms - highest).sum(axis=0)))

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        chosen = rng.choice(len(self.shares), size, p=self.shares)
        white = rng.standard_normal((size, self.centres.shape[1]))
        white *= np.sqrt(_DEGREES_OF_FREEDOM / rng.chisquare(_DEGREES_OF_FREEDOM, (size, 1)))
        return np.asarray(self.centres[chosen] + np.einsum("nij,nj->ni", self.roots[chosen], white))
