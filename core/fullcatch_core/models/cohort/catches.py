"""The reported catch of a cohort fit, and the bounds on each year's multiplier."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.bounds import CatchBounds, check_within, has_stored_bounds, resolve_bounds
from fullcatch_core.models.catch_history import UNKNOWN_NUMBERS, product_unit
from fullcatch_core.models.cohort.biology import Biology
from fullcatch_core.models.cohort.frame import AgeFrame
from fullcatch_core.models.cohort.settings import CohortSettings
from fullcatch_core.wording import year_list

# With no upper bound in any year, catches are capped at this multiple of the landings, as in the paper.
CAP = 5.0
# Other open ends are closed at this multiple, or its inverse, so that the likelihood can be sampled.
FAR_CAP = 50.0
# A zero that would end a cohort is raised to this share of the smallest catch at its age.
_ZERO_STAND_IN = 0.1


@dataclass(frozen=True)
class Catches:
    """`at_age` is the reported catch in numbers. `bounds` is in `unit`, and `value` turns numbers into that unit.

    `groups` marks the ages that share a multiplier. The first group's lies between `lower` and `upper`.
    """

    at_age: Floats
    numbers_unit: str
    unit: str
    value: Floats
    bounds: CatchBounds
    groups: Mask
    lower: Floats
    upper: Floats

    @property
    def scale_is_arbitrary(self) -> bool:
        return bool(np.isinf(self.upper[self.bounds.reported > 0]).all() and len(self.groups) == 1)


def catches(
    data: StockData, settings: CohortSettings, frame: AgeFrame, biology: Biology, warnings: list[str]
) -> Catches:
    numbers = data.of_kind("catch_at_age")[0]
    value, unit = _value(data, numbers, frame, biology, warnings)
    reported = (frame.catch * value).sum(axis=1)
    bounds = CatchBounds.trusted(frame.years, reported)
    chosen = frame.within(settings.censored_ages or (0, frame.ages[-1]))
    lower, upper = np.ones((2, len(frame.years)))

    check_within(settings.bounds, numbers.years, "Bounds")
    if settings.catch == "censored":
        bounds = resolve_bounds(settings.bounds, data, frame.years, reported, warnings)
        share = (frame.catch * value)[:, chosen].sum(axis=1) / np.where(reported > 0, reported, 1)
        bounds, lower, upper = _multiples(bounds, share, settings)
        warnings += _absolute_bounds_doubt(data, settings, bounds, unit)
        if not bounds.censored.any():
            warnings.append(
                "No year of the fit has bounds, so every catch is the landings with measurement error."
            )
    elif settings.bounds or has_stored_bounds(data):
        warnings.append(f'The bounds are not used, because catch is "{settings.catch}".')

    groups = np.array([chosen] if chosen.all() else [chosen, ~chosen])
    at_age = _without_fatal_zeros(frame, settings, warnings)
    found = Catches(at_age, numbers.unit or UNKNOWN_NUMBERS, unit, value, bounds, groups, lower, upper)
    if found.scale_is_arbitrary:
        warnings.append(
            f"No year has an upper bound, so catches are capped at {CAP:g} times the landings. The scale of catch "
            "and stock is arbitrary: only their changes between years mean anything. Trust or bound some years."
        )
    return found


def _value(
    data: StockData, numbers: Series, frame: AgeFrame, biology: Biology, warnings: list[str]
) -> tuple[Floats, str]:
    """What a unit of catch at age counts for in the total: its weight if known in every year, else 1."""
    weights = data.find("catch_weight")
    value = np.where(frame.catch > 0, biology.catch_weight[:-1], 0.0)
    if weights and not np.isnan(value).any():
        return value, product_unit(numbers, weights)
    when = f" in {year_list(frame.years[np.isnan(value).any(axis=1)])}" if weights else ""
    warnings.append(f"Catch is reported in numbers, for lack of weights in the catch{when}.")
    return np.ones_like(value), numbers.unit or UNKNOWN_NUMBERS


def _absolute_bounds_doubt(
    data: StockData, settings: CohortSettings, bounds: CatchBounds, unit: str
) -> list[str]:
    """Absolute bounds are usually set beside the landings, but this model sets them beside the catch at age."""
    absolute = has_stored_bounds(data) or any(period.absolute for period in settings.bounds)
    apart = np.abs(data.by_year("landings", bounds.years) - bounds.reported) > 0.05 * bounds.reported
    if not absolute or not (apart := apart & bounds.censored).any():
        return []
    return [
        f"Absolute bounds apply to the total of the catch at age ({unit}), which differs from the landings by over "
        f"5% in {year_list(bounds.years[apart])}. Multiples of the landings avoid the doubt."
    ]


def _multiples(
    bounds: CatchBounds, share: Floats, settings: CohortSettings
) -> tuple[CatchBounds, Floats, Floats]:
    """The bounds on the whole catch, and on the multiplier of the censored ages, which are `share` of it."""
    years, fished = bounds.years, share > 0
    if (unfished := ~fished & (bounds.upper > bounds.reported) & (bounds.reported == 0)).any():
        raise InputError(
            f"Bounds, {year_list(years[unfished])}",
            "no catch at age is reported, so there is no age composition to scale up.",
            'Remove the bounds there, or use the "production" model.',
        )
    relative = np.any(
        [np.zeros(len(years), bool), *(p.covers(years) for p in settings.bounds if not p.absolute)], axis=0
    )
    reported, safe_share = np.where(fished, bounds.reported, 1), np.where(fished, share, 1)
    ratios = [np.where(fished, end / reported, 1.0) for end in (bounds.lower, bounds.upper)]
    lower, upper = (np.where(relative, one, np.maximum(1 + (one - 1) / safe_share, 0)) for one in ratios)
    if (far := (lower > FAR_CAP / 2) | (upper < 2 / FAR_CAP)).any():
        raise InputError(
            f"Bounds, {year_list(years[far])}",
            f"they put the catch more than {FAR_CAP / 2:g} times above or below the reported catch at age.",
            "Check that absolute bounds are in the unit of catch numbers times their weights.",
        )
    ends = (bounds.reported * (1 + safe_share * (one - 1)) for one in (lower, upper))
    return CatchBounds(years, bounds.reported, *ends), lower, upper


def _without_fatal_zeros(frame: AgeFrame, settings: CohortSettings, warnings: list[str]) -> Floats:
    """The oldest ages' numbers are their catch over their F, so neither of those may be zero."""
    assert settings.oldest_f_ages
    catch, setters = frame.catch, frame.within(settings.oldest_f_ages)
    fatal = (catch == 0) & frame.within((frame.true_ages[-1], frame.ages[-1]))
    fatal |= np.outer(catch[:, setters].sum(axis=1) == 0, setters)
    smallest = np.where(catch > 0, catch, np.inf).min(axis=0)
    if (never := fatal.any(axis=0) & np.isinf(smallest)).any():
        raise InputError(
            "Catch at age",
            f"nothing is ever caught at age {frame.ages[int(never.argmax())]}, so it cannot be among the oldest ages.",
            "Choose a younger last age in the setting ages.",
        )
    if fatal.any():
        warnings.append(
            f"The catch at the oldest ages is zero in {year_list(frame.years[fatal.any(axis=1)])}, which would mean "
            "no fish. A tenth of the smallest catch at that age stands in. A younger plus group avoids this."
        )
    return np.where(fatal, _ZERO_STAND_IN * smallest, catch)
