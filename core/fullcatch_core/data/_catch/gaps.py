"""Arithmetic on tables with gaps. Rows are consecutive years, and NaN is unknown."""

from collections.abc import Sequence

import numpy as np

from fullcatch_core.arrays import Floats

NEAREST_YEARS = 3


def from_nearest_years(table: Floats) -> Floats:
    """Each gap as the mean of the nearest years that have a value in its column."""
    filled = table.reshape(len(table), -1).copy()
    for column in filled.T:
        known, gaps = np.flatnonzero(~np.isnan(column)), np.flatnonzero(np.isnan(column))
        if len(known) and len(gaps):
            nearest = np.argsort(np.abs(gaps[:, None] - known), axis=1, kind="stable")[:, :NEAREST_YEARS]
            column[gaps] = column[known[nearest]].mean(axis=1)
    return filled.reshape(table.shape)


def ratio(top: Floats, bottom: Floats) -> Floats:
    """NaN where `bottom` is not positive."""
    quotient = np.full(np.broadcast(top, bottom).shape, np.nan)
    np.divide(top, bottom, out=quotient, where=bottom > 0)
    return quotient


def in_proportion(part: Floats, reference: Floats) -> Floats:
    """Each gap as reference × the ratio of part to reference in the nearest years that have both."""
    both = ~np.isnan(part) & (reference > 0)
    top, bottom = (from_nearest_years(np.where(both, table, np.nan)) for table in (part, reference))
    estimate = reference * top / bottom
    # With no ratio to go by, as at an age that is never landed, the part keeps its own level.
    estimate = np.where(np.isnan(top) & ~np.isnan(reference), from_nearest_years(part), estimate)
    return np.where(np.isnan(part), estimate, part)


def mean_weights(numbers: Sequence[Floats | None], weights: Sequence[Floats | None]) -> Floats:
    """Σ n·w / Σ n over the parts that have a weight. Where nothing is caught, the plain mean."""
    pairs = [(n, w) for n, w in zip(numbers, weights, strict=True) if n is not None and w is not None]
    each = np.array([w for _, w in pairs])
    known = ~np.isnan(each)
    counts = np.where(known, np.nan_to_num(np.array([n for n, _ in pairs])), 0)
    counts = np.where(counts.sum(axis=0) > 0, counts, known)
    return ratio((counts * np.nan_to_num(each)).sum(axis=0), counts.sum(axis=0))
