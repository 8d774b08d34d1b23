"""The years and ages that one part of the catch lacks while another has them. Each rule leaves a warning."""

from collections.abc import Callable

import numpy as np

from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.data._catch.gaps import (
    NEAREST_YEARS,
    from_nearest_years,
    in_proportion,
    mean_weights,
    ratio,
)
from fullcatch_core.data._catch.raising import raised
from fullcatch_core.data._catch.tables import CatchTables, Provenance, Share
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed, year_list


def _years_known(table: Floats | None, years: int) -> Mask:
    return (
        np.zeros(years, bool)
        if table is None
        else np.asarray(~np.isnan(table.reshape(years, -1)).all(axis=1))
    )


def _years_with(catch: CatchTables, shares: list[Share], *, ages_only: bool = False) -> Mask:
    tables = [share.numbers for share in shares] + [share.total for share in shares if not ages_only]
    return np.asarray(np.any([_years_known(table, len(catch.years)) for table in [None, *tables]], axis=0))


def _related_landings(catch: CatchTables, share: Share, has: Callable[[Share], bool]) -> list[Share]:
    """What a share is likely to move with: its own fleet's landings, or else all the other landings."""
    landed = [other for other in catch.of("landings") if other is not share and has(other)]
    return [other for other in landed if other.fleet == share.fleet] or landed


def close_idle_fleets(catch: CatchTables) -> None:
    """Before its first landings and after its last, a fleet is taken not to have fished."""
    fished, sampled = (_years_with(catch, catch.of("landings"), ages_only=only) for only in (False, True))
    for share in catch.of("landings"):
        own = _years_with(catch, [share])
        active = np.maximum.accumulate(own) & np.maximum.accumulate(own[::-1])[::-1]
        idle = ~active & fished
        if not idle.any():
            continue
        if share.total is not None:
            share.total = np.where(idle, 0, share.total)
        if share.numbers is not None:
            share.numbers = np.where((idle & sampled)[:, None], 0, share.numbers)
        for provenance in (catch.yearly, catch.by_age):
            provenance.warnings.append(
                f"The {share.label} have no value in {year_list(catch.years[idle])}, so that fleet is taken not "
                "to have fished then. Write 0 to confirm it, or give its catch."
            )


def fill_ages(catch: CatchTables) -> None:
    """Only in years whose landings were sampled. A year with no ages at all is left to the model."""
    sampled = _years_with(catch, catch.of("landings"), ages_only=True)
    for share in sorted(catch.shares, key=lambda share: share.fate == "discards"):
        if share.numbers is None or len(catch.shares) == 1:
            continue
        if share.total is not None:
            usual = from_nearest_years(ratio(share.numbers, share.numbers.sum(axis=1, keepdims=True)))
            numbers = raised(catch, usual, share.weights, share.total)
            rows = sampled & np.isnan(share.numbers).all(axis=1) & ~np.isnan(numbers).any(axis=1)
            share.numbers = np.where(rows[:, None], numbers, share.numbers)
            if (rows := rows & (share.total > 0)).any():
                catch.by_age.use(*share.total_from)
                catch.by_age.warnings.append(
                    f"The {share.label} have no ages in {year_list(catch.years[rows])}. Their total is given "
                    f"the age composition of their nearest {NEAREST_YEARS} years."
                )
        if others := _related_landings(catch, share, lambda other: other.numbers is not None):
            reference = np.sum([other.numbers for other in others if other.numbers is not None], axis=0)
            share.numbers = _in_step(catch, share, share.numbers, reference, others, catch.by_age)


def _in_step(
    catch: CatchTables,
    share: Share,
    values: Floats,
    reference: Floats,
    others: list[Share],
    provenance: Provenance,
) -> Floats:
    filled = in_proportion(values, reference)
    rows = (np.isnan(values) & ~np.isnan(filled)).reshape(len(values), -1).any(axis=1)
    if rows.any():
        provenance.warnings.append(
            f"The {share.label}{' at age' * (values.ndim > 1)} are missing in {year_list(catch.years[rows])}. They "
            f"are filled by their ratio to the {listed(other.label for other in others)} in the nearest "
            f"{NEAREST_YEARS} years. Write 0 if there were none."
        )
    return filled


def fill_totals(catch: CatchTables) -> None:
    """A total that is not given is the sum of numbers × weights; failing that, it keeps step with the landings."""
    for share in catch.shares:
        catch.yearly.use(*share.total_from)
        weights = share.weights if share.weights is None else from_nearest_years(share.weights)
        amount = catch.amount(share.numbers, weights)
        given = np.full(len(catch.years), np.nan) if share.total is None else share.total
        if (rows := np.isnan(given) & ~np.isnan(amount)).any():
            catch.yearly.use(*share.numbers_from, *share.weights_from)
            catch.yearly.warnings += [
                w for w in catch.by_age.warnings if w.startswith(f"The {share.label} at age")
            ]
            catch.yearly.notes.append(
                f"The {share.label} of {year_list(catch.years[rows])} are the sum over ages of their numbers"
                f"{' times their weights' * (not catch.in_numbers)}."
            )
        share.total = np.where(np.isnan(given), amount, given)
    for share in sorted(catch.shares, key=lambda share: share.fate == "discards"):
        assert share.total is not None
        others = _related_landings(
            catch, share, lambda other: bool(_years_known(other.total, len(catch.years)).any())
        )
        if np.isnan(share.total).all():
            share.total = None
            catch.yearly.warnings.append(
                f"The {share.label} are left out of the yearly removals, which are too low by that much: they are "
                "known only in numbers. Add their weights at age, or their yearly total."
            )
        elif others:
            reference = np.sum([other.total for other in others if other.total is not None], axis=0)
            before = len(catch.yearly.warnings)
            share.total = _in_step(catch, share, share.total, reference, others, catch.yearly)
            catch.by_age.warnings += catch.yearly.warnings[before:] if share.numbers is None else []


def ages_from_landings(catch: CatchTables) -> None:
    """A part that is known only in total takes the age composition of the landings."""
    assumed = []
    for share in (share for share in catch.shares if share.numbers is None and catch.ages):
        landed = _related_landings(catch, share, lambda other: other.numbers is not None)
        weighed = [one for one in landed if one.weights is not None]
        if not landed or share.total is None or not (weighed or catch.in_numbers):
            lacking = "weights at age" if landed else "landings at age"
            cause = f"they have no ages, and without {lacking} they cannot be added to the catch at age."
            fault = InputError(share.label[0].upper() + share.label[1:], cause, f"Add {lacking}.")
            catch.no_ages = catch.no_ages or fault
            continue
        if weighed:
            usual = mean_weights([one.numbers for one in landed], [one.weights for one in landed])
            own = usual if share.weights is None else share.weights
            share.weights_from = share.weights_from or [s for one in weighed for s in one.weights_from]
            share.weights = np.where(np.isnan(own), usual, own)
        composition = np.sum([one.numbers for one in landed if one.numbers is not None], axis=0)
        usual = from_nearest_years(ratio(composition, composition.sum(axis=1, keepdims=True)))
        composition = np.where(composition.sum(axis=1, keepdims=True) == 0, usual, composition)
        assumed.append((share, raised(catch, composition, share.weights, share.total)))
        catch.by_age.use(*share.total_from)
        catch.by_age.warnings.append(
            f"The {share.label} are known only in total, so they are given the age composition of the "
            f"{listed(one.label for one in landed)}."
            + " Discards are often younger: if so, too few young fish are counted."
            * (share.fate == "discards")
        )
    for share, numbers in assumed:
        share.numbers = numbers
