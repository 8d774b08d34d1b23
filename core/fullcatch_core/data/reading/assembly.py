"""What only all the tables together can settle: timings, rival series, and whose errors are whose."""

from collections.abc import Mapping, Sequence

from fullcatch_core.data._fleets import FLEET_KINDS, INDEX_KINDS
from fullcatch_core.data.reading import _placed
from fullcatch_core.data.reading._advice import leave_out_tables_of_advice
from fullcatch_core.data.reading._catch_parts import settle_catch_parts
from fullcatch_core.data.reading._errors import pair_across_tables, pair_compositions, settle_forms
from fullcatch_core.data.reading._every_year import spread_over_years
from fullcatch_core.data.reading._fleet_names import AMOUNTS, fate_of, name_fleets
from fullcatch_core.data.reading._given_sums import settle_given_sums
from fullcatch_core.data.reading._harvest_rates import leave_out_harvest_rates
from fullcatch_core.data.reading._placed import where
from fullcatch_core.data.reading._subtotals import settle_subtotals
from fullcatch_core.data.reading._unrelated import leave_out_unrelated, prefer_standard_names
from fullcatch_core.data.reading.choices import how_to_choose
from fullcatch_core.data.reading.drafts import Draft, Part
from fullcatch_core.data.reading.labels import words
from fullcatch_core.data.reading.report import AmbiguityError
from fullcatch_core.data.reading.sources import stem
from fullcatch_core.data.series import KIND_LABELS, Kind

Placed = tuple[Part, Draft]


def ready(parts: Sequence[Part], kind: Kind | None = None) -> list[Placed]:
    """The drafts that have their values and are not left out."""
    return _placed.ready(parts, kind)


def apply_timings(parts: Sequence[Part], file: str, timings: Mapping[str, float]) -> tuple[list[str], bool]:
    """Notes on what a table of survey times gave, and whether it gave anything."""
    notes, used = [], False
    for name, timing in timings.items():
        named = [
            draft
            for part, draft in ready(parts, "index")
            if words(name) in (words(draft.name), words(stem(part.guess.file)))
        ]
        if not named:
            notes.append(f"{file}: it gives a timing for {name}, but no index has that name.")
        for draft in named:
            used = True
            if draft.timing is None:
                draft.timing = timing
                notes.append(
                    f"{file}: {draft.final_name} is timed at {timing:g} of the year, the middle of its span."
                )
    return notes, used


def settle(parts: Sequence[Part]) -> None:
    leave_out_unrelated(parts)
    leave_out_tables_of_advice(parts)
    leave_out_harvest_rates(parts)
    spread_over_years(parts)
    pair_across_tables(parts)
    pair_compositions(parts)
    name_fleets(parts)
    prefer_standard_names(parts)
    settle_subtotals(parts)
    _settle_slots([one for one in ready(parts) if one[1].kind in AMOUNTS], by_fate=True)
    settle_catch_parts(parts)
    _settle_slots([one for one in ready(parts) if one[1].kind != "index_se"])
    for _, draft in ready(parts):
        if draft.errors_of and not (draft.errors_of.wanted and draft.errors_of.kind == "index"):
            draft.left_out = "its index is left out."
    _settle_slots(ready(parts, "index_se"))
    settle_forms(parts)
    settle_given_sums(parts)


def _settle_slots(placed: list[Placed], *, by_fate: bool = False) -> None:
    slots: dict[object, list[Placed]] = {}
    for one in placed:
        draft = one[1]
        name = draft.final_name if draft.kind in INDEX_KINDS | FLEET_KINDS else ""
        slots.setdefault((draft.kind, name, by_fate and (draft.fleet, fate_of(one))), []).append(one)
    for rivals in slots.values():
        if len(rivals) > 1:
            _settle_rivals(rivals)


def _settle_rivals(rivals: list[Placed]) -> None:
    rivals.sort(key=lambda placed: -placed[1].claim)
    distinct: list[Placed] = []
    for part, draft in rivals:
        twin = next(
            (o for o in distinct if _same(o[1], draft) and (o[0] is not part or draft.kind != "index")), None
        )
        if twin and (twin[0] is not part or twin[1].heading == draft.heading):
            draft.left_out = f"it repeats {where(twin)}."
            twin[1].unit = twin[1].unit or draft.unit
        else:
            distinct.append((part, draft))
    best = distinct[0]
    for count, (part, draft) in enumerate(distinct[1:], 2):
        assert draft.kind is not None
        if draft.kind == "index" and not draft.given_name:
            apart = part.guess.sheet if part.guess.file == best[0].guess.file else stem(part.guess.file)
            taken = {other.final_name for _, other in distinct}
            name = f"{draft.final_name[:120]} ({apart or count})"
            draft.given_name = f"{draft.final_name[:120]} ({count})" if name in taken else name
            draft.notes.append(
                f'{where(best)} has the same name, so this index is called "{draft.given_name}".'
            )
        elif draft.claim < best[1].claim and draft.kind != "index" and not draft.as_fleet:
            draft.left_out = f"{where(best)} is used for {KIND_LABELS[draft.kind].lower()}."
        else:
            example = how_to_choose(part.guess.file, **part.address, columns={draft.label: {"ignore": True}})
            cause = f"{where((part, draft))} and {where(best)} are both {draft.kind}, and they differ."
            joined = "Rename one" if draft.kind in INDEX_KINDS else "Join them into one"
            cure = f"{joined}, or ignore or change the kind of one {example}"
            if draft.kind in AMOUNTS:
                adding = how_to_choose(
                    part.guess.file, **part.address, columns={draft.label: {"as_fleet": True}}
                )
                cure = f'If they are two fleets, add them {adding} If not, choose "ignore" for one.'
            options = ["as_fleet"] * (draft.kind in AMOUNTS)
            part.faults.append(AmbiguityError(part.place, cause, cure, "ignore", options, draft.label))
            draft.values = None


def _same(one: Draft, other: Draft) -> bool:
    units_agree = one.unit == other.unit or None in (one.unit, other.unit)
    return units_agree and one.timing == other.timing and one.values == other.values
