"""What the working group says about each year's catch, and the interval in catch units that follows."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Annotated, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.catch._split import CatchSplit
from fullcatch_core.data._fleets import FATES, Fate
from fullcatch_core.data._ranges import Period, disjoint
from fullcatch_core.data.series import Series, StockData, yearly_series
from fullcatch_core.data.units import grams_per_unit
from fullcatch_core.errors import InputError
from fullcatch_core.wording import year_list

Limit = Annotated[float, Field(ge=0, lt=1e100)]
# The prior chance that a suspect year is under-reported, where its period gives none.
USUAL_CHANCE = 0.15
# Where a model needs both bounds, a missing one is put this factor beyond the landings, or beyond the other.
OPEN_END = 5.0
ZERO_CURE = "To allow a catch there, give absolute bounds."


def _is_none(value: object) -> bool:
    return value is None


class BoundPeriod(Period):
    """In these years the catch lies between `lower` and `upper`. With `fleet` or `part`, that much of it does."""

    lower: Limit | None = Field(1, description="null: no lower bound")
    upper: Limit | None = Field(description="null: no upper bound")
    absolute: bool = Field(False, description="The bounds are catches, not multiples of the landings")
    reason: str = Field("", max_length=2000)
    fleet: str | None = Field(None, max_length=200, description="Bound this fleet alone", exclude_if=_is_none)
    part: Fate | None = Field(
        None, description="Bound the landings or the discards alone", exclude_if=_is_none
    )
    chance: float | None = Field(
        None,
        ge=0,
        le=1,
        description='Where catch is "suspect": the chance, before the data, that a year of the period is '
        f"misreported. null: {USUAL_CHANCE:g}. 1: the year is censored.",
        exclude_if=_is_none,
    )

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.absolute and "lower" not in self.model_fields_set:
            raise ValueError(f"the absolute bounds for {self} have no lower bound. Give one, or 0 for none.")
        if self.lower is not None and self.upper is not None and self.lower > self.upper:
            raise ValueError(
                f"in {self} the lower bound ({self.lower:g}) is above the upper bound ({self.upper:g}). "
                "Lower the first or raise the second."
            )
        return self

    @property
    def subject(self) -> str:
        """What is bounded, such as "trawl discards". It is empty for the whole catch."""
        return " ".join(filter(None, (self.fleet, self.part)))

    def concerns(self, fleet: str | None, part: Fate) -> bool:
        same_fleet = self.fleet is None or self.fleet.casefold() == (fleet or "").casefold()
        return same_fleet and self.part in (None, part)

    def amounts(self, reported: Floats) -> tuple[Floats, Floats]:
        """The lower and upper bound, in the years whose reported amounts these are."""
        unit = np.ones(len(reported)) if self.absolute else reported
        upper = np.where(unit > 0, np.inf, unit) if self.upper is None else unit * self.upper
        return unit * (self.lower or 0.0), upper

    def limits(self) -> str:
        lower, mark = f"{self.lower or 0:g}", "" if self.absolute else "×"
        return f"{lower}{mark} or more" if self.upper is None else f"{lower} to {self.upper:g}{mark}"


def _each_part_once(periods: list[BoundPeriod]) -> list[BoundPeriod]:
    for fleet, part in product({None, *(period.fleet for period in periods)}, FATES):
        disjoint([period for period in periods if period.concerns(fleet, part)])
    return periods


Bounds = Annotated[list[BoundPeriod], AfterValidator(_each_part_once)]


@dataclass(frozen=True)
class CatchBounds:
    """By year: the reported landings (NaN if unknown) and the interval that holds the catch.

    `split` is set where the catch has several parts.
    """

    years: Ints
    reported: Floats
    lower: Floats
    upper: Floats
    split: CatchSplit | None = None

    @property
    def censored(self) -> Mask:
        return self.upper > self.lower

    @classmethod
    def trusted(cls, years: Ints, reported: Floats) -> "CatchBounds":
        return cls(years, reported, reported, reported)


def resolve_bounds(
    periods: Sequence[BoundPeriod],
    data: StockData,
    years: Ints,
    reported: Floats,
    warnings: list[str],
    zero_cure: str = ZERO_CURE,
) -> CatchBounds:
    """Each year's interval: from `periods` on the whole catch, else the stock's bound series, else the landings."""
    lower, upper = _stored_bounds(data, years, reported)
    for period in periods:
        inside = period.covers(years)
        lower[inside], upper[inside] = period.amounts(reported[inside])
        warnings += zero_warnings(period, years[inside], reported[inside], zero_cure)
    if (crossed := lower > upper).any():
        raise InputError(
            f"Catch bounds in the data, {year_list(years[crossed])}",
            "the lower bound (or, where there is none, the landings) is above the upper bound.",
            "Correct the series, or set bounds for these years in the run.",
        )
    return CatchBounds(years, reported, lower, upper)


def zero_warnings(period: BoundPeriod, years: Ints, reported: Floats, cure: str) -> list[str]:
    if period.absolute or not (reported == 0).any():
        return []
    what = (
        f"The {period.subject} catches" if period.fleet and not period.part else period.subject or "landings"
    )
    return [
        f"{what[0].upper()}{what[1:]} are zero in {year_list(years[reported == 0])}, so any multiple of them is zero "
        f"and the catch stays zero. {cure}"
    ]


def in_unit(data: StockData, grams: float | None) -> StockData:
    """The stock with its yearly catch and bounds in a unit of so many grams, as far as their own are stated."""

    def converted(series: Series) -> Series:
        own = grams_per_unit(series) if series.kind in ("landings", "catch_lower", "catch_upper") else None
        if not own or not grams or own == grams:
            return series
        return yearly_series(
            series.kind, series.name, series.years, series.by_year(series.years) * own / grams
        )

    return StockData(series=[converted(one) for one in data.series]) if has_stored_bounds(data) else data


def _stored_bounds(data: StockData, years: Ints, reported: Floats) -> tuple[Floats, Floats]:
    lower, upper = data.by_year("catch_lower", years), data.by_year("catch_upper", years)
    only_lower = ~np.isnan(lower) & np.isnan(upper)
    upper = np.where(only_lower, np.inf, np.where(np.isnan(upper), reported, upper))
    return np.where(np.isnan(lower), reported, lower), upper


def has_stored_bounds(data: StockData) -> bool:
    return bool(data.find("catch_lower") or data.find("catch_upper"))


def describe_catch(treatment: str | None, periods: Sequence[BoundPeriod]) -> str:
    """For example ", 1985–1992 at 1 to 2×"."""
    if treatment != "censored" or not periods:
        return f", catch {'from effort' if treatment == 'effort' else treatment}"
    if len(periods) > 2:
        return f", {len(periods)} bounded periods"
    return "".join(f", {period} at {period.limits()}" for period in periods)


def closed(lowest: Floats, highest: Floats) -> tuple[Floats, Floats]:
    """Bounds on a multiplier, with an open end put far away."""
    return (
        np.where(lowest > 0, lowest, np.minimum(highest, 1) / OPEN_END),
        np.where(np.isfinite(highest), highest, np.maximum(lowest, 1) * OPEN_END),
    )
