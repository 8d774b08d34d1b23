"""The weights and maturity in wtatage.ss."""

from statistics import median

import numpy as np

from fullcatch_core.data.reading._programs.stream import draft_of
from fullcatch_core.data.reading._programs.synthesis_data import Contents
from fullcatch_core.data.reading._programs.synthesis_removals import Removal, Removals
from fullcatch_core.data.reading._programs.synthesis_weight_rows import (
    FECUNDITY,
    START_OF_YEAR,
    Table,
    Weights,
    mean_row,
)
from fullcatch_core.data.reading.drafts import Draft, Part
from fullcatch_core.data.series import Kind

# Fecundity is often taken at smoothed weights, so its ratio to the weight can pass 1 a little.
_LARGEST_RATIO = 1.25


def read_synthesis_weights(part: Part, weights: Weights, contents: Contents | None) -> None:
    """`contents` are those of the data file, if it was given too: only that says which fleets fish, and when."""
    fleets = contents.frame.fleets if contents else {}
    fishing = {n: fleet.name for n, fleet in fleets.items() if fleet.fishes} if contents else {1: ""}
    for number in sorted(weights.rows):
        label = f"fleet {number}"
        if number == FECUNDITY:
            eggs, stock = (weights.table(one, females=True) for one in (FECUNDITY, START_OF_YEAR))
            part.drafts.append(_maturity(eggs, stock))
        elif number == START_OF_YEAR:
            part.drafts.append(_draft(label, "stock_weight", weights.table(number, 1), unit="kg"))
        elif number in fishing:
            for draft in _in_the_catch(label, number, weights, contents):
                draft.fleet = fishing[number] if len(fishing) > 1 else None
                part.drafts.append(draft)
        else:
            part.drafts.append(_draft(label, "catch_weight", weights.table(number), unit="kg"))
            part.drafts[
                -1
            ].left_out = "it is not known to be the catch of a fleet, or the stock at the start of the year."
    part.notes.append(
        "it is a Stock Synthesis file of weights at age; sexes and seasons, if any, are averaged. "
        + (
            "Years outside those of the data file are left out."
            if contents
            else "Fleet 1 is taken for the fishery."
        )
    )


def _in_the_catch(label: str, number: int, weights: Weights, contents: Contents | None) -> list[Draft]:
    plain = weights.table(number)
    if not contents or len(contents.frame.months) == 1 or not plain:
        return [_draft(label, "catch_weight", plain, unit="kg")]
    removals = Removals(contents, number, weights)
    landed, thrown = (
        _by_numbers(plain, removals, weights, one) for one in (removals.landed, removals.thrown)
    )
    if removals.thrown.compositions and landed != thrown:
        drafts = [
            _draft(label, "landing_weight", landed, unit="kg"),
            _draft(f"{label} discards", "discard_weight", thrown, unit="kg"),
        ]
    else:
        drafts = [_draft(label, "catch_weight", landed, unit="kg")]
    if plain != landed or len(drafts) > 1:
        drafts[0].notes.append("its seasons are averaged by the numbers caught in each.")
    return drafts


def _by_numbers(plain: Table, removals: Removals, weights: Weights, removal: Removal) -> Table:
    """Σ n·w / Σ n over a year's seasons. At an age that is not caught, the seasons count by their whole catch."""
    table = dict(plain)
    for year, row in plain.items():
        caught = {
            season: amount for season in removals.seasons if (amount := removal.amounts.get((year, season)))
        }
        if not caught:
            continue
        ages = range(len(row))
        each = np.array([weights.at(removals.number, year, season, ages) for season in caught])
        counts = np.repeat(np.array(list(caught.values()))[:, None], len(row), axis=1)
        if removal.compositions:
            numbers = np.array([removals.numbers(removal, (year, season)) for season in caught])
            numbers = numbers.take([age - removals.ages[0] for age in ages], axis=1, mode="clip")
            counts = np.where(numbers.sum(axis=0) > 0, numbers, counts)
        means = np.average(each, axis=0, weights=counts).round(12).tolist()
        table[year] = [value._replace(number=mean) for value, mean in zip(row, means, strict=True)]
    return table


def _draft(label: str, kind: Kind, table: Table, unit: str | None = None) -> Draft:
    cells = [(year, age, value) for year, row in table.items() for age, value in enumerate(row)]
    return draft_of(label, kind, cells, unit=unit)


def _maturity(fecundity: Table, weights: Table) -> Draft:
    if len({tuple(value.number for value in row) for row in fecundity.values()}) == 1 and weights:
        # One row for all years was made from the mean weights.
        weights = dict.fromkeys(weights, mean_row(weights.values()))
    shares = {
        year: [
            eggs._replace(number=eggs.number / weight.number if weight.number > 0 else 0)
            for eggs, weight in zip(row, weights[year], strict=True)
        ]
        for year, row in fecundity.items()
        if year in weights
    }
    largest = median([max(value.number for value in row) for row in shares.values()] or [0])
    capped = {
        year: [value._replace(number=min(value.number, 1)) for value in row] for year, row in shares.items()
    }
    draft = _draft("fleet -2", "maturity", capped)
    draft.notes.append(
        "maturity is taken as maturity × fecundity over the weight in the stock, and at most 1."
    )
    if not 0.5 < largest <= _LARGEST_RATIO:
        draft.left_out = "its fecundity is not a weight, so the proportion mature cannot be had from it."
    return draft
