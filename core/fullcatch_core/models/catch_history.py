"""The years and the reported catch that a model by total weight works from."""

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.data.series import Series, StockData, yearly_series
from fullcatch_core.data.units import fish_per_unit, grams_per_unit
from fullcatch_core.errors import InputError
from fullcatch_core.wording import span

MIN_YEARS = 5
MAX_YEARS = 400


SUM_OF_PRODUCTS = "Catch at age × weight"
# What stands for a unit that the data do not state.
UNKNOWN_WEIGHT, UNKNOWN_NUMBERS = "in the data's units", "in the catch at age's unit"


def summed_catch(data: StockData) -> Series | None:
    """Catch at age times its weight, summed over ages. Thousands times kilograms are tonnes."""
    numbers, weights = data.find("catch_at_age"), data.find("catch_weight")
    if numbers is None or weights is None:
        return None
    years, ages = numbers.years, numbers.ages
    caught = numbers.by_year_and_age(years, ages)
    totals = np.where(caught == 0, 0.0, caught * weights.by_year_and_age(years, ages)).sum(axis=1)
    if np.isnan(totals).all():
        return None
    return yearly_series("landings", SUM_OF_PRODUCTS, years, totals, unit=product_unit(numbers, weights))


def product_unit(numbers: Series, weights: Series) -> str:
    """The unit of numbers times weights."""
    count, grams = fish_per_unit(numbers), grams_per_unit(weights)
    if count and grams and count * grams == 1e6:
        return "t"
    return f"{numbers.unit} × {weights.unit}" if numbers.unit and weights.unit else UNKNOWN_WEIGHT


def reported_catch(data: StockData) -> Series | None:
    """The landings or, for a stock without them, the lower bound of its catch or its sum of products."""
    return data.find("landings") or data.find("catch_lower") or summed_catch(data)


def reported_by_year(data: StockData, years: Ints, warnings: list[str]) -> Floats:
    series = reported_catch(data)
    if series and not data.find("landings"):
        stand_in = (
            "the lower bound of its catch" if series.kind == "catch_lower" else "catch at age times weight"
        )
        warnings.append(f"The stock has no landings, so {stand_in} stands as the reported catch.")
    return series.by_year(years) if series else np.full(len(years), np.nan)


def catch_years(data: StockData) -> list[int]:
    """The years in which the landings or a bound on the catch are known."""
    series = [reported_catch(data), data.find("catch_lower"), data.find("catch_upper")]
    return sorted({year for one in series if one for year in one.years})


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
