"""Stating units after the data were stored, and what that says of results that were fitted without them."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from fullcatch_core.data._product_units import (
    UNKNOWN_NUMBERS,
    UNKNOWN_STOCK_NUMBERS,
    UNKNOWN_WEIGHT,
    UNNAMED_UNIT,
    product_unit,
)
from fullcatch_core.data._totals import refreshed
from fullcatch_core.data.changes import differences
from fullcatch_core.data.edits import position_of
from fullcatch_core.data.series import Kind, Series, StockData, Strict
from fullcatch_core.data.units import standard_unit

Measure = Literal["thousands", "kg", "tonnes"]

# The unit in which working groups usually give each kind. It is offered, and never assumed.
USUAL_UNITS: dict[Kind, Measure] = {
    "catch_at_age": "thousands",
    "landings_at_age": "thousands",
    "discards_at_age": "thousands",
    "stock_numbers": "thousands",
    "catch_weight": "kg",
    "stock_weight": "kg",
    "landing_weight": "kg",
    "discard_weight": "kg",
    "fleet_landing_weight": "kg",
    "fleet_discard_weight": "kg",
    "landings": "tonnes",
    "fleet_landings": "tonnes",
    "discards": "tonnes",
    "catch_lower": "tonnes",
    "catch_upper": "tonnes",
    "true_catch": "tonnes",
}


class UnitEdit(Strict):
    kind: Kind
    name: str | None = Field(None, description="Needed where the stock has several series of this kind")
    unit: str | None = Field(max_length=60, description="What its values are in. They are not converted")


def with_units(data: StockData, edits: Sequence[UnitEdit]) -> StockData:
    series = list(data.series)
    for edit in edits:
        i = position_of(data, edit.kind, edit.name)
        series[i] = Series.model_validate(dict(series[i]) | {"unit": edit.unit})
    return refreshed(StockData(series=series)) if edits else data


def lacking_units(data: StockData) -> list[Series]:
    """The series with no unit that give the results theirs."""
    return [one for one in data.series if one.kind in USUAL_UNITS and not one.unit]


def only_adds(old: StockData, new: StockData) -> bool:
    """Whether every series, value and stated unit of `old` is still in `new`."""
    return all(
        one.change != "removed"
        and all(cell.change == "added" for cell in one.cells)
        and all(detail.old is None for detail in one.details if detail.field == "unit")
        for one in differences(old, new).series
    )


def unit_labels(data: StockData) -> dict[str, str]:
    """For each phrase that stands for a missing unit, the unit that it means in a fit of these values.

    A fit without units converts nothing. So there is an answer only where the units call for no conversion either.
    """
    first: dict[Measure, Series] = {}
    for series in data.series:
        if series.kind not in USUAL_UNITS:
            continue
        like = first.setdefault(USUAL_UNITS[series.kind], series)
        if not series.unit or _spelled(series.unit) != _spelled(like.unit):
            return {}
    numbers, weights, totals = first.get("thousands"), first.get("kg"), first.get("tonnes")
    product = product_unit(numbers, weights) if numbers and weights else None
    total = totals.unit if totals else product
    if product and _spelled(product) != _spelled(total):
        return {}
    count = numbers.unit if numbers else None
    labels = {
        UNKNOWN_WEIGHT: product,
        UNNAMED_UNIT: total,
        UNKNOWN_NUMBERS: count,
        UNKNOWN_STOCK_NUMBERS: count,
    }
    return {phrase: unit for phrase, unit in labels.items() if unit}


def _spelled(unit: str | None) -> str | None:
    return standard_unit(unit or "") or unit
