"""Real and altered stocks, and ways to look into a result."""

import numpy as np

from fullcatch_core.data.reading import read, sources_from_paths
from fullcatch_core.data.series import StockData
from tests.shared_data import shared


def real(name):
    return read(sources_from_paths([str(shared(name))])).data


def altered(data, kind, change):
    """`data` with `change(year, value)` applied to every value of one kind. None makes a value missing."""
    copy = data.model_copy(deep=True)
    for series in copy.of_kind(kind):
        for point in series.values:
            if point.value is not None:
                point.value = change(point.year, point.value)
    return copy


def without(data, *kinds):
    return StockData(series=[series for series in data.series if series.kind not in kinds])


def period(first, last, lower=1, upper=2, **more):
    return {"from": first, "to": last, "lower": lower, "upper": upper, **more}


def at(result, key, year):
    return next(point for point in result.series[key] if point.year == year)


def estimates(result, key, years=None):
    return np.array([point.estimate for point in result.series[key] if years is None or point.year in years])


def triple(value):
    """In the order of the reference quantiles."""
    return [value.lower, value.estimate, value.upper]
