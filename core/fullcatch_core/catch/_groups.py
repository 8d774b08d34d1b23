"""Which parts of the catch each year's bounds concern."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.catch._bounds import (
    ZERO_CURE,
    BoundPeriod,
    CatchBounds,
    has_stored_bounds,
    resolve_bounds,
    zero_warnings,
)
from fullcatch_core.catch._reported import in_reported_unit
from fullcatch_core.catch._split import CatchSplit
from fullcatch_core.data._removals import Part
from fullcatch_core.data.series import Kind, Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed

_BOUND_KINDS: tuple[Kind, ...] = ("catch_lower", "catch_upper")
# Three significant digits are within this share of the number.
_ROUNDING = 0.005
# A total that is further than this from its sum of products is of something else, or in another unit.
_SAME_CATCH = 0.25


@dataclass(frozen=True)
class BoundGroups:
    """A year has a group for each of its periods, or else one for the whole catch. Parts in none are trusted.

    `members` is by group, part and year. The amounts `lower` and `upper`, and whether they were given as multiples,
    are by group and year.
    """

    members: Mask
    lower: Floats
    upper: Floats
    relative: Mask


def _check_subject(period: BoundPeriod, parts: Sequence[Part]) -> None:
    if not any(period.concerns(part.fleet, part.fate) for part in parts):
        known = listed(f'"{part.label}"' for part in parts) or "not split"
        raise InputError(
            f"Bounds, {period}",
            f'the stock has no "{period.subject}". Its catch is {known}.',
            "Name one of its fleets or parts, add that part to the data, or bound the whole catch.",
        )


def bound_groups(
    periods: Sequence[BoundPeriod],
    data: StockData,
    years: Ints,
    parts: list[Part],
    reported: Floats,
    warnings: list[str],
    zero_cure: str = ZERO_CURE,
) -> BoundGroups:
    """`reported` is by part and year."""
    whole = resolve_bounds(
        [one for one in periods if not one.subject], data, years, reported.sum(axis=0), warnings, zero_cure
    )
    partial = [period for period in periods if period.subject]
    count = np.sum([np.zeros(len(years), int), *(period.covers(years) for period in partial)], axis=0)
    members = np.zeros((max(count.max(), 1), *reported.shape), bool)
    lower, upper = np.zeros((2, len(members), len(years)))
    relative = np.zeros(lower.shape, bool)
    members[0] = count == 0
    lower[0], upper[0] = np.where(count == 0, [whole.lower, whole.upper], 0.0)
    for period in periods:
        if not period.subject:
            relative[0] |= period.covers(years) & (not period.absolute)

    taken = np.zeros(len(years), int)
    for period in partial:
        _check_subject(period, parts)
        rows, chosen = (
            np.flatnonzero(period.covers(years)),
            [period.concerns(one.fleet, one.fate) for one in parts],
        )
        amount, cells = reported[chosen][:, rows].sum(axis=0), (taken[rows], rows)
        members[taken[rows], :, rows], relative[cells] = chosen, not period.absolute
        lower[cells], upper[cells] = period.amounts(amount)
        warnings += zero_warnings(period, years[rows], amount, zero_cure)
        taken[rows] += 1
    return BoundGroups(members, lower, upper, relative)


def holding_the_landings(groups: BoundGroups, reported: Floats, stated: Floats) -> BoundGroups:
    """Absolute bounds that hold the stated totals, but for rounding, are made to hold the `reported` amounts.

    Both are by part and year. A sum of numbers times weights seldom equals its total, and that must not rule out
    that a suspect year was honest.
    """
    own = (groups.members * reported).sum(axis=1)
    lower, upper = groups.lower, groups.upper
    for amounts in (
        np.where(np.abs(stated - reported) <= _SAME_CATCH * reported, stated, reported),
        reported,
    ):
        total = (groups.members * amounts).sum(axis=1)
        least, most = total * (1 - _ROUNDING), total * (1 + _ROUNDING)
        holds = ~groups.relative & (groups.lower <= most) & (groups.upper >= least)
        lower = np.where(holds, np.where(groups.lower >= least, own, np.minimum(lower, own)), lower)
        upper = np.where(holds, np.where(groups.upper <= most, own, np.maximum(upper, own)), upper)
    return replace(groups, lower=lower, upper=upper)


def trusted_groups(reported: Floats) -> BoundGroups:
    whole = reported.sum(axis=0, keepdims=True)
    return BoundGroups(np.ones((1, *reported.shape), bool), whole, whole, np.ones(whole.shape, bool))


def shares_of(amounts: Floats, fallback: Floats) -> Floats:
    """Each one's share of the sum over the first axis. Where that is zero or unknown, its share of `fallback`."""
    known = np.where(amounts.sum(axis=0) > 0, amounts, fallback)
    return np.asarray(known / np.where(known.any(axis=0), known.sum(axis=0), 1))


def usual_shares(amounts: Floats) -> Floats:
    """By part, year and any further axes: each part's share, or where there is none, its share over all years."""
    overall = np.nansum(amounts, axis=1, keepdims=True)
    return shares_of(amounts, shares_of(overall, np.ones(overall.shape)))


def yearly_bounds(
    periods: Sequence[BoundPeriod] | None,
    data: StockData,
    years: Ints,
    reported: Floats,
    parts: list[Part],
    warnings: list[str],
    suspect: bool = False,
) -> CatchBounds:
    """The bounds for a model without ages. With None for `periods`, every year is trusted."""
    amounts = [part.total.by_year(years) if part.total else np.zeros(len(years)) for part in parts]
    shares = usual_shares(np.array(amounts)) if len(parts) > 1 else np.ones((1, len(years)))
    by_part = shares * reported
    groups = (
        trusted_groups(by_part)
        if periods is None
        else bound_groups(periods, in_reported_unit(data), years, parts, by_part, warnings)
    )
    if suspect:
        groups = holding_the_landings(groups, by_part, by_part)
    rest = ~groups.members.any(axis=0, keepdims=True)
    members, trusted = np.concatenate([groups.members, rest]), np.where(rest, by_part, 0).sum(axis=1)
    lower, upper = (np.vstack([end, trusted]) for end in (groups.lower, groups.upper))
    within_group = np.array([shares_of(shares * one, 1.0 * one) for one in members])
    split = CatchSplit(parts, by_part, within_group, lower, upper) if len(parts) > 1 else None
    whole = np.array([lower.sum(axis=0), upper.sum(axis=0)])
    # Sums of parts differ from the whole by rounding, which must not make a trusted year look bounded.
    least, most = np.where(np.isclose(whole, reported, rtol=1e-12, atol=0), reported, whole)
    return CatchBounds(years, reported, least, most, split)


def bounds_in_use(
    treatment: str, periods: Sequence[BoundPeriod], data: StockData, years: Ints, warnings: list[str]
) -> tuple[list[Series], dict[Kind, str]]:
    """The stock's bound series that the run uses, and else why not. It warns of bounds that go unused."""
    if treatment != "suspect" and any(period.chance not in (None, 1) for period in periods):
        warnings.append(
            f'The chances in the bounds are not used, because catch is "{treatment}", not "suspect".'
        )
    if treatment not in ("censored", "suspect"):
        if periods or has_stored_bounds(data):
            warnings.append(f'The bounds are not used, because catch is "{treatment}".')
        return [], dict.fromkeys(_BOUND_KINDS, f'catch is "{treatment}"')
    open_years = years[
        ~np.any([np.zeros(len(years), bool), *(period.covers(years) for period in periods)], axis=0)
    ]
    stored = [series for kind in _BOUND_KINDS for series in data.of_kind(kind)]
    used = [series for series in stored if np.isfinite(series.by_year(open_years)).any()]
    return used, dict.fromkeys(
        _BOUND_KINDS, "the run's own bounds replace it, or it is outside the run's years"
    )
