"""The years and the reported catch that a model by total weight works from."""

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.wording import span

MIN_YEARS = 5
MAX_YEARS = 400


def reported_catch(data: StockData) -> Series | None:
    """The landings or, for a stock that only has bounds, the lower bound."""
    return data.find("landings") or data.find("catch_lower")


def reported_by_year(data: StockData, years: Ints, warnings: list[str]) -> Floats:
    series = reported_catch(data)
    if series and series.kind != "landings":
        warnings.append(
            "The stock has no landings, so the lower bound of its catch stands as the reported catch."
        )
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
