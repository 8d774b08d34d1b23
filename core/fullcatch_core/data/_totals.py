"""The sums that a stock holds beside its fleets' series, and that must always agree with them."""

from math import isclose

import numpy as np

from fullcatch_core.data._catch.gaps import from_nearest_years, ratio
from fullcatch_core.data._catch.tables import CatchTables, Share, conversion
from fullcatch_core.data._fleets import (
    ALL_FLEETS,
    FATES,
    FLEET_KINDS,
    SHARED_WEIGHT_KIND,
    WEIGHT_KIND,
    fleet_of,
)
from fullcatch_core.data._removals import completed_catch, table_of, total_of, weights_of
from fullcatch_core.data.series import KIND_LABELS, Kind, Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed

# A sum that has been through a spreadsheet keeps at least this many digits.
_AGREEMENT = 1e-6


def sums(data: StockData) -> list[Series]:
    """The series of the whole catch that follow from the stock's parts."""
    has_parts = any(series.kind in FLEET_KINDS for series in data.series)
    catch = completed_catch(data) if has_parts else None
    if catch is None:
        return []
    found = []
    if data.find("fleet_landings"):
        totals = [share.total for share in catch.of("landings") if share.total is not None]
        found.append(total_of(catch, np.sum(totals, axis=0), KIND_LABELS["landings"]))
    if data.find("landings_at_age") and not catch.no_ages:
        found += _sums_by_age(catch, data)
    return [series for series in found if series]


def _sums_by_age(catch: CatchTables, data: StockData) -> list[Series | None]:
    landed, thrown = (
        np.sum([share.numbers for share in catch.of(fate) if share.numbers is not None], axis=0)
        for fate in FATES
    )
    found = [table_of(catch, "catch_at_age", landed + thrown)]
    if not any(series.kind == "catch_weight" for share in catch.shares for series in share.weights_from):
        found.append(weights_of(catch, "catch_weight", catch.shares))
    if catch.of("discards"):
        # Where nothing is caught the share is that of the nearest years, so that a forecast can use it.
        fraction = np.nan_to_num(from_nearest_years(ratio(landed, landed + thrown)), nan=1)
        found.append(
            table_of(catch, "landing_fraction", np.where(np.isnan(landed + thrown), np.nan, fraction))
        )
        found += [
            weights_of(catch, SHARED_WEIGHT_KIND[fate], catch.of(fate))
            for fate in FATES
            if all(_has_own_weights(share, data) for share in catch.of(fate))
        ]
    return found


def _has_own_weights(share: Share, data: StockData) -> bool:
    fleets = [(fleet_of(series) or "").casefold() for series in data.of_kind(WEIGHT_KIND[share.fate])]
    return (share.fleet or "").casefold() in fleets


def summed_kinds(data: StockData) -> set[Kind]:
    """The kinds that follow from the parts in this stock, and so are not data of their own."""
    return {series.kind for series in sums(data)}


def without_sums(data: StockData) -> StockData:
    summed = summed_kinds(data)
    return StockData(series=[series for series in data.series if series.kind not in summed])


def with_sums(data: StockData) -> tuple[StockData, list[str]]:
    """`data` with the sums that it lacks, and notes of what was added. Those that it has are left as they are."""
    if not (added := [series for series in sums(data) if not data.find(series.kind)]):
        return data, []
    catch = completed_catch(data)
    assert catch is not None
    assumed = _weights_from_other_fleets(catch, data)
    notes = []
    for kind, shares in (("landings", catch.of("landings")), ("catch_at_age", catch.shares)):
        if series := next((one for one in added if one.kind == kind), None):
            notes.append(
                f"{series.name}: added, as the sum of the {listed(share.label for share in shares)}."
            )
    if means := [one.name.lower() for one in added if one.kind not in ("landings", "catch_at_age")]:
        notes.append(f"Also added, by the numbers caught in each part: {listed(means)}.")
    provenance = catch.by_age if any(series.ages for series in added) else catch.yearly
    notes += provenance.notes[len(catch.shares) > 1 :] + provenance.warnings
    if assumed:
        parts = StockData(series=[*data.series, *assumed])
        added = [*assumed, *(series for series in sums(parts) if not data.find(series.kind))]
    return StockData(series=[*data.series, *added]), notes


def _weights_from_other_fleets(catch: CatchTables, data: StockData) -> list[Series]:
    """Weights that a fleet takes from the others become its own, or the added mean would pass for them next time."""
    assumed = []
    for share in catch.shares if data.find("landings_at_age") else ():
        shared = data.find(SHARED_WEIGHT_KIND[share.fate]) or data.find("catch_weight")
        if share.numbers_from and not shared and not _has_own_weights(share, data):
            series = table_of(catch, WEIGHT_KIND[share.fate], share.weights)
            assumed += [series.model_copy(update={"name": share.fleet or ALL_FLEETS})] if series else []
    return assumed


def refreshed(data: StockData, *origins: StockData) -> StockData:
    """`data` with its sums made anew. `origins` are the stocks that were joined to make it."""
    fresh = {series.kind: series for series in sums(data)}
    for origin in origins if fresh else ():
        # A total that came without its parts is data, and would be lost if it were made anew.
        own = summed_kinds(origin)
        for series in origin.series:
            if series.kind in fresh and series.kind not in own:
                _check_sum(series, fresh[series.kind], "Give every year by fleet, or every year in total.")
    kept = [fresh.pop(series.kind, series) for series in data.series]
    return StockData(series=[*kept, *fresh.values()])


def check_totals(data: StockData) -> None:
    for summed in sums(data):
        if given := data.find(summed.kind):
            cure = f'Correct the parts, and leave out the series of kind "{summed.kind}": it is then made from them.'
            _check_sum(given, summed, cure)
            if lacking := sorted(set(summed.years) - set(given.years)):
                raise InputError(
                    f"{given.name}, {lacking[0]}", "its parts have a value, but it has none.", cure
                )


def _check_sum(given: Series, summed: Series, cure: str) -> None:
    factor = conversion(given, summed)
    parts = {(point.year, point.age): point.value for point in summed.values}
    for point in given.values:
        value = parts.get((point.year, point.age))
        if point.value is not None and (
            value is None or not isclose(point.value * factor, value, rel_tol=_AGREEMENT)
        ):
            place = f"{given.name}, {point.year}" + ("" if point.age is None else f", age {point.age}")
            made = "have no value" if value is None else f"come to {value / factor:,.8g}"
            raise InputError(
                place, f"it is {point.value:,.8g}, but the fleets' landings and discards {made}.", cure
            )
