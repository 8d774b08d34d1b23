"""The robust production model beyond its data: next year's indices, and the stock in later years."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._projection import Start, surplus_start
from fullcatch_core.contracts._result import Fit
from fullcatch_core.equations._mid_year_production import surveyed
from fullcatch_core.models.robust_production.prepare import RobustProblem
from fullcatch_core.summaries._estimates import pooled

# F is the catch over the year's mean biomass. Near 2 it would leave nothing.
_LARGEST_F = 1.5


@dataclass(frozen=True)
class MidYearStock:
    depletion: Floats
    r: Floats
    k: Floats

    def _mean(self, f: Floats) -> Floats:
        """The year's mean B/K, the positive root of r·P̄² + (2 − r + F)·P̄ − 2P = 0."""
        b = 2 - self.r + f
        return np.asarray(4 * self.depletion / (b + np.sqrt(b * b + 8 * self.r * self.depletion)))

    def largest_f(self) -> Floats:
        return np.full_like(self.depletion, _LARGEST_F)

    def size(self, f: Floats) -> Floats:
        return self.depletion * self.k

    def catch(self, f: Floats) -> Floats:
        return f * self._mean(f) * self.k

    def next_year(self, f: Floats, rng: np.random.Generator | None) -> Self:
        return replace(self, depletion=np.maximum(2 * self._mean(f) - self.depletion, 0))


def project(
    problem: RobustProblem, fit: Fit, options: ForecastOptions, rng: np.random.Generator | None
) -> Start:
    draws = {key: pooled(values) for key, values in fit.draws.items()}
    stock = MidYearStock(draws["b_over_k"][:, -1], draws["r"], draws["K"])
    return surplus_start(stock, draws, fit.result.quantities["biomass"])


def predict(whole: RobustProblem, blinded: RobustProblem, fit: Fit) -> dict[tuple[str, int | None], float]:
    """Each index in the last year of `blinded`, unless its q in that year has not yet been estimated."""
    year = blinded.years[-1]
    found: dict[tuple[str, int | None], float] = {}
    for segment in (one for one in whole.segments if year in one.index.years):
        index = segment.index
        for known in blinded.segments:
            if known.index.name == index.name and known.index.years[0] == index.years[0]:
                biomass = surveyed(fit.draws["biomass"], len(blinded.years) - 1, index.timing)
                found[index.name, None] = float(np.median(fit.draws[f"q[{known.label}]"] * biomass))
    return found
