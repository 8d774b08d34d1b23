"""A subtotal among fleets, such as "commercial" beside trawl and gillnet, is not added to its own parts."""

from collections.abc import Sequence

import numpy as np

from fullcatch_core.data.reading._catch_words import Said, names_a_fleet
from fullcatch_core.data.reading._fleet_names import AMOUNTS, QUALITIES, fate_of
from fullcatch_core.data.reading._placed import Cells, Placed, derive, known, observations, ready, where
from fullcatch_core.data.reading._sum_search import Sum
from fullcatch_core.data.reading._tallies import Tally
from fullcatch_core.data.reading._total_names import says_total
from fullcatch_core.data.reading.choices import how_to_choose
from fullcatch_core.data.reading.drafts import Part
from fullcatch_core.data.reading.report import AmbiguityError
from fullcatch_core.data.reading.sources import stem
from fullcatch_core.wording import listed, year_list

_Group = tuple[bool, Said]
_LEAST_YEARS_TO_NOTE = 3


def settle_subtotals(parts: Sequence[Part]) -> None:
    groups: dict[_Group, list[Placed]] = {}
    for one in ready(parts):
        if one[1].kind in AMOUNTS and not one[1].exact:
            groups.setdefault((one[1].by_age, fate_of(one)), []).append(one)
    fleets = _Fleets(parts, groups)
    for key in sorted(groups, key=lambda key: (key[1] == "discards", key)):
        fleets.search([one for one in groups[key] if one[1].wanted and one[1].values])
    for group in groups.values():
        _ask_of_other_totals([one for one in group if one[1].wanted and one[1].values], fleets.settled)


def _name(placed: Placed) -> str:
    part, draft = placed
    alone = (part.grid.sheet or stem(part.guess.file)) if len(part.drafts) == 1 else ""
    return draft.key[1] or alone or draft.heading


def _is_chosen(placed: Placed) -> bool:
    """The user has said what this very column is."""
    label = placed[1].label.casefold()
    return any(own.kind for name, own in placed[0].choice.columns.items() if name.casefold() == label)


class _Fleets:
    def __init__(self, parts: Sequence[Part], groups: dict[_Group, list[Placed]]) -> None:
        self.weights = [one for one in ready(parts) if one[1].kind in QUALITIES and not one[1].exact]
        self.groups = {
            key: {one[1].fleet.casefold(): one for one in group if one[1].fleet}
            for key, group in groups.items()
        }
        self.settled: list[Placed] = []

    def search(self, group: list[Placed]) -> None:
        """The smallest first, so that a total of subtotals is compared with the fleets themselves."""
        if sum(bool(draft.fleet) for _, draft in group) < 2 or len(group) < 3:
            return
        tally = Tally([draft for _, draft in group], [_name(one) for one in group])
        for at in map(int, np.argsort(np.nansum(tally.table, axis=1), kind="stable")):
            whole = group[at]
            if not whole[1].wanted or whole in self.settled or _is_chosen(whole):
                continue
            among = [
                n
                for n, (_, draft) in enumerate(group)
                if n != at and draft.wanted and draft.values and draft.fleet
            ]
            if not (found := tally.sum_for(at, among)):
                continue
            members = [group[n] for n in found.parts]
            if not whole[1].fleet:
                # A total of every fleet is checked against them once the catch is parted.
                if tally.leaves_catch_out(at, found, among):
                    self._take_out(whole, members)
            elif tally.is_sure(at, found):
                again = tally.sum_for(at, [n for n in among if n not in found.parts])
                self._replace(whole, members)
                if again and again.beyond_chance:
                    for n in again.parts:
                        group[n][1].count_as(
                            f"it is a part of {where(whole)}, which other series divide too."
                        )
            elif found.suspect and not whole[1].as_fleet:
                self.settled.append(whole)
                cause = f"is the sum of {_listed(members)}, but the figures are too few to show that it is their subtotal."
                _ask(whole, cause, 'If it is their subtotal, choose "ignore".')
            elif len({year for year, _ in tally.spots}) >= _LEAST_YEARS_TO_NOTE:
                whole[1].notes.append(
                    f"it equals the sum of {_listed(members)}, but may only be a fixed share of the catch, so it "
                    "is added to them. Check that it is not their subtotal."
                )
            if whole in self.settled and whole[1].wanted and whole[1].values:
                tally = Tally([draft for _, draft in group], tally.names)

    def _replace(self, whole: Placed, members: list[Placed]) -> None:
        """In its totals and its ages alike, either the group counts or its fleets do."""
        name = (whole[1].fleet or "").casefold()
        names = [(draft.fleet or "").casefold() for _, draft in members]
        for discarded in (True,) if fate_of(whole) == "discards" else (False, True):
            tables = [
                (fleets[name], [fleets[one] for one in names if one in fleets and fleets[one][1].wanted])
                for (_, fate), fleets in self.groups.items()
                if (fate == "discards") == discarded and name in fleets and fleets[name][1].wanted
            ]
            divided = all(len(own) == len(names) for _, own in tables)
            for table, own in tables:
                if divided:
                    self._take_out(table, own)
                    continue
                self.settled.append(table)
                for _, draft in own:
                    draft.count_as(f"it is a part of {where(table)}, which is given more fully and is read.")
        self._hand_down_weights(name, members)

    def _take_out(self, whole: Placed, members: list[Placed]) -> None:
        self.settled.append(whole)
        draft = whole[1]
        tally = Tally([draft, *(one for _, one in members)], [""] * (len(members) + 1))
        found = tally.sum_for(0, range(1, len(members) + 1))
        reason = f"it is a subtotal of {_listed(members)}, which are read"
        if found and len(found.off):
            years = year_list({tally.spots[at][0] for at in found.off})
            reason += f". Check {years}, where they do not come to it"
        rest = _beyond_parts(tally, found, members) if found else {}
        if not any(rest.values()):
            draft.count_as(f"{reason}.")
            return
        draft.values, draft.fleet = observations(rest), draft.fleet or "Other"
        years = year_list({year for (year, _), value in rest.items() if value})
        draft.notes.append(
            f"{reason}. Only what it holds beyond them in {years}, where some are missing, counts."
        )

    def _hand_down_weights(self, name: str, members: list[Placed]) -> None:
        """The weights of a group that is left out serve those of its fleets that have none."""
        if any(fleets[name][1].wanted for fleets in self.groups.values() if name in fleets):
            return
        held = {(draft.kind, (draft.fleet or "").casefold()) for _, draft in self.weights}
        for part, draft in [one for one in self.weights if (one[1].fleet or "").casefold() == name]:
            for fleet in (member.fleet or "" for _, member in members):
                if draft.wanted and draft.kind and (draft.kind, fleet.casefold()) not in held:
                    derive((part, draft), draft.kind, {**known(draft)}, f"it serves {fleet}.", draft.unit)
                    part.derived[-1].fleet = fleet
                    self.weights.append((part, part.derived[-1]))
            draft.count_as("it belongs to a subtotal, whose fleets are read.")


def _beyond_parts(tally: Tally, found: Sum, members: list[Placed]) -> Cells:
    """What row 0 holds where a part is missing. The parts get zeros there, or their gaps would be filled on top."""
    whole, parts = tally.table[0], tally.table[1:]
    rest = whole - np.nansum(parts, axis=0)
    gaps = np.isnan(parts) & (rest >= -found.tolerance)
    for (_, draft), own in zip(members, gaps, strict=True):
        if own.any():
            cells: Cells = {(point.year, point.age): point.value for point in draft.values or ()}
            draft.values = observations(cells | {tally.spots[at]: 0.0 for at in np.flatnonzero(own)})
            draft.notes = [note for note in draft.notes if "missing in" not in note]
    kept = np.where(gaps.any(axis=0) & (rest > found.tolerance), rest / tally.factors[0], 0)
    return {spot: round(float(value), 9) for spot, value in zip(tally.spots, kept, strict=True)}


def _listed(members: list[Placed]) -> str:
    names = [draft.fleet or draft.label for _, draft in members]
    return listed(names if len(names) <= 6 else [*names[:5], f"{len(names) - 5} others"])


def _ask_of_other_totals(group: list[Placed], settled: list[Placed]) -> None:
    """One fleet that is called a total, and is no sum of the others, may still include some of them."""
    fleets = [one for one in group if one[1].fleet]
    totals = [one for one in fleets if says_total(_name(one))]
    if len(totals) != 1 or totals[0] in settled or _is_chosen(totals[0]):
        return
    total = totals[0]
    if any(draft.as_fleet for _, draft in fleets) or names_a_fleet(_name(total)):
        return
    if within := [one for one in fleets if one is not total and _could_be_within(one, total)]:
        cause = f"is called a total, but is not the sum of other fleets. It may include {_listed(within)}."
        _ask(total, cause, 'Otherwise choose "ignore" for it, or for those that it includes.')


def _ask(total: Placed, cause: str, otherwise: str) -> None:
    part, draft = total
    example = how_to_choose(part.guess.file, **part.address, columns={draft.label: {"as_fleet": True}})
    cure = f"If it is one more fleet, add it {example} {otherwise}"
    part.faults.append(
        AmbiguityError(part.place, f"{where(total)} {cause}", cure, "ignore", ["as_fleet"], draft.label)
    )
    draft.values = None


def _could_be_within(one: Placed, total: Placed) -> bool:
    tally = Tally([one[1], total[1]], ["", ""])
    shared = tally.table[:, np.isfinite(tally.table).all(axis=0)]
    return bool(0 < shared[0].sum() <= shared[1].sum())
