"""Faults that make a stock's data unusable by any model."""

from collections import Counter

from fullcatch_core.data._fleets import check_shape, slot_of
from fullcatch_core.data._totals import check_totals
from fullcatch_core.data.series import KIND_LABELS, Observation, Series, StockData
from fullcatch_core.data.units import grams_per_unit
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed


def check_stock(data: StockData) -> None:
    """Raise an `InputError` for the first fault found."""
    if not data.series:
        raise InputError("Data", "there is no series.", "Add landings and an index of abundance.")
    for series in data.series:
        _check_series(series)
    slots = Counter(map(slot_of, data.series))
    for (kind, name), count in slots.items():
        if count > 1:
            names = listed(f'"{one.name}"' for one in data.of_kind(kind) if name in (None, one.name))
            raise InputError(
                KIND_LABELS[kind],
                f"{names} are {count} series where a stock holds one.",
                "Rename or remove one."
                if name
                else "Keep one, add them together, or change the kind of the others.",
            )
    if (lower := data.find("catch_lower")) and (upper := data.find("catch_upper")):
        _check_bounds(lower, upper)
    for errors in data.of_kind("index_se"):
        if not data.find("index", errors.name):
            raise InputError(
                errors.name,
                "these standard errors belong to no index.",
                "Give them the same name as their index, or remove them.",
            )
    for shares in data.of_kind("index_proportions"):
        index = data.find("index", shares.name)
        if not shares.ages or index is None or index.ages:
            cause = (
                "this age composition needs ages, and a yearly index of the same name to split among them."
            )
            raise InputError(shares.name, cause, "Give it the name of its index, or remove it.")
    check_totals(data)


def _check_bounds(lower: Series, upper: Series) -> None:
    sizes = grams_per_unit(lower), grams_per_unit(upper)
    scale = sizes[0] / sizes[1] if sizes[0] and sizes[1] else 1
    for year, low, high in zip(
        lower.years, lower.by_year(lower.years), upper.by_year(lower.years), strict=True
    ):
        if float(low) * scale > high:
            cause = f"the lower bound ({low:g}) is above the upper ({high:g})."
            raise InputError(f"Bounds of catch, {year}", cause, "Correct or swap them.")


def _check_series(series: Series) -> None:
    if len({point.age is None for point in series.values}) > 1:
        raise InputError(
            series.name, "some values have an age and some have none.", "Give each an age, or none."
        )
    if not series.years:
        raise InputError(series.name, "the series has no values.", "Fill it in or remove it.")
    check_shape(series)
    seen = set()
    for point in series.values:
        if (cell := (point.year, point.age)) in seen:
            cure = "Keep one value for each year: add up the parts of a year, and give each fleet a series of its own."
            raise InputError(_place(series, point), "this year is given twice.", cure)
        seen.add(cell)
        if point.value is not None and point.value < 0:
            cure = "Correct it, or leave it empty if it is missing."
            raise InputError(_place(series, point), f"{point.value:g} is negative.", cure)


def _place(series: Series, point: Observation) -> str:
    return f"{series.name}, {point.year}" + ("" if point.age is None else f", age {point.age}")
