"""What only all the tables together can settle: timings, rival series, and whose errors are whose."""

from collections.abc import Mapping, Sequence

from fullcatch_core.data.reading.choices import how_to_choose
from fullcatch_core.data.reading.drafts import Claim, Draft, Part
from fullcatch_core.data.reading.labels import words
from fullcatch_core.data.reading.report import AmbiguityError
from fullcatch_core.data.reading.sources import stem
from fullcatch_core.data.reading.vocabulary import without_error_words
from fullcatch_core.data.series import KIND_LABELS, NAMED_KINDS, Kind
from fullcatch_core.errors import suggest

Placed = tuple[Part, Draft]


def ready(parts: Sequence[Part], kind: Kind | None = None) -> list[Placed]:
    """The drafts that have their values and are not left out."""
    return [
        (part, draft)
        for part in parts
        for draft in part.drafts
        if draft.wanted and draft.values is not None and kind in (None, draft.kind)
    ]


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
    _pair_errors(parts)
    for errors in (False, True):
        slots: dict[tuple[Kind | None, str], list[Placed]] = {}
        for part, draft in ready(parts):
            if (draft.kind == "index_se") == errors:
                name = draft.final_name if draft.kind in NAMED_KINDS else ""
                slots.setdefault((draft.kind, name), []).append((part, draft))
        for rivals in slots.values():
            if len(rivals) > 1:
                _settle_rivals(rivals)
        if not errors:
            for _, draft in ready(parts, "index_se"):
                if draft.errors_of and not (draft.errors_of.wanted and draft.errors_of.kind == "index"):
                    draft.left_out = "its index is left out."


def _pair_errors(parts: Sequence[Part]) -> None:
    indices = [draft for part in parts for draft in part.drafts if draft.kind == "index"]
    by_name: dict[str, list[Draft]] = {}
    for index in indices:
        for name in {index.final_name, words(index.final_name), words(index.name)}:
            by_name.setdefault(name, []).append(index)
    for part, draft in ready(parts, "index_se"):
        if draft.errors_of:
            continue
        name = draft.final_name
        rest = without_error_words(name)
        named = by_name.get(name) or by_name.get(words(name)) or by_name.get(rest) or []
        named = [index for index in named if index.final_name == name] or named
        lone = len(indices) == 1 and sum(other.wanted for other in part.drafts) == 1
        if not named and lone and (draft.claim == Claim.STATED or not rest) and not draft.given_name:
            named = indices
        if len(named) == 1:
            draft.errors_of = named[0]
        elif draft.claim == Claim.STATED:
            names = [index.final_name for index in indices]
            cure = suggest(name, names) if names else "Add the index that they belong to."
            cause = f'the standard errors "{name}" do not have the name of one index.'
            part.faults.append(AmbiguityError(part.place, cause, cure, "name", names, draft.label))
            draft.values = None
        else:
            draft.left_out = "it looks like standard errors, but no one index has its name."


def _where(placed: Placed) -> str:
    part, draft = placed
    return part.place if len(part.drafts) == 1 else f'"{draft.label}" in {part.place}'


def _settle_rivals(rivals: list[Placed]) -> None:
    rivals.sort(key=lambda placed: -placed[1].claim)
    distinct: list[Placed] = []
    for part, draft in rivals:
        twin = next(
            (o for o in distinct if _same(o[1], draft) and (o[0] is not part or draft.kind != "index")), None
        )
        if twin and (twin[0] is not part or twin[1].heading == draft.heading):
            draft.left_out = f"it repeats {_where(twin)}."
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
                f'{_where(best)} has the same name, so this index is called "{draft.given_name}".'
            )
        elif draft.claim < best[1].claim and draft.kind != "index":
            draft.left_out = f"{_where(best)} is used for {KIND_LABELS[draft.kind].lower()}."
        else:
            example = how_to_choose(part.guess.file, **part.address, columns={draft.label: {"ignore": True}})
            cause = f"{_where((part, draft))} and {_where(best)} are both {draft.kind}, and they differ."
            joined = "Rename one" if draft.kind in NAMED_KINDS else "Join them into one"
            cure = f"{joined}, or ignore or change the kind of one {example}"
            part.faults.append(AmbiguityError(part.place, cause, cure, "ignore", column=draft.label))
            draft.values = None


def _same(one: Draft, other: Draft) -> bool:
    units_agree = one.unit == other.unit or None in (one.unit, other.unit)
    return units_agree and one.timing == other.timing and one.values == other.values
