"""What every model needs to simulate new indices from its fit."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import Observation, Series, StockData


def one_draw(fit: Fit, rng: np.random.Generator) -> dict[str, Floats]:
    chain, number = (rng.integers(size) for size in next(iter(fit.draws.values())).shape[:2])
    return {key: np.asarray(values[chain, number]) for key, values in fit.draws.items()}


def with_index_values(data: StockData, fresh: Mapping[Any, float]) -> StockData:
    """The data with new values for its indices, given by (name, year, age)."""

    def renewed(series: Series) -> Series:
        values = [
            Observation(year=p.year, age=p.age, value=fresh.get((series.name, p.year, p.age), p.value))
            for p in series.values
        ]
        return series.model_copy(update={"values": values})

    return StockData(series=[renewed(series) if series.kind == "index" else series for series in data.series])


def with_index_factors(
    data: StockData, factors: Mapping[tuple[str, int, int | None], float], oldest: int
) -> StockData:
    """The data with its indices multiplied, by (name, year, age). Ages past `oldest` share that age's factor."""
    fresh = {}
    for series in (one for one in data.series if one.kind == "index"):
        for point in series.values:
            factor = factors.get(
                (series.name, point.year, None if point.age is None else min(point.age, oldest))
            )
            if point.value and factor:
                fresh[series.name, point.year, point.age] = point.value * factor
    return with_index_values(data, fresh)
