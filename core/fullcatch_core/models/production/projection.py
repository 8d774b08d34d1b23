"""The production model beyond its data: next year's indices, and the stock in later years."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.biomass._indices import BiomassIndex
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._model import Predictions
from fullcatch_core.contracts._projection import Start, surplus_start
from fullcatch_core.contracts._result import Fit
from fullcatch_core.equations._surplus_production import (
    LARGEST_SHARE,
    LEAST_NORMAL_DEPLETION,
    next_depletion,
    shape_for,
)
from fullcatch_core.models.production.prepare import ProductionProblem
from fullcatch_core.summaries._estimates import pooled


@dataclass(frozen=True)
class SurplusStock:
    depletion: Floats
    r: Floats
    k: Floats
    process_sd: Floats
    shape: float
    normal_error: bool

    def largest_f(self) -> Floats:
        return np.asarray(
            np.maximum(LARGEST_SHARE * next_depletion(self.depletion, 0, self.r, self.shape), 0)
            / self.depletion
        )

    def size(self, f: Floats) -> Floats:
        return self.depletion * self.k

    def catch(self, f: Floats) -> Floats:
        return f * self.size(f)

    def next_year(self, f: Floats, rng: np.random.Generator | None) -> Self:
        expected = next_depletion(self.depletion, f * self.depletion, self.r, self.shape)
        error = rng.normal(0, self.process_sd) if rng else 0.0
        following = expected + error if self.normal_error else expected * np.exp(error)
        return replace(self, depletion=np.maximum(following, LEAST_NORMAL_DEPLETION))


def project(
    problem: ProductionProblem, fit: Fit, options: ForecastOptions, rng: np.random.Generator | None
) -> Start:
    draws, settings = {key: pooled(values) for key, values in fit.draws.items()}, problem.settings
    shape, normal = shape_for(settings.bmsy_over_k), settings.process_error == "normal"
    stock = SurplusStock(draws["b_over_k"][:, -1], draws["r"], draws["K"], draws["process_sd"], shape, normal)
    return surplus_start(stock, draws, fit.result.quantities["biomass"])


def log_expected(index: BiomassIndex, rows: Ints, draws: Mapping[str, Floats]) -> Floats:
    """log(q·B) at the index's time of year, in these rows of the biomass."""
    logs = np.log(draws["biomass"])
    following = np.minimum(rows + 1, logs.shape[-1] - 1)
    surveyed = (1 - index.timing) * logs[..., rows] + index.timing * logs[..., following]
    return np.asarray(np.log(draws[f"q[{index.label}]"])[..., None] + surveyed)


def predict(whole: ProductionProblem, blinded: ProductionProblem, fit: Fit) -> Predictions:
    """Each index in the last year of `blinded`, unless its q in that year has not yet been estimated."""
    last = np.array([len(blinded.catch.years) - 1])
    current = {one.label for one in whole.indices if blinded.catch.years[-1] in one.years}
    return {
        (one.name, None): float(np.exp(np.median(log_expected(one, last, fit.draws))))
        for one in blinded.indices
        if one.label in current
    }
