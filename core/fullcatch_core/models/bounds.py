"""What the working group says about each year's catch, and the interval in catch units that follows."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Self, TypeVar

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.data.series import StockData, Strict, Year
from fullcatch_core.errors import InputError
from fullcatch_core.wording import span, year_list

Limit = Annotated[float, Field(ge=0, lt=1e100)]


class Period(Strict):
    """The years `from` to `to`, both included."""

    first: Year = Field(alias="from")
    last: Year = Field(alias="to")

    @model_validator(mode="after")
    def _forwards(self) -> Self:
        if self.first > self.last:
            raise ValueError(f"the period runs backwards, from {self.first} to {self.last}. Swap the years.")
        return self

    def covers(self, years: Ints) -> Mask:
        return (years >= self.first) & (years <= self.last)

    def __str__(self) -> str:
        return span(self.first, self.last)


class BoundPeriod(Period):
    """In these years the catch lies between `lower` and `upper`."""

    lower: Limit | None = Field(1, description="null: no lower bound")
    upper: Limit | None = Field(description="null: no upper bound")
    absolute: bool = Field(False, description="The bounds are catches, not multiples of the landings")
    reason: str = Field("", max_length=2000)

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

    def limits(self) -> str:
        lower, mark = f"{self.lower or 0:g}", "" if self.absolute else "×"
        return f"{lower}{mark} or more" if self.upper is None else f"{lower} to {self.upper:g}{mark}"


P = TypeVar("P", bound=Period)


def disjoint(periods: list[P]) -> list[P]:
    for earlier, later in pairwise(sorted(periods, key=lambda period: period.first)):
        if later.first <= earlier.last:
            raise ValueError(
                f"the periods {earlier} and {later} overlap in {span(later.first, min(earlier.last, later.last))}. "
                "Put each year in one period only."
            )
    return periods


Bounds = Annotated[list[BoundPeriod], AfterValidator(disjoint)]


@dataclass(frozen=True)
class CatchBounds:
    """By year: the reported landings (NaN if unknown) and the interval that holds the catch."""

    years: Ints
    reported: Floats
    lower: Floats
    upper: Floats

    @property
    def censored(self) -> Mask:
        return self.upper > self.lower

    @classmethod
    def trusted(cls, years: Ints, reported: Floats) -> "CatchBounds":
        return cls(years, reported, reported, reported)


def check_within(
    periods: Sequence[Period], years: Sequence[int], place: str, what: str = "catch data"
) -> None:
    """Refuse periods that reach outside the years of the data."""
    for period in periods:
        if period.first < years[0] or period.last > years[-1]:
            raise InputError(
                f"{place}, {period}",
                f"the {what} cover only {span(years[0], years[-1])}.",
                "Keep the period within those years.",
            )


def resolve_bounds(
    periods: Sequence[BoundPeriod], data: StockData, years: Ints, reported: Floats, warnings: list[str]
) -> CatchBounds:
    """Each year's interval: from `periods`, else from the stock's own bound series, else the landings."""
    lower, upper = _stored_bounds(data, years, reported)
    for period in periods:
        inside = period.covers(years)
        unit = np.ones(inside.sum()) if period.absolute else reported[inside]
        lower[inside] = unit * (period.lower or 0.0)
        upper[inside] = np.where(unit > 0, np.inf, unit) if period.upper is None else unit * period.upper
        if (unit == 0).any():
            warnings.append(
                f"Landings are zero in {year_list(years[inside][unit == 0])}, so any multiple of them is zero "
                "and the catch stays zero. To allow a catch there, give absolute bounds."
            )
    if (crossed := lower > upper).any():
        raise InputError(
            f"Catch bounds in the data, {year_list(years[crossed])}",
            "the lower bound (or, where there is none, the landings) is above the upper bound.",
            "Correct the series, or set bounds for these years in the run.",
        )
    return CatchBounds(years, reported, lower, upper)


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
