"""What the columns of one table say of each other's part in the catch."""

from fullcatch_core.data.reading import vocabulary
from fullcatch_core.data.reading._catch_words import DISCARD_KINDS, fate_in_key, names_a_fleet, own_words
from fullcatch_core.data.reading._tallies import is_subtotal
from fullcatch_core.data.reading._total_names import is_total_of_some
from fullcatch_core.data.reading.drafts import Draft
from fullcatch_core.data.reading.labels import words
from fullcatch_core.data.series import Kind
from fullcatch_core.data.units import is_mass


def discarded_kind(draft: Draft) -> Kind | None:
    """The kind of a catch that a column of categories, or its shape, shows to be another."""
    if draft.kind == "discards" and draft.by_age:
        return "discards_at_age"
    discarded = not draft.exact and "discards" in map(fate_in_key, draft.key)
    return DISCARD_KINDS.get(draft.kind) if discarded and draft.kind else None


def name_beside_numbers(drafts: list[Draft]) -> None:
    """Beside the catch at age, a bare "weight" is its mean weight, and a total in tonnes is its yearly total."""
    caught = {draft.key: draft.kind for draft in drafts if draft.kind in ("catch_at_age", "discards_at_age")}
    for draft in drafts:
        if (
            words(draft.heading) == "total"
            and is_mass(draft.unit or "")
            and not draft.by_age
            and draft.key in caught
        ):
            draft.kind = "landings" if caught[draft.key] == "catch_at_age" else "discards"
        bare = words(draft.heading) in ("weight", "mean weight", "wt", "mean wt") and draft.unit != "tonnes"
        if bare and draft.kind is None and draft.by_age and draft.key in caught:
            draft.kind = "catch_weight" if caught[draft.key] == "catch_at_age" else "discard_weight"


def _stands_for(total: Draft, others: list[Draft]) -> bool:
    """Whether a total is read in place of the others. If not, they are compared as fleets once they have values."""
    names = [draft.heading for draft in others]
    return not (
        all(map(names_a_fleet, names)) or is_total_of_some(total.heading, names) or is_subtotal(total, others)
    )


def settle_catches(drafts: list[Draft]) -> None:
    landings = [draft for draft in drafts if draft.kind == "landings"]
    plain = [draft for draft in landings if not own_words(draft.heading)]
    if {vocabulary.says_landed(draft.heading) for draft in plain} == {True, False}:
        # Standard-graph tables also hold official landings, landings below the minimum size and the like.
        for draft in (
            draft for draft in drafts if draft.kind in ("landings", "discards") and not any(draft.key)
        ):
            if own_words(draft.heading) and not names_a_fleet(draft.heading):
                draft.left_out = "the table's catches are read, and hold all that was removed."
    for landed in (True, False):
        rivals = [
            draft for draft in landings if draft.wanted and vocabulary.says_landed(draft.heading) == landed
        ]
        totals = [draft for draft in rivals if "total" in words(draft.heading).split()]
        others = [draft for draft in rivals if draft not in totals]
        if len(totals) == 1 and _stands_for(totals[0], others):
            for draft in others:
                draft.left_out = f'"{totals[0].label}" is read as the {"landings" if landed else "catch"}.'
    # A bare "upper" bounds the catch only where there is nothing else that it could bound.
    bounds = {draft: kind for draft in drafts if (kind := vocabulary.bound_kind(draft.heading))}
    if landings and not any(draft.kind == "index" for draft in drafts):
        at = drafts.index(landings[-1])
        # Just before the landings, it could be the bound of the column before that.
        other = any(vocabulary.is_result(draft.heading) for draft in drafts[:at])
        for draft in drafts[at if other else max(at - len(bounds), 0) : at + 1 + len(bounds)]:
            if draft in bounds:
                draft.kind, draft.unit = bounds[draft], draft.unit or landings[-1].unit
                draft.notes.append("it is read as a bound of the catch.")
