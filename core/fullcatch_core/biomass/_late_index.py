"""The prior on depletion for a stock whose heavy catches came before any index.

Over those years the model runs on catch alone. Few values of K leave the stock fished down and yet alive, and very
many leave it nearly untouched, so a wide prior on K is a strong prior that the stock is healthy. A steady index fits
either, and cannot correct it. The cure is to reweight that prior until B/K at the first index is evenly spread.
"""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.biomass._indices import BiomassIndex
from fullcatch_core.equations._namespace import namespace

FirstDepletion = Literal["even", "implied"]

PRIOR_DRAWS = 100_000
# Catches are heavy if their highest three-year mean before any index is this multiple of the highest after.
_HEAVY = 1.2
# An index whose five-year means differ by this factor shows a collapse or a recovery by itself.
_TELLING = 2.5
_KNOTS = np.log(np.geomspace(0.1, 1, 13))
_BANDWIDTH = 0.15


class DepletionWeights(NamedTuple):
    """`year` is 1 in the first year of any index, and else 0. `log_weights` stand at fixed values of log B/K."""

    year: Any
    log_weights: Any

    @classmethod
    def evening(cls, year: Floats, implied: Floats) -> "DepletionWeights":
        """The weights that turn the priors' draws of B/K, in the stocks that survive, into a uniform distribution."""
        logs = np.log(implied)
        density = np.exp(-0.5 * ((logs[:, None] - _KNOTS) / _BANDWIDTH) ** 2).sum(axis=0) + 1
        return cls(year, _KNOTS - np.log(density / density.max()))

    def log_weight(self, log_depletion: Any) -> Any:
        """Smoothed between the knots and level beyond them. Years are the last axis."""
        xp = namespace(log_depletion)
        first = xp.clip(
            (xp.where(self.year > 0, log_depletion, 0.0)).sum(axis=-1), _KNOTS[0] - 2, _KNOTS[-1] + 2
        )
        kernel = xp.exp(-0.5 * ((first[..., None] - _KNOTS) / _BANDWIDTH) ** 2)
        return (kernel * self.log_weights).sum(axis=-1) / kernel.sum(axis=-1)


def _running_means(values: Floats, count: int) -> Floats:
    count = min(count, len(values))
    return np.convolve(values, np.ones(count) / count, "valid")


def first_index_year(indices: Sequence[BiomassIndex]) -> int:
    return int(min(index.years[0] for index in indices))


def index_is_late(years: Ints, catch: Floats, indices: Sequence[BiomassIndex]) -> bool:
    """Whether the heaviest catches came before any index, and no index has since moved enough to tell the status."""
    before = years < first_index_year(indices)
    if before.sum() < 3 or before.all():
        return False
    heavy = _running_means(catch[before], 3).max() > _HEAVY * _running_means(catch[~before], 3).max()
    ranges = [np.ptp(_running_means(np.log(index.values), 5)) for index in indices]
    return bool(heavy and max(ranges) < np.log(_TELLING))
