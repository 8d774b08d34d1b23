"""The years and the reported catch that a model by total weight works from."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.catch._bounds import has_stored_bounds, in_unit
from fullcatch_core.data._catch.tables import Provenance
from fullcatch_core.data._fleets import FLEET_KINDS
from fullcatch_core.data._product_units import product_unit
from fullcatch_core.data._removals import Part, removals
from fullcatch_core.data.series import Series, StockData, yearly_series
from fullcatch_core.data.units import grams_per_unit

SUM_OF_PRODUCTS = "Catch at age × weight"


def summed_catch(data: StockData) -> Series | None:
    return sum_of_products(data.find("catch_at_age"), data.find("catch_weight"))


def sum_of_products(numbers: Series | None, weights: Series | None) -> Series | None:
    """Catch at age times its weight, summed over ages. Thousands times kilograms are tonnes."""
    if numbers is None or weights is None:
        return None
    years, ages = numbers.years, numbers.ages
    caught = numbers.by_year_and_age(years, ages)
    totals = np.where(caught == 0, 0.0, caught * weights.by_year_and_age(years, ages)).sum(axis=1)
    if np.isnan(totals).all():
        return None
    return yearly_series("landings", SUM_OF_PRODUCTS, years, totals, unit=product_unit(numbers, weights))


@dataclass(frozen=True)
class ReportedCatch:
    """The yearly removals as reported, their parts, and what they were made from."""

    series: Series
    parts: list[Part]
    account: Provenance


def reported_removals(data: StockData) -> ReportedCatch | None:
    """Every fleet's landings and discards or, for a stock without them, the lower bound or the sum of products."""
    taken, landings = removals(data), data.find("landings")
    by_fleet = any(series.kind in FLEET_KINDS for series in data.series)
    counted_only = taken.in_numbers and not landings
    if taken.total and not counted_only and (by_fleet or (landings and len(taken.parts) > 1)):
        return ReportedCatch(taken.total, taken.parts, taken.yearly)
    if landings:
        return ReportedCatch(landings, taken.parts, Provenance([landings]))
    stand_in = "The stock has no landings, so {} stands as the reported catch."
    if lower := data.find("catch_lower"):
        return ReportedCatch(
            lower, [], Provenance([lower], [], [stand_in.format("the lower bound of its catch")])
        )
    if summed := summed_catch(data):
        used = (
            taken.yearly.used
            if len(taken.parts) > 1
            else [*data.of_kind("catch_at_age"), *data.of_kind("catch_weight")]
        )
        return ReportedCatch(
            summed, taken.parts, Provenance(used, [], [stand_in.format("catch at age times weight")])
        )
    return None


def reported_catch(data: StockData) -> Series | None:
    found = reported_removals(data)
    return found.series if found else None


def in_reported_unit(data: StockData) -> StockData:
    """The stock with its bounds in the unit of its reported catch."""
    reported = reported_catch(data) if has_stored_bounds(data) else None
    return in_unit(data, grams_per_unit(reported)) if reported else data


def reported_by_year(data: StockData, years: Ints, warnings: list[str]) -> Floats:
    found = reported_removals(data)
    if found is None:
        return np.full(len(years), np.nan)
    warnings += found.account.warnings
    return found.series.by_year(years)


def catch_years(data: StockData) -> list[int]:
    """The years in which the landings or a bound on the catch are known."""
    series = [reported_catch(data), data.find("catch_lower"), data.find("catch_upper")]
    return sorted({year for one in series if one for year in one.years})
