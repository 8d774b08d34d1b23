"""Settings that the models with ages share."""

from typing import Annotated, Protocol

from pydantic import AfterValidator, BeforeValidator, Field

from fullcatch_core.data._index_ages import Measure, index_measure
from fullcatch_core.data._observations import IndexChoice
from fullcatch_core.data._ranges import AgeRange, Period, disjoint
from fullcatch_core.data.series import Series


class MortalityPeriod(Period):
    value: float = Field(gt=0, le=5, title="M")
    ages: AgeRange | None = Field(None, title="Ages (all if empty)")


def _no_overlap(periods: list[MortalityPeriod]) -> list[MortalityPeriod]:
    for age in {0, *(period.ages[0] for period in periods if period.ages)}:
        disjoint([one for one in periods if one.ages is None or one.ages[0] <= age <= one.ages[1]])
    return periods


def _not_a_number(given: object) -> object:
    if isinstance(given, int | float):
        example = f'[{{"from": 1990, "to": 2020, "value": {given}}}]'
        raise ValueError(f"{given} is given for no years. Give a list of periods, such as {example}.")
    return given


MortalityPeriods = Annotated[
    list[MortalityPeriod], BeforeValidator(_not_a_number), AfterValidator(_no_overlap)
]


class AgeIndexChoice(IndexChoice):
    ages: AgeRange | None = Field(None, title="Ages")
    plus_group: bool | None = Field(None, title="Last age is a plus group")

    def measure_of(self, series: Series) -> Measure:
        return index_measure(series)


class FrameChoice(Protocol):
    """The settings that choose a fit's years and ages. What is None follows from the data."""

    @property
    def years(self) -> tuple[int, int] | None: ...
    @property
    def ages(self) -> tuple[int, int] | None: ...
    @property
    def plus_group(self) -> bool | None: ...
