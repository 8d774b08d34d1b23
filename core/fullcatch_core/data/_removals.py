"""Everything that was taken from a stock: its fleets' landings and discards, by year and by age."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data._catch import filling, splitting
from fullcatch_core.data._catch.gaps import mean_weights
from fullcatch_core.data._catch.gathering import complete_weights, gather, holds_proportions
from fullcatch_core.data._catch.ledger import Account, Ledger, Share
from fullcatch_core.data._catch.raising import raise_proportions, set_scale, stated_scale
from fullcatch_core.data._fleets import FATES, Fate, part_label
from fullcatch_core.data.series import KIND_LABELS, Kind, Series, StockData, age_series, yearly_series
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed


@dataclass(frozen=True)
class Part:
    """One fleet's landings or discards, in the units of the whole. `fleet` is None if fleets are not told apart."""

    fleet: str | None
    fate: Fate
    total: Series | None
    numbers: Series | None
    weights: Series | None

    @property
    def label(self) -> str:
        return part_label(self.fleet, self.fate)


@dataclass(frozen=True)
class Removals:
    """The parts' totals sum to `total`, and their numbers to `numbers`. What is unknown is missing, not zero.

    `yearly` accounts for `total`, and `by_age` for `numbers` and `weights`. `total` counts fish if `in_numbers`.
    `no_ages` is the error for a model that needs ages, where the stock has some but they cannot be used.
    """

    total: Series | None
    numbers: Series | None
    weights: Series | None
    parts: list[Part]
    yearly: Account
    by_age: Account
    in_numbers: bool = False
    no_ages: InputError | None = None


def removals(data: StockData) -> Removals:
    ledger = balance(data)
    if ledger is None:
        return Removals(None, None, None, [], Account(), Account())
    shares = ledger.shares
    totals = [share.total for share in shares if share.total is not None]
    numbers = [share.numbers for share in shares if share.numbers is not None]
    whole_numbers = table_of(ledger, "catch_at_age", np.sum(numbers, axis=0)) if numbers else None
    weights = weights_of(ledger, "catch_weight", shares)
    given = data.find("catch_weight")
    if (
        given
        and (len(shares) == 1 or not data.find("landings_at_age"))
        and not _has_own_weights(data, shares)
    ):
        weights = given
        ledger.by_age.use(given)
    parts = [
        Part(
            share.fleet,
            share.fate,
            total_of(ledger, share.total, share.label),
            None if ledger.no_ages else table_of(ledger, "catch_at_age", share.numbers),
            table_of(ledger, "catch_weight", share.weights),
        )
        for share in shares
    ]
    lone = ledger.yearly.used[0] if len(ledger.yearly.used) == 1 else None
    name = lone.name if lone and lone.kind == "landings" else "Removals"
    total = total_of(ledger, np.sum(totals, axis=0), name) if totals else None
    usable = None if ledger.no_ages else whole_numbers
    return Removals(
        total, usable, weights, parts, ledger.yearly, ledger.by_age, ledger.in_numbers, ledger.no_ages
    )


def _has_own_weights(data: StockData, shares: list[Share]) -> bool:
    return bool(data.find("landings_at_age")) and any(
        s.kind != "catch_weight" for one in shares for s in one.weights_from
    )


def balance(data: StockData) -> Ledger | None:
    """Each part of the catch by year and by age, as far as the data allow."""
    ledger = gather(data)
    if ledger is None:
        return None
    complete_weights(ledger, data)
    known_scale = set_scale(ledger)
    splitting.warn_of_unmatched_fleets(ledger)
    for share in ledger.shares:
        table = share.numbers_from[0] if share.numbers_from else None
        if table and table.kind != "catch_at_age" and holds_proportions(table):
            covered = [share] if share.fleet else ledger.of(share.fate)
            raise_proportions(ledger, share, splitting.summed_totals(covered))
            ledger.by_age.use(*(series for one in covered for series in one.total_from))
    splitting.split_whole_catch(ledger, data)
    for fate in FATES:
        splitting.split_among_fleets(ledger, fate)
    filling.close_idle_fleets(ledger)
    filling.fill_ages(ledger)
    filling.fill_totals(ledger)
    filling.lend_ages(ledger)
    ledger.shares.sort(key=lambda share: share.fate == "discards")
    for share in ledger.shares:
        ledger.by_age.use(*share.numbers_from, *share.weights_from)
    for account in (ledger.yearly, ledger.by_age):
        if len(ledger.shares) > 1:
            account.notes.insert(
                0, f"The removals are the sum of the {listed(s.label for s in ledger.shares)}."
            )
        if (
            not known_scale
            and ledger.first_weights
            and {bool(series.ages) for series in account.used} == {True, False}
        ):
            (account.warnings if ledger.first_numbers else account.notes).append(
                "Where no unit is stated, numbers at age are taken to be in thousands, weights in kg and totals in tonnes."
            )
    return ledger


def total_of(ledger: Ledger, values: Floats | None, name: str) -> Series | None:
    if values is None or np.isnan(values).all():
        return None
    unit = ledger.numbers_unit if ledger.in_numbers else "tonnes" if stated_scale(ledger) else None
    unit = ledger.first_total.unit if ledger.first_total else unit
    rows = _span(values)
    return yearly_series("landings", name[:200], ledger.years[rows], values[rows], unit=unit)


def table_of(ledger: Ledger, kind: Kind, values: Floats | None) -> Series | None:
    if values is None or np.isnan(values).all():
        return None
    weights_unit = ledger.first_weights.unit if ledger.first_weights else None
    unit = (
        ledger.numbers_unit
        if kind == "catch_at_age"
        else None
        if kind == "landing_fraction"
        else weights_unit
    )
    rows = _span(values)
    return age_series(
        kind,
        KIND_LABELS[kind],
        ledger.years[rows],
        ledger.ages,
        values[rows],
        unit=unit,
        plus_group=ledger.plus_group,
    )


def weights_of(ledger: Ledger, kind: Kind, shares: list[Share]) -> Series | None:
    """The mean weights of these shares, by numbers caught."""
    weighed = [share for share in shares if share.weights is not None and share.numbers is not None]
    if not weighed:
        return None
    if all(share.weights is weighed[0].weights for share in weighed):
        return table_of(ledger, kind, weighed[0].weights)
    return table_of(ledger, kind, mean_weights([s.numbers for s in weighed], [s.weights for s in weighed]))


def _span(values: Floats) -> slice:
    known = np.flatnonzero(~np.isnan(values.reshape(len(values), -1)).all(axis=1))
    return slice(known[0], known[-1] + 1)
