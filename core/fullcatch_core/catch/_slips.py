"""Bounds that are allowed, but are more likely a slip than a belief."""

from collections.abc import Iterator, Sequence

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.catch._bounds import BoundPeriod
from fullcatch_core.catch._reported import ReportedCatch, reported_removals
from fullcatch_core.data.series import StockData
from fullcatch_core.wording import number, year_list

# No record of misreporting comes near this multiple of what was reported.
_HIGHEST_MULTIPLE = 100


def bound_slips(periods: Sequence[BoundPeriod], data: StockData) -> list[str]:
    """A sentence for each likely slip, with its cure."""
    found = reported_removals(data) if periods else None
    if found is None:
        return []
    known = np.array(found.series.years, int)
    slips: list[str] = []
    for period in periods:
        years = known[period.covers(known)]
        slips += _slips(period, years, _reported(period, found, years))
    return slips


def _reported(period: BoundPeriod, found: ReportedCatch, years: Ints) -> Floats:
    if not period.subject:
        return found.series.by_year(years)
    bounded = [one.total for one in found.parts if one.total and period.concerns(one.fleet, one.fate)]
    return np.asarray(np.sum([np.zeros(len(years)), *(one.by_year(years) for one in bounded)], axis=0))


def _slips(period: BoundPeriod, years: Ints, reported: Floats) -> Iterator[str]:
    what = f"reported {period.subject}" if period.part else f"{period.subject} landings".lstrip()
    end, highest = ("lower", period.lower or 0) if period.upper is None else ("upper", period.upper)
    largest = np.max(reported[reported > 0], initial=0)
    if not period.absolute and highest > _HIGHEST_MULTIPLE:
        yield (
            f"The {end} bound for {period} is {number(highest)} times the {what}. "
            "If you meant a catch of that size, mark the bounds as absolute."
        )
    elif period.absolute and largest and highest > _HIGHEST_MULTIPLE * largest:
        yield (
            f"The {end} bound for {period} is {number(highest / largest)} times the highest {what} of those "
            "years. Check that it is in their unit."
        )
    if period.upper is not None and (above := reported > period.amounts(reported)[1]).any():
        cure = (
            "If you meant a multiple of them, do not mark the bounds as absolute; otherwise check the unit."
            if period.absolute
            else "An upper bound of 1.5 allows half as much again; one below 1 means over-reporting."
        )
        yield f"In {year_list(years[above])} the {what} are above their own upper bound. {cure}"
