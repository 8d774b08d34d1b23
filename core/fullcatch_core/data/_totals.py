"""The sums that a stock holds beside its fleets' series, and that must always agree with them."""

from math import isclose

import numpy as np

from fullcatch_core.data._catch.gaps import from_nearest_years, ratio
from fullcatch_core.data._catch.ledger import Ledger, conversion
from fullcatch_core.data._fleets import (
    ALL_FLEETS,
    FATES,
    FLEET_KINDS,
    SHARED_WEIGHT_KIND,
    WEIGHT_KIND,
    slot_of,
)
from fullcatch_core.data._removals import balance, table_of, total_of, weights_of
from fullcatch_core.data.series import KIND_LABELS, Kind, Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed, number

# A sum that has been through a spreadsheet keeps at least this many digits.
_AGREEMENT = 1e-6


def sums(data: StockData) -> list[Series]:
    """The series of the whole catch that follow from the stock's parts."""
    has_parts = any(series.kind in FLEET_KINDS for series in data.series)
    ledger = balance(data) if has_parts else None
    if ledger is None:
        return []
    found = []
    if data.find("fleet_landings"):
        totals = [share.total for share in ledger.of("landings") if share.total is not None]
        found.append(total_of(ledger, np.sum(totals, axis=0), KIND_LABELS["landings"]))
    if data.find("landings_at_age") and not ledger.no_ages:
        found += _sums_by_age(ledger, data)
    return [series for series in found if series]


def _sums_by_age(ledger: Ledger, data: StockData) -> list[Series | None]:
    landed, thrown = (
        np.sum([share.numbers for share in ledger.of(fate) if share.numbers is not None], axis=0)
        for fate in FATES
    )
    found = [table_of(ledger, "catch_at_age", landed + thrown)]
    sources = {fate: {s.kind for share in ledger.of(fate) for s in share.weights_from} for fate in FATES}
    if "catch_weight" not in sources["landings"] | sources["discards"]:
        found.append(weights_of(ledger, "catch_weight", ledger.shares))
    if ledger.of("discards"):
        # Where nothing is caught the share is that of the nearest years, so that a forecast can use it.
        fraction = np.nan_to_num(from_nearest_years(ratio(landed, landed + thrown)), nan=1)
        found.append(
            table_of(ledger, "landing_fraction", np.where(np.isnan(landed + thrown), np.nan, fraction))
        )
        found += [
            weights_of(ledger, SHARED_WEIGHT_KIND[fate], ledger.of(fate))
            for fate in FATES
            if sources[fate] == {WEIGHT_KIND[fate]} and data.find(WEIGHT_KIND[fate])
        ]
    return found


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
    ledger = balance(data)
    assert ledger is not None
    lent = _lent_weights(ledger, data)
    notes = []
    for kind, shares in (("landings", ledger.of("landings")), ("catch_at_age", ledger.shares)):
        if series := next((one for one in added if one.kind == kind), None):
            notes.append(
                f"{series.name}: added, as the sum of the {listed(share.label for share in shares)}."
            )
    if means := [one.name.lower() for one in added if one.kind not in ("landings", "catch_at_age")]:
        notes.append(f"Also added, by the numbers caught in each part: {listed(means)}.")
    account = ledger.by_age if any(series.ages for series in added) else ledger.yearly
    notes += account.notes[len(ledger.shares) > 1 :] + account.warnings
    if lent:
        parts = StockData(series=[*data.series, *lent])
        added = [*lent, *(series for series in sums(parts) if not data.find(series.kind))]
    return StockData(series=[*data.series, *added]), notes


def _lent_weights(ledger: Ledger, data: StockData) -> list[Series]:
    """Weights that a fleet has borrowed become its own, or the added mean would pass for them next time."""
    lent = []
    for share in ledger.shares if data.find("landings_at_age") else ():
        own = {
            (WEIGHT_KIND[share.fate], (share.fleet or "").casefold()),
            (SHARED_WEIGHT_KIND[share.fate], ""),
        }
        held = {(kind, (name or "").casefold()) for kind, name in map(slot_of, data.series)}
        if share.numbers_from and not own & held and not data.find("catch_weight"):
            series = table_of(ledger, WEIGHT_KIND[share.fate], share.weights)
            lent += [series.model_copy(update={"name": share.fleet or ALL_FLEETS})] if series else []
    return lent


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
            made = "have no value" if value is None else f"come to {number(value / factor, 7)}"
            raise InputError(
                place, f"it is {number(point.value, 7)}, but the fleets' landings and discards {made}.", cure
            )
