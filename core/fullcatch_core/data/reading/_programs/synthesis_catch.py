"""The fleets of a Stock Synthesis data file, to yearly landings and discards in one unit, with their ages."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data.reading._programs.stream import Value, draft_of
from fullcatch_core.data.reading._programs.synthesis_ages import composition_draft
from fullcatch_core.data.reading._programs.synthesis_data import Contents
from fullcatch_core.data.reading._programs.synthesis_removals import Removal, Removals, When, shares_at
from fullcatch_core.data.reading._programs.synthesis_weight_rows import Weights
from fullcatch_core.data.reading.choices import how_to_choose
from fullcatch_core.data.reading.drafts import Draft, Part
from fullcatch_core.data.series import Kind
from fullcatch_core.errors import InputError
from fullcatch_core.wording import year_list


def add_catches(part: Part, contents: Contents, weights: Weights | None) -> None:
    fleets = [
        one
        for number, fleet in contents.frame.fleets.items()
        if fleet.fishes
        for one in _by_season(Removals(contents, number, weights), part)
    ]
    tonnes = any(
        any(one.amounts.values()) and not one.in_numbers for f in fleets for one in (f.landed, f.thrown)
    )
    for fleet in fleets:
        rows = (row for row in contents.catches if row[2].number == fleet.number)
        line = next((row[0].row for row in rows), 0)
        for removal in (fleet.landed, fleet.thrown):
            if removal is fleet.thrown and not (removal.amounts or removal.compositions):
                continue
            total = _total(part, fleet, removal, line, fleets if tonnes else None)
            drafts = [total, _ages(fleet, removal, total, line)] if removal.compositions else [total]
            for draft in drafts:
                draft.fleet = fleet.fleet.name if len(fleets) > 1 else None
            part.drafts += drafts


def _by_season(fleet: Removals, part: Part) -> list[Removals]:
    """Seasons' ages in tonnes cannot be added without weights. As fleets, they are added when those are known."""
    removals = (fleet.landed, fleet.thrown)
    fished = sorted({season for one in removals for (_, season), amount in one.amounts.items() if amount})
    mixed = any(not one.in_numbers and len({when[1] for when in one.compositions}) > 1 for one in removals)
    if fleet.weights or not mixed or len(fished) < 2:
        return [fleet]
    seasons = []
    for season in fished:
        one = copy(fleet)
        one.fleet, one.seasons = (
            replace(fleet.fleet, name=f"{fleet.fleet.name} season {season}"),
            range(season, season + 1),
        )
        one.landed, one.thrown = (
            Removal(
                removal.in_numbers,
                {(year, season): removal.amounts.get((year, season), 0) for year, _ in removal.amounts},
                {
                    (year, season): shares_at(removal.compositions, (year, season))
                    for year, _ in removal.compositions
                },
            )
            for removal in removals
        )
        seasons.append(one)
    part.notes.append(
        f"each season of {fleet.fleet.name} is read as a fleet, since their ages cannot be added without wtatage.ss."
    )
    return seasons


def _total(
    part: Part, fleet: Removals, removal: Removal, line: int, weighed: Sequence[Removals] | None
) -> Draft:
    """`weighed` is all the fleets, if any of the catch is in tonnes. Then so must this be."""
    landed = removal is fleet.landed
    label = f"{fleet.fleet.name} {'catch' if landed else 'discards'}"
    amounts, notes, lacking = removal.amounts, [], None
    in_numbers = removal.in_numbers if any(amounts.values()) else weighed is None
    if weighed and in_numbers:
        ages = removal.compositions or fleet.landed.compositions or _of_all(weighed)
        if fleet.weights and ages:
            amounts = {
                when: n * float(shares_at(ages, when) @ fleet.kilos(when)) for when, n in amounts.items()
            }
            in_numbers = False
            notes.append(
                "its numbers are turned into tonnes by the weights in wtatage.ss and "
                + (
                    "its own ages."
                    if removal.compositions
                    else "the ages of the landings, since it has none."
                )
            )
        else:
            lacking = "wtatage.ss with this fleet's weights" if ages else "age compositions and wtatage.ss"
    sums: dict[int, float] = {}
    for (year, _), amount in amounts.items():
        sums[year] = sums.get(year, 0) + amount
    if len(sums) < len(amounts):
        notes.append("each year is the sum of its seasons.")
    if landed and sums and (idle := set(fleet.frame.years) - sums.keys()):
        sums |= dict.fromkeys(idle, 0.0)
        notes.append(f"it has no row in {year_list(idle)}, which in Stock Synthesis means no catch.")
    unseen = {when[0] for when, kept in fleet.landed.amounts.items() if kept and when not in amounts}
    if unseen := unseen & sums.keys():
        notes.append(f"a season with landings has no row in {year_list(unseen)}, and counts as no discards.")
    if not landed:
        notes.append("all are counted as dead, since their survival is not in this file.")
    draft = draft_of(
        label,
        "landings" if landed else "discards",
        [(year, None, Value(amount, line)) for year, amount in sorted(sums.items())],
        unit="thousands" if in_numbers else "tonnes",
        heading="landings" if landed else "discards",
        notes=notes,
    )
    if lacking and not landed:
        draft.left_out = (
            f"they are in numbers of fish, and cannot be added to a catch in tonnes without {lacking}."
        )
    elif lacking and not any(one.casefold() == label.casefold() for one in part.choice.columns):
        cause = f"{label} is in numbers of fish, and the rest of the catch is in tonnes."
        example = how_to_choose(part.guess.file, columns={label: {"ignore": True}})
        part.faults.append(InputError(part.place, cause, f"Give {lacking} too, or leave it out {example}"))
    return draft


def _of_all(fleets: Sequence[Removals]) -> dict[When, Floats]:
    """The numbers landed by the fleets that have ages."""
    numbers: dict[When, Floats] = {}
    for fleet in fleets:
        for when in fleet.landed.compositions:
            numbers[when] = numbers.get(when, 0) + fleet.numbers(fleet.landed, when)
    return {when: row for when, row in numbers.items() if row.any()}


def _ages(fleet: Removals, removal: Removal, total: Draft, line: int) -> Draft:
    by_year, added, filled = {}, False, set[int]()
    for year in sorted({year for year, _ in removal.compositions}):
        sampled = [(year, season) for season in fleet.seasons if (year, season) in removal.compositions]
        fished = [(year, season) for season in fleet.seasons if removal.amounts.get((year, season))]
        if len({*sampled, *fished}) == 1:
            by_year[year] = removal.compositions[sampled[0]]
            continue
        rows = [fleet.numbers(removal, when) for when in fished]
        if not np.any(rows):
            rows = [shares_at(removal.compositions, when) for when in sampled]
        by_year[year] = np.sum(rows, axis=0) / np.sum(rows)
        added = added or len(fished) > 1
        filled |= {when[0] for when in fished if when not in sampled}
    landed = removal is fleet.landed
    kind: Kind = "catch_at_age" if landed else "discards_at_age"
    draft = composition_draft(f"{total.label} ages", kind, by_year, fleet.ages, line)
    draft.heading = "landings" if landed and fleet.thrown.amounts else ""
    draft.notes += fleet.notes * landed + ["its seasons are added by the numbers caught in each."] * added
    if filled:
        draft.notes.append(
            f"a season with a catch has no ages in {year_list(filled)}. It takes those of its nearest years, or "
            "else of the other seasons."
        )
    if total.left_out:
        draft.left_out = "it has no total to be raised to."
    return draft
