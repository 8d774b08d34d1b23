"""The one rule for a gap in weights, maturity or natural mortality."""

import numpy as np

from fullcatch_core.ages._frame import AgeFrame, by_year_and_age
from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.data.series import KIND_LABELS, Kind, Series
from fullcatch_core.errors import InputError
from fullcatch_core.wording import year_list

_SHARES: tuple[Kind, ...] = ("maturity", "f_before_spawning", "m_before_spawning", "landing_fraction")
_MOSTLY_MATURE = 0.5


def _stands_for_missing(kind: Kind, values: Floats) -> Mask:
    """The zeros that cannot be values. An age that is younger than any with a weight may well weigh nothing."""
    if kind == "maturity":
        past_maturing = np.maximum.accumulate(np.nan_to_num(values), axis=1) >= _MOSTLY_MATURE
        none_mature = ~(values > 0).any(axis=1, keepdims=True) & (values > 0).any()
        return np.asarray((values == 0) & (past_maturing | none_mature))
    if kind in _SHARES:
        return np.zeros(values.shape, bool)
    return np.asarray((values == 0) & np.maximum.accumulate((values > 0).any(axis=0)))


def _interpolated(years: Ints, known: Ints, values: Floats, extend: bool) -> Floats:
    """Years after `years` are used only if there is no other, so that a peel does not see its future."""
    has = ~np.isnan(values)
    if (has & (known <= years[-1])).any():
        has &= known <= years[-1]
    if not has.any():
        return np.full(len(years), np.nan)
    outside = None if extend else np.nan
    return np.asarray(np.interp(years, known[has], values[has], outside, outside))


def biology_table(
    series: Series | None,
    frame: AgeFrame,
    warnings: list[str],
    *,
    zeros_are_values: bool = False,
    extend: bool = True,
    matters: Mask | None = None,
) -> Floats:
    """A series by year and model age, with one more row for the year after. An age with no value at all is NaN.

    A gap lies on the straight line between the same age's nearest years or, if it may `extend` past the first and
    last of them, takes the nearest. Only gaps that `matters` marks, by year and every age, are warned of.
    """
    if series is None:
        return frame.table(None)
    years, ages = np.append(frame.years, frame.years[-1] + 1), np.array(frame.every_age)
    known = np.union1d(series.years, years)
    values = by_year_and_age(series, known.tolist(), frame.every_age)
    if not zeros_are_values:
        values[_stands_for_missing(series.kind, values)] = np.nan
    given = values[np.searchsorted(known, years)]
    if series.kind in _SHARES and (over := (given[:-1] > 1 + 1e-9).any(axis=1)).any():
        raise InputError(
            f"{KIND_LABELS[series.kind]}, {year_list(frame.years[over])}",
            "there are values above 1.",
            "Give shares between 0 and 1, not percentages.",
        )
    filled = np.column_stack([_interpolated(years, known, column, extend) for column in values.T])
    if matters is None:
        matters = (ages <= frame.ages[-1]) | (frame.caught > 0)
    if (gaps := (np.isnan(given) & ~np.isnan(filled))[:-1] & matters).any():
        warnings.append(
            f"{series.name} is missing or zero at age {year_list(ages[gaps.any(axis=0)])} in "
            f"{year_list(frame.years[gaps.any(axis=1)])}. Each gap is filled from the nearest years at its age."
        )
    return frame.averaged(filled)
