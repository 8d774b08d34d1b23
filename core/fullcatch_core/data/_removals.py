"""Everything that was taken from a stock: its fleets' landings and discards, by year and by age."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data._catch import filling, splitting
from fullcatch_core.data._catch.gaps import mean_weights
from fullcatch_core.data._catch.gathering import complete_weights, gather, holds_proportions
from fullcatch_core.data._catch.raising import raise_proportions, set_scale, stated_scale
from fullcatch_core.data._catch.tables import CatchTables, Provenance, Share
from fullcatch_core.data._catch.unsampled import mark_unsampled
from fullcatch_core.data._fleets import FATES, Fate, part_label
from fullcatch_core.data._unchanged import kept_while_unchanged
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

    `yearly` tells the origin of `total`, and `by_age` that of `numbers` and `weights`. `total` counts fish if `in_numbers`.
    `no_ages` is the error for a model that needs ages, where the stock has some but they cannot be used.
    """

    total: Series | None
    numbers: Series | None
    weights: Series | None
    parts: list[Part]
    yearly: Provenance
    by_age: Provenance
    in_numbers: bool = False
    no_ages: InputError | None = None


@kept_while_unchanged
def removals(data: StockData) -> Removals:
    catch = completed_catch(data)
    if catch is None:
        return Removals(None, None, None, [], Provenance(), Provenance())
    shares = catch.shares
    totals = [share.total for share in shares if share.total is not None]
    numbers = [share.numbers for share in shares if share.numbers is not None]
    whole_numbers = table_of(catch, "catch_at_age", np.sum(numbers, axis=0)) if numbers else None
    weights = weights_of(catch, "catch_weight", shares)
    given = data.find("catch_weight")
    if (
        given
        and (len(shares) == 1 or not data.find("landings_at_age"))
        and not _has_own_weights(data, shares)
    ):
        weights = given
        catch.by_age.use(given)
    parts = [
        Part(
            share.fleet,
            share.fate,
            total_of(catch, share.total, share.label),
            None if catch.no_ages else table_of(catch, "catch_at_age", share.numbers),
            table_of(catch, "catch_weight", share.weights),
        )
        for share in shares
    ]
    lone = catch.yearly.used[0] if len(catch.yearly.used) == 1 else None
    name = lone.name if lone and lone.kind == "landings" else "Removals"
    total = total_of(catch, np.sum(totals, axis=0), name) if totals else None
    usable = None if catch.no_ages else whole_numbers
    return Removals(
        total, usable, weights, parts, catch.yearly, catch.by_age, catch.in_numbers, catch.no_ages
    )


def _has_own_weights(data: StockData, shares: list[Share]) -> bool:
    return bool(data.find("landings_at_age")) and any(
        s.kind != "catch_weight" for one in shares for s in one.weights_from
    )


def completed_catch(data: StockData) -> CatchTables | None:
    """Each part of the catch by year and by age, as far as the data allow."""
    catch = gather(data)
    if catch is None:
        return None
    mark_unsampled(catch)
    complete_weights(catch, data)
    known_scale = set_scale(catch)
    splitting.warn_of_unmatched_fleets(catch)
    for share in catch.shares:
        table = share.numbers_from[0] if share.numbers_from else None
        if table and table.kind != "catch_at_age" and holds_proportions(table):
            covered = [share] if share.fleet else catch.of(share.fate)
            raise_proportions(catch, share, splitting.summed_totals(covered))
            catch.by_age.use(*(series for one in covered for series in one.total_from))
    splitting.split_whole_catch(catch, data)
    for fate in FATES:
        splitting.split_among_fleets(catch, fate)
    filling.close_idle_fleets(catch)
    filling.fill_ages(catch)
    filling.fill_totals(catch)
    filling.ages_from_landings(catch)
    catch.shares.sort(key=lambda share: share.fate == "discards")
    for share in catch.shares:
        catch.by_age.use(*share.numbers_from, *share.weights_from)
    for provenance in (catch.yearly, catch.by_age):
        if len(catch.shares) > 1:
            provenance.notes.insert(
                0, f"The removals are the sum of the {listed(s.label for s in catch.shares)}."
            )
        if (
            not known_scale
            and catch.first_weights
            and {bool(series.ages) for series in provenance.used} == {True, False}
        ):
            (provenance.warnings if catch.first_numbers else provenance.notes).append(
                "Where no unit is stated, numbers at age are taken to be in thousands, weights in kg and totals in tonnes."
            )
    return catch


def total_of(catch: CatchTables, values: Floats | None, name: str) -> Series | None:
    if values is None or np.isnan(values).all():
        return None
    unit = catch.numbers_unit if catch.in_numbers else "tonnes" if stated_scale(catch) else None
    unit = catch.first_total.unit if catch.first_total else unit
    rows = _span(values)
    return yearly_series("landings", name[:200], catch.years[rows], values[rows], unit=unit)


def table_of(catch: CatchTables, kind: Kind, values: Floats | None) -> Series | None:
    if values is None or np.isnan(values).all():
        return None
    weights_unit = catch.first_weights.unit if catch.first_weights else None
    unit = (
        catch.numbers_unit if kind == "catch_at_age" else None if kind == "landing_fraction" else weights_unit
    )
    rows = _span(values)
    return age_series(
        kind,
        KIND_LABELS[kind],
        catch.years[rows],
        catch.ages,
        values[rows],
        unit=unit,
        plus_group=catch.plus_group,
    )


def weights_of(catch: CatchTables, kind: Kind, shares: list[Share]) -> Series | None:
    """The mean weights of these shares, by numbers caught."""
    weighed = [share for share in shares if share.weights is not None and share.numbers is not None]
    if not weighed:
        return None
    if all(share.weights is weighed[0].weights for share in weighed):
        return table_of(catch, kind, weighed[0].weights)
    return table_of(catch, kind, mean_weights([s.numbers for s in weighed], [s.weights for s in weighed]))


def _span(values: Floats) -> slice:
    known = np.flatnonzero(~np.isnan(values.reshape(len(values), -1)).all(axis=1))
    return slice(known[0], known[-1] + 1)
