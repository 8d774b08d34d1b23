"""How much of the catch at each age is landed, and how heavy the landed fish are."""

import numpy as np

from fullcatch_core.ages._frame import AgeFrame
from fullcatch_core.ages._gaps import biology_table
from fullcatch_core.arrays import Floats
from fullcatch_core.data._removals import Removals, removals
from fullcatch_core.data.series import Series, StockData, age_series
from fullcatch_core.data.units import grams_per_unit


def weight_factor(series: Series | None, into: Series | None) -> float:
    """What puts weights in the unit of `into`. It is 1 unless both state theirs."""
    own, common = series and grams_per_unit(series), into and grams_per_unit(into)
    return own / common if own and common else 1.0


def landed_at_age(
    data: StockData, frame: AgeFrame, in_catch: Series | None, catch_weight: Floats
) -> tuple[Floats, Floats]:
    """The landed fraction in numbers, and a landed fish's weight over a caught one's. Both are 1 with no discards.

    `catch_weight` is the table of the series `in_catch`.
    """
    series = data.find("landing_fraction"), data.find("landing_weight")
    if series[0] is None:
        series = _from_parts(frame.removals or removals(data))
    fraction, weight = (biology_table(one, frame, []) for one in series)
    weight = weight * weight_factor(series[1], in_catch)
    known = (weight > 0) & (catch_weight > 0)
    return np.nan_to_num(fraction, nan=1), np.divide(
        weight, catch_weight, out=np.ones_like(weight), where=known
    )


def _from_parts(taken: Removals) -> tuple[Series | None, Series | None]:
    if taken.numbers is None or not any(part.fate == "discards" and part.numbers for part in taken.parts):
        return None, None
    years, ages = taken.numbers.years, taken.numbers.ages

    def table(series: Series | None) -> Floats:
        return series.by_year_and_age(years, ages) if series else np.full((len(years), len(ages)), np.nan)

    def ratio(above: Floats, below: Floats) -> Floats:
        return np.asarray(above / np.where(below > 0, below, np.nan))

    numbers, mass = np.zeros((2, len(years), len(ages)))
    for part in taken.parts:
        if part.fate == "landings":
            own = np.nan_to_num(table(part.numbers))
            numbers, mass = numbers + own, mass + np.where(own > 0, own * table(part.weights), 0)
    unit = taken.weights.unit if taken.weights else None
    fraction = np.minimum(ratio(numbers, table(taken.numbers)), 1)
    return (
        age_series("landing_fraction", "Share landed", years, ages, fraction),
        age_series("landing_weight", "Weight in the landings", years, ages, ratio(mass, numbers), unit=unit),
    )
