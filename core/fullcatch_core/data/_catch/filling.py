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
from fullcatch_core.data._catch.ledger import Account, Ledger, Share
from fullcatch_core.data._catch.raising import raised
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed, year_list


def _years_known(table: Floats | None, years: int) -> Mask:
    return (
        np.zeros(years, bool)
        if table is None
        else np.asarray(~np.isnan(table.reshape(years, -1)).all(axis=1))
    )


def _years_with(ledger: Ledger, shares: list[Share], *, ages_only: bool = False) -> Mask:
    tables = [share.numbers for share in shares] + [share.total for share in shares if not ages_only]
    return np.asarray(np.any([_years_known(table, len(ledger.years)) for table in [None, *tables]], axis=0))


def _companions(ledger: Ledger, share: Share, has: Callable[[Share], bool]) -> list[Share]:
    """What a share is likely to move with: its own fleet's landings, or else all the other landings."""
    landed = [other for other in ledger.of("landings") if other is not share and has(other)]
    return [other for other in landed if other.fleet == share.fleet] or landed


def close_idle_fleets(ledger: Ledger) -> None:
    """Before its first landings and after its last, a fleet is taken not to have fished."""
    for share in ledger.of("landings"):
        own = _years_with(ledger, [share])
        active = np.maximum.accumulate(own) & np.maximum.accumulate(own[::-1])[::-1]
        idle = ~active & _years_with(ledger, ledger.of("landings"))
        if not idle.any():
            continue
        if share.total is not None:
            share.total = np.where(idle, 0, share.total)
        if share.numbers is not None:
            sampled = _years_with(ledger, ledger.of("landings"), ages_only=True)
            share.numbers = np.where((idle & sampled)[:, None], 0, share.numbers)
        for account in (ledger.yearly, ledger.by_age):
            account.warnings.append(
                f"The {share.label} have no value in {year_list(ledger.years[idle])}, so that fleet is taken not "
                "to have fished then. Write 0 to confirm it, or give its catch."
            )


def fill_ages(ledger: Ledger) -> None:
    """Only in years whose landings were sampled. A year with no ages at all is left to the model."""
    sampled = _years_with(ledger, ledger.of("landings"), ages_only=True)
    for share in sorted(ledger.shares, key=lambda share: share.fate == "discards"):
        if share.numbers is None or len(ledger.shares) == 1:
            continue
        if share.total is not None:
            usual = from_nearest_years(ratio(share.numbers, share.numbers.sum(axis=1, keepdims=True)))
            numbers = raised(ledger, usual, share.weights, share.total)
            rows = sampled & np.isnan(share.numbers).all(axis=1) & ~np.isnan(numbers).any(axis=1)
            share.numbers = np.where(rows[:, None], numbers, share.numbers)
            if (rows := rows & (share.total > 0)).any():
                ledger.by_age.use(*share.total_from)
                ledger.by_age.warnings.append(
                    f"The {share.label} have no ages in {year_list(ledger.years[rows])}. Their total is given "
                    f"the age composition of their nearest {NEAREST_YEARS} years."
                )
        if others := _companions(ledger, share, lambda other: other.numbers is not None):
            reference = np.sum([other.numbers for other in others if other.numbers is not None], axis=0)
            share.numbers = _in_step(ledger, share, share.numbers, reference, others, ledger.by_age)


def _in_step(
    ledger: Ledger, share: Share, values: Floats, reference: Floats, others: list[Share], account: Account
) -> Floats:
    filled = in_proportion(values, reference)
    rows = (np.isnan(values) & ~np.isnan(filled)).reshape(len(values), -1).any(axis=1)
    if rows.any():
        account.warnings.append(
            f"The {share.label}{' at age' * (values.ndim > 1)} are missing in {year_list(ledger.years[rows])}. They "
            f"are filled by their ratio to the {listed(other.label for other in others)} in the nearest "
            f"{NEAREST_YEARS} years. Write 0 if there were none."
        )
    return filled


def fill_totals(ledger: Ledger) -> None:
    """A total that is not given is the sum of numbers × weights; failing that, it keeps step with the landings."""
    for share in ledger.shares:
        ledger.yearly.use(*share.total_from)
        weights = share.weights if share.weights is None else from_nearest_years(share.weights)
        amount = ledger.amount(share.numbers, weights)
        given = np.full(len(ledger.years), np.nan) if share.total is None else share.total
        if (rows := np.isnan(given) & ~np.isnan(amount)).any():
            ledger.yearly.use(*share.numbers_from, *share.weights_from)
            ledger.yearly.warnings += [
                w for w in ledger.by_age.warnings if w.startswith(f"The {share.label} at age")
            ]
            ledger.yearly.notes.append(
                f"The {share.label} of {year_list(ledger.years[rows])} are the sum over ages of their numbers"
                f"{' times their weights' * (not ledger.in_numbers)}."
            )
        share.total = np.where(np.isnan(given), amount, given)
    for share in sorted(ledger.shares, key=lambda share: share.fate == "discards"):
        assert share.total is not None
        others = _companions(
            ledger, share, lambda other: bool(_years_known(other.total, len(ledger.years)).any())
        )
        if np.isnan(share.total).all():
            share.total = None
            ledger.yearly.warnings.append(
                f"The {share.label} are left out of the yearly removals, which are too low by that much: they are "
                "known only in numbers. Add their weights at age, or their yearly total."
            )
        elif others:
            reference = np.sum([other.total for other in others if other.total is not None], axis=0)
            before = len(ledger.yearly.warnings)
            share.total = _in_step(ledger, share, share.total, reference, others, ledger.yearly)
            ledger.by_age.warnings += ledger.yearly.warnings[before:] if share.numbers is None else []


def lend_ages(ledger: Ledger) -> None:
    """A part that is known only in total takes the age composition of the landings."""
    lent = []
    for share in (share for share in ledger.shares if share.numbers is None and ledger.ages):
        donors = _companions(ledger, share, lambda other: other.numbers is not None)
        weighed = [donor for donor in donors if donor.weights is not None]
        if not donors or share.total is None or not (weighed or ledger.in_numbers):
            lacking = "weights at age" if donors else "landings at age"
            cause = f"they have no ages, and without {lacking} they cannot be added to the catch at age."
            fault = InputError(share.label[0].upper() + share.label[1:], cause, f"Add {lacking}.")
            ledger.no_ages = ledger.no_ages or fault
            continue
        if weighed:
            usual = mean_weights([one.numbers for one in donors], [one.weights for one in donors])
            own = usual if share.weights is None else share.weights
            share.weights_from = share.weights_from or [s for donor in weighed for s in donor.weights_from]
            share.weights = np.where(np.isnan(own), usual, own)
        composition = np.sum([donor.numbers for donor in donors if donor.numbers is not None], axis=0)
        usual = from_nearest_years(ratio(composition, composition.sum(axis=1, keepdims=True)))
        composition = np.where(composition.sum(axis=1, keepdims=True) == 0, usual, composition)
        lent.append((share, raised(ledger, composition, share.weights, share.total)))
        ledger.by_age.use(*share.total_from)
        ledger.by_age.warnings.append(
            f"The {share.label} are known only in total, so they are given the age composition of the "
            f"{listed(donor.label for donor in donors)}."
            + " Discards are often younger: if so, too few young fish are counted."
            * (share.fate == "discards")
        )
    for share, numbers in lent:
        share.numbers = numbers
