"""Ranges of years and ages, as settings give them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Self, TypeVar

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from fullcatch_core.arrays import Ints, Mask
from fullcatch_core.data.series import Age, Strict, Year
from fullcatch_core.errors import InputError
from fullcatch_core.wording import span

MIN_YEARS, MAX_YEARS = 5, 400


def _ascending(pair: tuple[int, int]) -> tuple[int, int]:
    if pair[0] > pair[1]:
        raise ValueError(f"the range runs backwards, from {pair[0]} to {pair[1]}. Give the lower one first.")
    return pair


AgeRange = Annotated[tuple[Age, Age], AfterValidator(_ascending)]


YearRange = Annotated[tuple[Year, Year], AfterValidator(_ascending)]


def within(labels: Ints, limits: tuple[int, int] | None) -> Mask:
    return np.ones(len(labels), bool) if limits is None else (labels >= limits[0]) & (labels <= limits[1])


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


P = TypeVar("P", bound=Period)


def disjoint(periods: list[P]) -> list[P]:
    for earlier, later in pairwise(sorted(periods, key=lambda period: period.first)):
        if later.first <= earlier.last:
            raise ValueError(
                f"the periods {earlier} and {later} overlap in {span(later.first, min(earlier.last, later.last))}. "
                "Put each year in one period only."
            )
    return periods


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


def choose_years(asked: tuple[int, int] | None, default: list[int], allowed: list[int]) -> Ints:
    """The years to fit: those asked for, which must lie within the span of `allowed`, or the default span."""
    first, last = asked or (default[0], default[-1])
    if first < allowed[0] or last > allowed[-1]:
        raise InputError(
            "Settings, years",
            f"{span(first, last)} reaches outside the data, which cover {span(allowed[0], allowed[-1])}.",
            "Choose years within the data.",
        )
    count = last - first + 1
    if not MIN_YEARS <= count <= MAX_YEARS:
        raise InputError(
            "Settings, years" if asked else "Data",
            f"{span(first, last)} is {count} years, and a fit takes {MIN_YEARS} to {MAX_YEARS}.",
            "Add years of data or widen the range."
            if count < MIN_YEARS
            else "Choose a shorter range of years.",
        )
    return np.arange(first, last + 1)
