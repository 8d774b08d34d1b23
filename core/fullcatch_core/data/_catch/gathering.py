"""A stock's series to the parts of its catch, as they are given."""

import re
from collections.abc import Sequence

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data._catch.gaps import from_nearest_years, mean_weights
from fullcatch_core.data._catch.tables import CatchTables, Share, conversion
from fullcatch_core.data._fleets import (
    FATES,
    NUMBERS_KIND,
    SHARED_WEIGHT_KIND,
    TOTAL_KIND,
    WEIGHT_KIND,
    Fate,
    fleet_of,
    title_of,
)
from fullcatch_core.data.series import Kind, Series, StockData
from fullcatch_core.data.units import grams_per_unit
from fullcatch_core.wording import listed, year_list

# Shares that were rounded to two decimals still sum to within this of 1.
_ROUNDING = 0.03


def holds_proportions(series: Series) -> bool:
    """Whether a table by age says so in its unit, or has rows that all but always sum to 1, or to 100."""
    if not series.ages:
        return False
    if re.match(r"(?i)%|prop|percent|per cent|share|fraction", series.unit or ""):
        return True
    sums = np.nansum(series.by_year_and_age(series.years, series.ages), axis=1)
    sums = sums[sums > 0]
    if len(series.ages) < 2 or not len(sums):
        return False
    if len(sums) < 3:
        return bool(np.allclose(sums, 1, atol=_ROUNDING)) and max(p.value or 0 for p in series.values) < 1
    return any(np.mean(np.abs(sums / whole - 1) <= _ROUNDING) >= 0.8 for whole in (1, 100))


def _first(series: Sequence[Series]) -> Series | None:
    return next((one for one in series if one.unit), series[0] if series else None)


def gather(data: StockData) -> CatchTables | None:
    """None for a stock with no catch. Sums that are stored beside their parts are passed over."""

    def of(*kinds: Kind) -> list[Series]:
        return [series for kind in kinds for series in data.of_kind(kind) if series.years]

    totals = (of("fleet_landings") or of("landings")) + of("discards")
    tables = [
        one for one in (of("landings_at_age") or of("catch_at_age")) + of("discards_at_age") if one.ages
    ]
    if not totals and not tables:
        return None
    years = [year for series in totals + tables for year in series.years]
    ages = [age for series in tables for age in series.ages]
    plus = [series.ages[-1] for series in tables if series.plus_group]
    counted = _first([table for table in tables if not holds_proportions(table)])
    weighed = of(*WEIGHT_KIND.values(), "catch_weight", *SHARED_WEIGHT_KIND.values())
    catch = CatchTables(
        years=np.arange(min(years), max(years) + 1),
        ages=list(range(min(ages), min(plus or [max(ages)]) + 1)) if ages else [],
        first_total=_first(totals),
        first_numbers=counted,
        first_weights=_first(weighed) if tables else None,
        numbers_unit=counted.unit if counted else None,
        plus_group=True if plus else next((t.plus_group for t in tables if t.plus_group is not None), None),
    )
    for series in totals:
        share = catch.share(
            fleet_of(series), "discards" if series.kind == TOTAL_KIND["discards"] else "landings"
        )
        share.total = series.by_year(catch.years) * conversion(series, catch.first_total)
        share.total_from = [series]
    for series in tables:
        fate: Fate = "discards" if series.kind == NUMBERS_KIND["discards"] else "landings"
        _add_table(catch, catch.share(fleet_of(series), fate), series, data, max(ages))
    if catch.ages and catch.ages[-1] < max(ages):
        catch.by_age.warnings.append(
            f"The parts of the catch end at different ages, so all are summed into the plus group {catch.ages[-1]}+."
        )
    for provenance, group in (
        (catch.yearly, totals),
        (catch.by_age, [t for t in tables if not holds_proportions(t)]),
    ):
        first = _first(group)
        if first and first.unit and (bare := [title_of(one) for one in group if not one.unit]):
            provenance.notes.append(
                f"{listed(bare)}: no unit is stated, so {first.unit} is taken, as for the rest."
            )
    for fate in FATES:
        for share in catch.of(fate):
            if share.numbers is None and catch.ages and (own := _own_weights(data, share)):
                share.weights, share.weights_from = weights_table(catch, own, catch.ages), [own]
    return catch


def _own_weights(data: StockData, share: Share) -> Series | None:
    fleet = (share.fleet or "").casefold()
    own = (one for one in data.of_kind(WEIGHT_KIND[share.fate]) if (fleet_of(one) or "").casefold() == fleet)
    return next(own, None) or data.find(SHARED_WEIGHT_KIND[share.fate])


def weights_table(catch: CatchTables, series: Series, ages: Sequence[int]) -> Floats:
    """Weights in the common unit. A zero stands for a fish that was not weighed."""
    if series.ages:
        table = series.by_year_and_age(catch.years, ages)
    else:
        table = np.repeat(series.by_year(catch.years)[:, None], len(ages), axis=1)
    own, common = grams_per_unit(series), catch.first_weights and grams_per_unit(catch.first_weights)
    return np.where(table > 0, table, np.nan) * (own / common if own and common else 1)


def _add_table(catch: CatchTables, share: Share, series: Series, data: StockData, oldest: int) -> None:
    ages = list(range(catch.ages[0], oldest + 1))
    numbers = series.by_year_and_age(catch.years, ages)
    if not holds_proportions(series):
        numbers *= conversion(series, catch.first_numbers)
    if absent := [age for age in ages if not series.ages[0] <= age <= series.ages[-1]]:
        numbers[np.ix_(np.isin(catch.years, series.years), np.isin(ages, absent))] = 0
        if absent := [age for age in absent if age in catch.ages]:
            catch.by_age.notes.append(
                f"{title_of(series)} has no age {year_list(absent)}, so none of these are counted in it."
            )
    whole = data.find("catch_weight")
    own = (whole if series.kind == "catch_at_age" else None) or _own_weights(data, share)
    weights = weights_table(catch, own, ages) if own else None
    last = len(catch.ages) - 1
    if last < len(ages) - 1:
        if weights is not None:
            older = range(last, len(ages))
            weights[:, last] = mean_weights(
                [numbers[:, at] for at in older], [weights[:, at] for at in older]
            )
        numbers[:, last] = numbers[:, last:].sum(axis=1)
    share.numbers, share.numbers_from = numbers[:, : last + 1], [series]
    if own and weights is not None:
        share.weights, share.weights_from = weights[:, : last + 1], [own]


def complete_weights(catch: CatchTables, data: StockData) -> None:
    """A share with no weights takes what the whole catch's leave for it, or else those of the other shares."""
    aged = [share for share in catch.shares if share.numbers is not None]
    weighed = [share for share in aged if share.weights is not None]
    bare = [share for share in aged if share.weights is None]
    whole = data.find("catch_weight")
    if bare and whole:
        weights = weights_table(catch, whole, catch.ages)
        if weighed and not any(holds_proportions(s.numbers_from[0]) or whole in s.weights_from for s in aged):
            weights = remaining_weights(weights, weighed, bare)
        for share in bare:
            share.weights, share.weights_from = weights, [whole]
    elif bare and weighed:
        for share in bare:
            landed = [one for one in weighed if one.fate == share.fate] or weighed
            share.weights = mean_weights([one.numbers for one in landed], [one.weights for one in landed])
            share.weights_from = [series for one in landed for series in one.weights_from]
            catch.by_age.warnings.append(
                f"The {share.label} have no weights at age, so those of the {listed(d.label for d in landed)} are used."
            )
    for share in aged if len(aged) > 1 else ():
        if share.weights is not None and share.numbers is not None and share.weights_from[0] is not whole:
            others = mean_weights([one.numbers for one in aged], [one.weights for one in aged])
            filled = from_nearest_years(share.weights)
            filled = np.where(np.isnan(filled), others, filled)
            needed = (np.isnan(share.weights) & (share.numbers > 0) & ~np.isnan(filled)).any(axis=1)
            share.weights = filled
            if needed.any():
                catch.by_age.warnings.append(
                    f"Some weights of the {share.label} are missing or zero in {year_list(catch.years[needed])}. "
                    "They are taken from the nearest years, or else from the rest of the catch."
                )


def remaining_weights(whole: Floats, weighed: Sequence[Share], bare: Sequence[Share]) -> Floats:
    """w = (N·W − Σ n·w) / n over the `bare` shares, so that all average to the whole catch's weight W."""
    rest = np.sum([share.numbers for share in bare if share.numbers is not None], axis=0)
    excess = np.zeros_like(whole)
    for share in weighed:
        if share.numbers is not None and share.weights is not None:
            excess += np.nan_to_num(share.numbers * (whole - share.weights))
    weights = whole + np.divide(excess, rest, out=np.zeros_like(whole), where=rest > 0)
    return np.where(weights > 0, weights, whole)
