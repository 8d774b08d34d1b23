"""A yearly index and its age composition, as one index by age."""

import re
from collections.abc import Mapping
from typing import Literal

import numpy as np

from fullcatch_core.data._catch.gaps import from_nearest_years, ratio
from fullcatch_core.data._catch.tables import Provenance
from fullcatch_core.data._index_errors import log_errors
from fullcatch_core.data.series import Series, StockData, age_series
from fullcatch_core.data.units import fish_per_unit
from fullcatch_core.wording import year_list

Measure = Literal["numbers", "biomass", "ssb"]
_FISH_PER_EFFORT = re.compile(r"(?i)(n|nos?|num|numbers?|fish|ind|individuals)\.? ?(/|per )")


def index_measure(series: Series) -> Measure:
    """What an index without ages follows: as stated, or numbers if its unit counts fish, or else biomass."""
    counts = fish_per_unit(series) or _FISH_PER_EFFORT.match(series.unit or "")
    return series.measure or ("numbers" if counts else "biomass")


def with_index_ages(data: StockData, measures: Mapping[str, Measure]) -> tuple[StockData, Provenance]:
    """The stock as a model with ages sees it: each index that has an age composition is by age."""
    provenance = Provenance()
    swapped: dict[tuple[str, str], Series | None] = {}
    for shares in data.of_kind("index_proportions"):
        index = data.find("index", shares.name)
        if index and (by_age := _by_age(data, index, measures[index.name], shares, provenance)):
            errors = log_errors(data, index)
            swapped |= {("index", index.name): by_age, ("index_se", index.name): errors.series}
            swapped["index_proportions", shares.name] = None
    series = [swapped.get((one.kind, one.name), one) for one in data.series]
    return StockData(series=[one for one in series if one]), provenance


def _by_age(
    data: StockData, index: Series, measure: Measure, shares: Series, provenance: Provenance
) -> Series | None:
    """I_a = I · p_a / Σ p·w, with w = 1 for an index of numbers."""
    years, ages = sorted(set(index.years) & set(shares.years)), shares.ages
    size = np.ones((len(years), len(ages)))
    weights = data.find("stock_weight") or data.find("catch_weight")
    if measure != "numbers" and weights and years:
        span = np.arange(min(*years, *weights.years), max(*years, *weights.years) + 1)
        table = weights.by_year_and_age(span, ages)
        size = from_nearest_years(np.where(table > 0, table, np.nan))[np.isin(span, years)]
    if not years or measure == "ssb" or np.isnan(size).any() or not (weights or measure == "numbers"):
        provenance.warnings.append(
            f"The age composition of {index.name} is not used: it must share years with an index of numbers, or with "
            "one of biomass that has weights at each of its ages."
        )
        return None
    composition = np.nan_to_num(shares.by_year_and_age(years, ages))
    values = composition * ratio(index.by_year(years), (composition * size).sum(axis=1))[:, None]
    provenance.use(shares, None if measure == "numbers" else weights)
    provenance.notes.append(
        f"{index.name}, as an index of {measure}, is split into numbers at age by its age composition."
    )
    if lacking := set(index.years) - set(years):
        provenance.warnings.append(f"{index.name} is left out in {year_list(lacking)}, where it has no ages.")
    return age_series(
        "index", index.name, years, ages, values, timing=index.timing, plus_group=shares.plus_group
    )
