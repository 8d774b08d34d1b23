"""Catches, landings and discards of each fleet to the stock's kinds, so that every fish counts once."""

import re
from collections.abc import Sequence
from statistics import median

from fullcatch_core.data._catch.tables import conversion
from fullcatch_core.data.reading._catch_words import Said
from fullcatch_core.data.reading._fleet_kinds import give_fleet_kinds
from fullcatch_core.data.reading._fleet_names import AMOUNTS, QUALITIES, fate_of
from fullcatch_core.data.reading._placed import Cells, Placed, derive, known, observations, ready, where
from fullcatch_core.data.reading.drafts import Draft, Part
from fullcatch_core.data.reading.labels import words
from fullcatch_core.data.reading.overrides import LANDINGS_PREFERRED
from fullcatch_core.data.reading.vocabulary import is_result
from fullcatch_core.errors import InputError
from fullcatch_core.wording import year_list

_ROUNDING = 0.01
_LARGEST_CATCH_OVER_LANDINGS = 50


def settle_catch_parts(parts: Sequence[Part]) -> None:
    placed = [one for one in ready(parts) if one[1].kind in AMOUNTS + QUALITIES and not one[1].exact]
    groups: dict[tuple[str, bool], list[Placed]] = {}
    for one in placed:
        groups.setdefault(((one[1].fleet or "").casefold(), one[1].by_age), []).append(one)
    for (fleet, by_age), group in groups.items():
        fates: dict[Said, list[Placed]] = {}
        for one in (one for one in group if one[1].kind in AMOUNTS):
            fates.setdefault(fate_of(one), []).append(one)
        if fates.get("catch") and all(len(rivals) == 1 for rivals in fates.values()):
            found = {fate: rivals[0] for fate, rivals in fates.items()}
            if not by_age:
                _part_yearly(found)
            elif fleet:
                _part_fleet_by_age(found, group)
            else:
                _part_whole_by_age(found, group)
    give_fleet_kinds(parts)
    efforts = [draft for part, draft in ready(parts, "effort") if any(other.fleet for other in part.drafts)]
    for draft in efforts if len(efforts) > 1 else ():
        draft.left_out = (
            "a stock holds one series of effort. To use this one, ignore those of the other fleets."
        )


def _in_unit_of(draft: Draft, other: Draft) -> dict[tuple[int, int | None], float] | None:
    try:
        factor = conversion(draft.series(), other.series())
    except InputError:
        return None
    return {spot: value * factor for spot, value in known(draft).items()}


def _part_yearly(found: dict[Said, Placed]) -> None:
    catch, landed, thrown = found["catch"], found.get("landings"), found.get("discards")
    if landed is None:
        if thrown and (discards := _in_unit_of(thrown[1], catch[1])):
            _take_out_discards(catch[1], discards)
        return
    whole, landings = _in_unit_of(catch[1], landed[1]) or {}, known(landed[1])
    if _is_another_estimate(catch, landed):
        catch[1].left_out = LANDINGS_PREFERRED
        return
    ratios = [whole[spot] / landings[spot] for spot in whole.keys() & landings.keys() if landings[spot] > 0]
    if not ratios or not 1 - _ROUNDING <= median(ratios) < _LARGEST_CATCH_OVER_LANDINGS:
        if catch[0] is landed[0]:
            catch[1].left_out = LANDINGS_PREFERRED
        return
    given = (_in_unit_of(thrown[1], landed[1]) if thrown else None) or {}
    kept = {
        spot: min(landings.get(spot, max(value - given.get(spot, 0), 0)), value)
        for spot, value in whole.items()
    }
    if changed := {
        spot[0] for spot, value in kept.items() if spot not in landings or value < landings[spot] * (1 - 1e-4)
    }:
        landed[1].notes.append(
            f"in {year_list(changed)} it is missing or above the catch, so the catch is used."
        )
        blank: Cells = {(point.year, None): point.value for point in landed[1].values or ()}
        landed[1].values = observations(
            blank | {spot: value for spot, value in kept.items() if spot[0] in changed}
        )
    rest = {spot: round(value - kept[spot], 9) for spot, value in whole.items()}
    if all(abs(value - given.get(spot, 0)) <= 1e-3 * whole[spot] for spot, value in rest.items()):
        catch[1].count_as(
            f"it equals the landings{' plus the discards' * any(given.values())}, which are read."
        )
        if thrown and thrown[1].values:
            thrown[1].values = observations(dict.fromkeys(rest, 0.0) | known(thrown[1]))
        return
    catch[1].count_as("it is read as its two parts: the landings, and the rest as discards.")
    if thrown:
        thrown[1].left_out = f"{where(catch)} less the landings is not the same, and is used in its place."
    note = "the removals are the catches. What they hold beyond the landings is read as discards."
    derive(catch, "discards", {**given, **rest}, note, landed[1].unit or catch[1].unit)


def _is_another_estimate(catch: Placed, landed: Placed) -> bool:
    """A reconstructed catch, or that in a table of results, differs from the landings by more than discards."""
    fitted = catch[0] is not landed[0] and any(is_result(draft.heading) for draft in catch[0].drafts)
    return fitted or bool(re.search("reconstruct|adjust|correct|model", words(catch[1].heading)))


def _take_out_discards(catch: Draft, discards: dict[tuple[int, int | None], float]) -> bool:
    """False if the discards are too many to be part of the catch, which is then the landings."""
    whole = known(catch)
    if any(value > whole[spot] * (1 + _ROUNDING) for spot, value in discards.items() if spot in whole):
        catch.notes.append(
            "it is at times less than the discards, so it is read as the landings, and they are added."
        )
        return False
    for point in catch.values or ():
        if point.value is not None:
            point.value = max(point.value - discards.get((point.year, point.age), 0), 0)
    if any(discards.values()):
        catch.notes.append(
            'a catch includes its discards, so the landings are the catch less them. If it does not, call it "landings".'
        )
    return True


def _part_whole_by_age(found: dict[Said, Placed], group: list[Placed]) -> None:
    """The catch at age stays as it is given, and its parts become the share of it that is landed."""
    catch, part = found["catch"], found.get("landings") or found.get("discards")
    whole, cells = known(catch[1]), _in_unit_of(part[1], catch[1]) if part else None
    if part is None or not cells:
        return
    landed = "landings" in found
    if any(value > whole[spot] * (1 + _ROUNDING) + 0.5 for spot, value in cells.items() if spot in whole):
        if not landed:
            catch[1].kind = "landings_at_age"
            catch[1].notes.append("it is at times less than the discards, so it is read as the landings.")
        return
    ages = {age for _, age in cells}
    fraction: Cells = {}
    for spot, value in whole.items():
        own = cells.get(spot, None if spot[1] in ages else 0)
        fraction[spot] = None if own is None else min(own / value, 1) if value else float(landed)
        if not landed and (share := fraction[spot]) is not None:
            fraction[spot] = 1 - share
    for fate, (_, draft) in found.items():
        if fate != "catch":
            draft.count_as(
                f"it is a part of {where(catch)}, and is kept as the share of that which is landed."
            )
    if not any(draft.kind == "landing_fraction" for _, draft in group):
        derive(part, "landing_fraction", fraction, "", None)


def _part_fleet_by_age(found: dict[Said, Placed], group: list[Placed]) -> None:
    catch, landed, thrown = found["catch"], found.get("landings"), found.get("discards")
    whole = known(catch[1])
    fraction = next((draft for _, draft in group if draft.kind == "landing_fraction"), None)
    if landed and (cells := _in_unit_of(landed[1], catch[1])):
        if not thrown:
            rest: Cells = {
                spot: max(value - cells[spot], 0) for spot, value in whole.items() if spot in cells
            }
            derive(
                catch,
                "discards_at_age",
                rest,
                "what it holds beyond the landings is read as discards.",
                catch[1].unit,
            )
        catch[1].count_as("it is read as its two parts, the landings and the discards.")
    elif thrown and (cells := _in_unit_of(thrown[1], catch[1])):
        _take_out_discards(catch[1], cells)
    elif fraction:
        shares = known(fraction)
        cells = {spot: value * max(1 - shares.get(spot, 1), 0) for spot, value in whole.items()}
        if any(cells.values()):
            derive(
                catch,
                "discards_at_age",
                {**cells},
                "its share that is not landed is read as discards.",
                catch[1].unit,
            )
            _take_out_discards(catch[1], cells)
    if fraction:
        fraction.count_as("it is kept as the fleet's landings and discards at age.")
