"""A warning, with the numbers for a plot that shows it."""

from collections.abc import Mapping
from math import isfinite
from typing import Literal

from pydantic import BaseModel, Field

from fullcatch_core.data._unchanged import kept_while_unchanged
from fullcatch_core.data.series import Series

Check = Literal["sum_of_products", "unit_slip", "proportion", "alignment", "repeated_row"]


class Point(BaseModel):
    year: int
    value: float | None


class Line(BaseModel):
    name: str
    values: list[Point]


class Concern(BaseModel):
    check: Check
    message: str
    title: str
    y_label: str
    log_scale: bool = False
    lines: list[Line]
    flagged_years: list[int] = Field(description="The years to mark; none if it concerns every year")


def line(name: str, values: Mapping[int, float]) -> Line:
    """A line that breaks at the years with no value."""
    known = {year: value for year, value in values.items() if isfinite(value)}
    years = range(min(known), max(known) + 1) if known else ()
    return Line(name=name, values=[Point(year=year, value=known.get(year)) for year in years])


@kept_while_unchanged
def rows_of(series: Series) -> dict[int, dict[int | None, float]]:
    """The values that a series has, by year and then age."""
    rows: dict[int, dict[int | None, float]] = {}
    for point in sorted(series.values, key=lambda point: point.year):
        if point.value is not None:
            rows.setdefault(point.year, {})[point.age] = point.value
    return rows


def lines_of(series: Series) -> list[Line]:
    """A line for each age, or one for a yearly series."""
    rows = rows_of(series)
    ages: list[int | None] = [*series.ages] or [None]
    return [
        line(
            series.name if age is None else f"Age {age}",
            {y: row[age] for y, row in rows.items() if age in row},
        )
        for age in ages
    ]


def axis_label(series: Series) -> str:
    return f"{series.name} ({series.unit})" if series.unit else series.name
