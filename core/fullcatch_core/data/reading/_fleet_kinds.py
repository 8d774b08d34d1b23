"""Drafts that belong to a fleet, or hold landings alone, take the kinds of the parts of a catch."""

from collections.abc import Sequence

from fullcatch_core.data._catch.gathering import holds_proportions
from fullcatch_core.data._fleets import FLEET_KINDS, LANDED_ONLY, fleet_of
from fullcatch_core.data.reading._fleet_names import AMOUNTS, QUALITIES, fate_of
from fullcatch_core.data.reading._placed import Placed, derive, known, ready
from fullcatch_core.data.reading.drafts import Part
from fullcatch_core.data.series import Kind

_OF_A_FLEET: dict[Kind | None, Kind] = {
    "landings": "fleet_landings",
    "catch_at_age": "landings_at_age",
    "catch_weight": "fleet_landing_weight",
    "landing_weight": "fleet_landing_weight",
    "discard_weight": "fleet_discard_weight",
}


def give_fleet_kinds(parts: Sequence[Part]) -> None:
    placed = [one for one in ready(parts) if one[1].kind in AMOUNTS + QUALITIES]
    for _, draft in placed:
        if (
            draft.kind in ("discards", "discards_at_age")
            and not any(known(draft).values())
            and not draft.exact
        ):
            draft.left_out = "it is zero throughout."
    placed = [one for one in placed if one[1].wanted]
    discards = [draft for _, draft in placed if draft.kind in ("discards", "discards_at_age")]
    weighed = {(draft.fleet, draft.kind) for _, draft in placed}
    whole = any(
        draft.kind == "catch_at_age" and not draft.fleet and fate_of((part, draft)) == "catch"
        for part, draft in placed
    )
    for part, draft in placed:
        if draft.exact or draft.kind in FLEET_KINDS:
            draft.fleet = fleet_of(draft.series()) if draft.given_name else draft.fleet
        elif draft.fleet and draft.kind == "landing_fraction":
            draft.left_out = "its fleet has no catch at age."
        elif draft.fleet:
            if draft.kind == "catch_weight":
                _share_weights((part, draft), weighed)
            draft.kind, draft.given_name = _OF_A_FLEET[draft.kind], None
        elif draft.kind == "catch_at_age" and fate_of((part, draft)) == "landings" and not whole:
            if discards:
                draft.kind, draft.given_name = "landings_at_age", None
            elif not any(kind == "landing_fraction" for _, kind in weighed):
                draft.given_name = draft.given_name or LANDED_ONLY
                draft.notes.append(
                    "it holds landings only. With no discards given, it is the whole catch at age."
                )
    if not discards and any(kind == "landing_fraction" for _, kind in weighed):
        _name_the_whole_catch(placed)


def _name_the_whole_catch(placed: list[Placed]) -> None:
    """Proportions cannot show whether their total holds the discards, so its name has to."""
    if not any(draft.kind == "catch_at_age" and holds_proportions(draft.series()) for _, draft in placed):
        return
    for part, draft in placed:
        if draft.kind == "landings" and fate_of((part, draft)) != "landings":
            draft.given_name = draft.given_name or "Catch"


def _share_weights(placed: Placed, held: set[tuple[str | None, Kind | None]]) -> None:
    """The weights in a fleet's catch serve its landings and discards, where these have none of their own."""
    draft = placed[1]
    if (draft.fleet, "discards_at_age") in held and (draft.fleet, "discard_weight") not in held:
        derive(
            placed,
            "fleet_discard_weight",
            {**known(draft)},
            "it serves the fleet's discards too.",
            draft.unit,
        )
    if (draft.fleet, "landing_weight") in held:
        draft.left_out = "the weights in the fleet's landings are used."
