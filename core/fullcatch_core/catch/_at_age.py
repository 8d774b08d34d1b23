"""The reported catch at age, and the bounds on the multipliers that turn it into the catch really taken."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fullcatch_core.ages._biology import Biology
from fullcatch_core.ages._catch_gaps import catch_value
from fullcatch_core.ages._frame import AgeFrame, catch_at_age, catch_span
from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.catch._bounds import BoundPeriod, CatchBounds, has_stored_bounds, in_unit
from fullcatch_core.catch._groups import (
    BoundGroups,
    bound_groups,
    holding_the_landings,
    shares_of,
    trusted_groups,
    usual_shares,
)
from fullcatch_core.catch._split import CatchSplit
from fullcatch_core.data._product_units import UNKNOWN_NUMBERS, product_unit
from fullcatch_core.data._ranges import check_within
from fullcatch_core.data._removals import Part, removals
from fullcatch_core.data.series import StockData
from fullcatch_core.data.units import fish_per_unit, grams_per_unit
from fullcatch_core.errors import InputError
from fullcatch_core.wording import year_list

# Bounds further than this factor from the reported catch are taken for a slip in their unit.
_FARTHEST = 25.0
_ZERO_CURE = "To allow a catch there, leave its ages empty, give a likely total, and bound that."
ABOVE_ITS_BOUND = "the catch at age, times its weights, is above its own upper bound"


@dataclass(frozen=True)
class AgeCatch:
    """`at_age` is the reported catch in numbers, and `value` turns numbers into `unit`, which is that of `bounds`.

    The catch falls into groups that each have one multiplier a year, between `lowest` and `highest`. A group may be a
    fleet, the discards or some ages, and the last holds whatever no bound concerns. `shares` are each group's of the
    numbers, by group, year and age, and `amounts` its reported catch by year. In `guessed` years nothing was reported.
    """

    at_age: Floats
    numbers_unit: str
    unit: str
    value: Floats
    bounds: CatchBounds
    shares: Floats
    amounts: Floats
    lowest: Floats
    highest: Floats
    guessed: Mask

    @property
    def scale_is_arbitrary(self) -> bool:
        return bool(np.isinf(self.highest[self.amounts > 0]).all())


def age_catch(
    data: StockData,
    frame: AgeFrame,
    biology: Biology,
    periods: Sequence[BoundPeriod] | None,
    warnings: list[str],
    censored_ages: tuple[int, int] | None = None,
    guessed: Mask | None = None,
    suspect: bool = False,
) -> AgeCatch:
    """The frame must have every catch. With None for `periods`, every year is trusted."""
    taken, years = frame.removals or removals(data), frame.years
    numbers, value = catch_at_age(taken), catch_value(frame, biology.catch_weight)
    unit = numbers_unit = numbers.unit or UNKNOWN_NUMBERS
    grams = 0.0
    if value is None or taken.weights is None:
        lacking = np.isnan(biology.catch_weight).any(axis=0)
        where = "" if lacking.all() else f" at age {year_list(np.array(frame.ages)[lacking])}"
        warnings.append(f"Catch is reported in numbers, for lack of weights in the catch{where}.")
        value = np.ones(frame.catch.shape)
    else:
        unit = product_unit(numbers, taken.weights)
        grams = (fish_per_unit(numbers) or 0) * (grams_per_unit(taken.weights) or 0)
        data = in_unit(data, grams)

    by_number, by_value = part_shares(taken.parts, frame, weighed=unit != numbers_unit)
    amounts = by_value * frame.catch * value
    by_part, reported = amounts.sum(axis=2), (frame.catch * value).sum(axis=1)
    groups = trusted_groups(by_part)
    if periods is not None:
        check_within(periods, catch_span(taken), "Bounds")
        groups = bound_groups(periods, data, years, taken.parts, by_part, warnings, _ZERO_CURE)
    if suspect:
        groups = holding_the_landings(groups, by_part, _totals(taken.parts, years, grams))

    members = groups.members[..., None] & frame.within(censored_ages or (0, frame.ages[-1]))
    if not (bounded := members.any(axis=0, keepdims=True)).all():
        members = np.concatenate([members, ~bounded])
    in_group = (members * amounts).sum(axis=3)
    scaled = in_group.sum(axis=1)
    lowest, highest = _multiples(groups, (groups.members * by_part).sum(axis=1), scaled, years)
    lower, upper = (np.where(scaled > 0, end, 1) * scaled for end in (lowest, highest))
    split = CatchSplit(
        taken.parts, by_part, np.array([shares_of(one, 0 * one) for one in in_group]), lower, upper
    )
    guessed = np.zeros(len(years), bool) if guessed is None else guessed
    least, most = (reported + (end - scaled).sum(axis=0) for end in (lower, upper))
    bounds = CatchBounds(
        years, np.where(guessed, np.nan, reported), least, most, split=split if len(by_part) > 1 else None
    )
    if periods is not None:
        warnings += _absolute_bounds_doubt(data, periods, bounds, unit) + _above_stored_bound(data, bounds)
    shares = (members * by_number).sum(axis=1)
    return AgeCatch(frame.catch, numbers_unit, unit, value, bounds, shares, scaled, lowest, highest, guessed)


def _totals(parts: list[Part], years: Ints, grams: float) -> Floats:
    """Each part's yearly total, in a unit of so many grams where both units are known."""
    totals = np.full((len(parts), len(years)), np.nan)
    for row, part in zip(totals, parts, strict=True):
        if part.total:
            own = grams_per_unit(part.total)
            row[:] = part.total.by_year(years) * (own / grams if own and grams else 1)
    return totals


def part_shares(parts: list[Part], frame: AgeFrame, weighed: bool) -> tuple[Floats, Floats]:
    """Each part's share of the numbers and of the weight caught, by part, year and age."""
    if len(parts) < 2:
        return np.ones((1, *frame.catch.shape)), np.ones((1, *frame.catch.shape))
    ages = list(
        range(frame.ages[0], max(frame.ages[-1], *(p.numbers.ages[-1] for p in parts if p.numbers)) + 1)
    )
    ages = ages if frame.plus_group else frame.ages
    counted, weights = np.zeros((2, len(parts), len(frame.years), len(ages)))
    for i, part in enumerate(parts):
        counted[i] = part.numbers.by_year_and_age(frame.years, ages) if part.numbers else 0.0
        weights[i] = part.weights.by_year_and_age(frame.years, ages) if part.weights and weighed else 1.0
    by_number = usual_shares(np.array([frame.summed(one) for one in counted]))
    amounts = np.array([frame.summed(one) for one in np.where(counted == 0, 0.0, counted * weights)])
    return by_number, shares_of(amounts, by_number)


def _multiples(groups: BoundGroups, reported: Floats, scaled: Floats, years: Ints) -> tuple[Floats, Floats]:
    """The bounds on each group's multiplier, which acts on the amount `scaled` of the `reported` that was bounded."""
    lowest, highest = np.ones((2, *scaled.shape))
    fished = scaled[: len(reported)] > 0
    if (unfished := ((groups.upper > 0) & (reported == 0)).any(axis=0)).any():
        raise InputError(
            f"Bounds, {year_list(years[unfished])}",
            "no catch at age is reported, so there is no age composition to scale up.",
            f'{_ZERO_CURE} Or remove the bounds there, or use the "production" model.',
        )
    whole, part = np.where(fished, reported, 1), np.where(fished, scaled[: len(reported)], 1)
    for multiple, amount in ((lowest, groups.lower), (highest, groups.upper)):
        asked = np.where(groups.relative, amount / whole, np.maximum(1 + (amount - whole) / part, 0))
        multiple[: len(reported)] = np.where(fished, asked, 1.0)
    if (far := ((lowest > _FARTHEST) | (highest < 1 / _FARTHEST)).any(axis=0)).any():
        raise InputError(
            f"Bounds, {year_list(years[far])}",
            f"they put the catch more than {_FARTHEST:g} times above or below the reported catch at age.",
            "Check that absolute bounds are in the unit of catch numbers times their weights.",
        )
    return lowest, highest


def _absolute_bounds_doubt(
    data: StockData, periods: Sequence[BoundPeriod], bounds: CatchBounds, unit: str
) -> list[str]:
    """Absolute bounds are usually set beside the landings, but a model with ages sets them beside the catch at age."""
    absolute = has_stored_bounds(data) or any(period.absolute and not period.subject for period in periods)
    apart = np.abs(data.by_year("landings", bounds.years) - bounds.reported) > 0.05 * bounds.reported
    if not absolute or not (apart := apart & bounds.censored).any():
        return []
    return [
        f"Absolute bounds apply to the total of the catch at age ({unit}), which differs from the landings by over "
        f"5% in {year_list(bounds.years[apart])}. Multiples of the landings avoid the doubt."
    ]


def _above_stored_bound(data: StockData, bounds: CatchBounds) -> list[str]:
    """Where there are landings, the checks of the data hold those against the bound."""
    above = bounds.reported > np.maximum(data.by_year("catch_upper", bounds.years), bounds.upper)
    if data.find("landings") or not above.any():
        return []
    return [
        f"In {year_list(bounds.years[above])} {ABOVE_ITS_BOUND}, so the run takes less than was reported. "
        "Check that both cover the same fleets, in one unit."
    ]
