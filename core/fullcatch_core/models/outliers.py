"""Chen's robust likelihood: a normal error that, now and then, is replaced by one with heavy tails.

    p(e) = (1 − α)·Normal(e; 0, σ) + α·√2 / (π·g·σ·(1 + (e / (g·σ))⁴))

The densities take NumPy or JAX arrays alike, so both production models share them.
"""

from math import pi, sqrt
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import Field

from fullcatch_core.arrays import Floats
from fullcatch_core.models.biomass_indices import BiomassIndex
from fullcatch_core.models.result import IndexFit
from fullcatch_core.models.settings import BASIC
from fullcatch_core.models.summaries import quantiles
from fullcatch_core.models.surplus import index_fit
from fullcatch_core.wording import listed, year_list

LIKELY = 0.5

Likelihood = Annotated[
    Literal["normal", "robust"],
    Field(
        title="Likelihood",
        description="robust: a few index values may be outliers, which then count for little.",
        json_schema_extra=BASIC,
    ),
]
OutlierShare = Annotated[
    float,
    Field(
        gt=0,
        le=0.5,
        title="Share of outliers α",
        description="Their expected share, if the likelihood is robust.",
    ),
]
OutlierWidth = Annotated[
    float,
    Field(
        ge=1.5,
        le=100,
        title="Width of outliers g",
        description="Their scale, in ordinary standard deviations.",
    ),
]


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


def outliers_of(settings: Any) -> Outliers | None:
    """The mixture that a production model's settings ask for; None for the normal likelihood."""
    if settings.likelihood == "normal":
        return None
    return Outliers(np.float64(settings.outlier_share), np.float64(settings.outlier_width))


def judged_index_fit(
    index: BiomassIndex,
    log_expected: Floats,
    sd: Floats,
    outliers: Outliers | None,
    interval: float,
    rng: np.random.Generator,
) -> IndexFit:
    """As `index_fit`; under the mixture, with its interval and each value's posterior chance of being an outlier."""
    fit = index_fit(index, log_expected, sd, interval, rng)
    if outliers is not None:
        chances = outliers.probability(((np.log(index.values) - log_expected) / sd) ** 2).mean(axis=(0, 1))
        _, lower, upper = np.exp(
            quantiles(log_expected + sd * outliers.draw(rng, log_expected.shape), interval)
        )
        for point, *values in zip(fit.points, chances.tolist(), lower.tolist(), upper.tolist(), strict=True):
            point.outlier_probability, point.lower, point.upper = values
    return fit


def outlier_findings(indices: list[IndexFit]) -> list[str]:
    """A sentence on the likely outliers; nothing under the normal likelihood."""
    if indices[0].points[0].outlier_probability is None:
        return []
    likely = {
        index.name: years
        for index in indices
        if (years := [p.year for p in index.points if (p.outlier_probability or 0) > LIKELY])
    }
    if not likely:
        return ["No index value is likely to be an outlier."]
    named = listed(f"{name} in {year_list(years)}" for name, years in likely.items())
    sentence = f"Likely outliers, which count for little in this fit: {named}."
    if any(index.points[-1].year in likely.get(index.name, ()) for index in indices):
        sentence += " An index's latest value is among them: if it is a real change, this run misses it."
    return [sentence]
