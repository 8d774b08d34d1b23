"""Which fleet each table or column of catch belongs to, where there are several."""

from collections.abc import Sequence
from itertools import combinations

from fullcatch_core.data._fleets import ALL_FLEETS, FLEET_KINDS, LANDED_ONLY
from fullcatch_core.data.reading._catch_words import (
    Said,
    fate_in,
    fate_in_key,
    names_a_fleet,
    names_a_species,
    names_a_version,
    own_words,
    says_by_fleet,
)
from fullcatch_core.data.reading._placed import Placed, known, ready
from fullcatch_core.data.reading.drafts import Claim, Part
from fullcatch_core.data.reading.labels import words
from fullcatch_core.data.reading.sources import stem
from fullcatch_core.data.series import KIND_LABELS, Kind

AMOUNTS: tuple[Kind, ...] = (
    "landings",
    "fleet_landings",
    "discards",
    "catch_at_age",
    "landings_at_age",
    "discards_at_age",
)
QUALITIES: tuple[Kind, ...] = (
    "catch_weight",
    "landing_weight",
    "discard_weight",
    "fleet_landing_weight",
    "fleet_discard_weight",
    "landing_fraction",
)


def fate_of(placed: Placed) -> Said:
    part, draft = placed
    if draft.kind in ("discards", "discards_at_age"):
        return "discards"
    if draft.kind in FLEET_KINDS:
        return "landings"
    if own := fate_in_key(draft.key[0]) or fate_in(draft.heading) or fate_in(draft.key[1]):
        return "landings" if own == "landings" else "catch"
    # Beside a column of landings, a column of catches is not landings, whatever the title.
    beside = any(fate_in(other.heading) == "landings" for other in part.drafts)
    said = next(filter(None, map(fate_in, part.context)), None)
    return "landings" if said == "landings" and not beside else "catch"


def _labels(placed: Placed) -> list[str]:
    """What could name its fleet, nearest first."""
    part, draft = placed
    given = (
        draft.given_name if draft.given_name not in (*KIND_LABELS.values(), ALL_FLEETS, LANDED_ONLY) else ""
    )
    category = "" if fate_in_key(draft.key[0]) and len(draft.key[0]) < 4 else draft.key[0]
    title = next((text for text in part.context if text not in (part.grid.sheet, stem(part.guess.file))), "")
    return [
        given or "",
        draft.key[1],
        f"{category} {draft.heading}",
        part.grid.sheet or "",
        stem(part.guess.file),
        title[:80],
    ]


def name_fleets(parts: Sequence[Part]) -> None:
    placed = [one for one in ready(parts) if one[1].kind in AMOUNTS + QUALITIES and not one[1].exact]
    for _, draft in placed:
        if draft.kind in FLEET_KINDS and draft.given_name and draft.given_name != ALL_FLEETS:
            draft.fleet = draft.given_name
    groups: dict[tuple[bool, bool], list[Placed]] = {}
    for one in placed:
        if one[1].kind in AMOUNTS and not one[1].fleet:
            groups.setdefault((one[1].by_age, fate_of(one) == "discards"), []).append(one)
    for group in groups.values():
        _name_rivals(group)
    fleets = {draft.fleet for _, draft in placed if draft.fleet}
    gears = {one[1]: gear for one in placed if one[1].kind in AMOUNTS and (gear := _gear(one))}
    for one in (one for one in placed if not one[1].fleet):
        one[1].fleet = _among(one, fleets)
        if not one[1].fleet and (fleets or len({words(gear) for gear in gears.values()}) > 1):
            one[1].fleet = gears.get(one[1])
    fleets = {draft.fleet for _, draft in placed if draft.fleet}
    for one in (one for one in placed if one[1].kind in QUALITIES and not one[1].fleet):
        one[1].fleet = _among(one, fleets)
    # A name that is chosen for one series of a fleet is the fleet's.
    chosen = {one[1].fleet: name for one in placed if one[1].fleet and (name := _labels(one)[0])}
    for _, draft in placed:
        draft.fleet = chosen.get(draft.fleet or "", draft.fleet)


def _gear(placed: Placed) -> str | None:
    """A gear in its header, sheet or file name. A title may name the gear of a survey, or of the stock."""
    for label in _labels(placed)[:-1]:
        gears = [
            word
            for word in own_words(label)
            if names_a_fleet(word) and words(word) not in ("fleet", "gear", "fleets", "gears")
        ]
        if gears and not says_by_fleet(label):
            return " ".join(gears)
    return None


def _among(placed: Placed, fleets: set[str]) -> str | None:
    for label in _labels(placed)[:-1]:
        said = {words(word) for word in own_words(label)}
        if named := [
            fleet
            for fleet in sorted(fleets)
            if said and (own := {words(w) for w in own_words(fleet)}) and own <= said
        ]:
            return max(named, key=len)
    return None


def _name_rivals(group: list[Placed]) -> None:
    """By the nearest label that tells them all apart, if it reads as the names of fleets."""
    if len(group) < 2:
        return
    forced = any(draft.as_fleet for _, draft in group)
    labels = [_labels(one) for one in group]
    for level in range(len(labels[0])):
        texts = [label[level] for label in labels]
        names = texts if level < 2 else _distinctive(texts)
        if level == 0 and not all(names):
            continue
        slots = [(words(name), fate_of(one)) for name, one in zip(names, group, strict=True)]
        names = ["" if words(name) in ("total", "all", "all fleets") else name for name in names]
        if len(set(slots)) < len(slots) or not any(names) or (level < 2 and len(set(names)) == 1):
            continue
        names = [name or "Other" for name in names] if forced else names
        named = [(one, name) for one, name in zip(group, names, strict=True) if name]
        if forced or _are_fleets(named, level, texts):
            for (_, draft), name in named:
                draft.fleet = name[:200]
        return
    for number, (part, draft) in enumerate(group if forced else (), 1):
        draft.fleet = f"{draft.label if len(part.drafts) > 1 else stem(part.guess.file)}"[:190]
        draft.fleet += f" {number}" * any(other.fleet == draft.fleet for _, other in group[: number - 1])


def _distinctive(texts: list[str]) -> list[str]:
    """Each text without the words that all share, such as the name of the stock."""
    owns = [own_words(text) for text in texts]
    common = set.intersection(*({words(word) for word in own} for own in owns))
    common -= (
        {word for word in common if names_a_fleet(word)}
        if all(len(own) > len(common) for own in owns)
        else set()
    )
    return [" ".join(word for word in own if words(word) not in common) for own in owns]


def _are_fleets(named: list[tuple[Placed, str]], level: int, texts: list[str]) -> bool:
    """Two versions of one table, or two stocks, must never be added."""
    names = [name for _, name in named]
    if level < 2:
        return not any(map(names_a_species, names)) and not (level and any(map(names_a_version, names)))
    if any(names_a_version(name) or names_a_species(name) for name in names):
        return False
    if any(map(names_a_fleet, names)) or all(any(map(says_by_fleet, part.context)) for (part, _), _ in named):
        return True
    if (
        len({words(name) for name in names}) < 2
        or any(part.whole_stock for (part, _), _ in named)
        or level == 5
    ):
        return False
    if any(_mostly_same(one[0], other[0]) for one, other in combinations(named, 2)):
        return False
    if level == 2:
        return all(draft.claim > Claim.SECOND for (_, draft), _ in named)
    patterns = {
        (fate_of(one), frozenset(words(text).split()) - set(words(name).split()))
        for one, name in named
        for text in texts
        if text == _labels(one)[level]
    }
    return len(patterns) == len({fate for fate, _ in patterns})


def _mostly_same(one: Placed, other: Placed) -> bool:
    first, second = known(one[1]), known(other[1])
    shared = [spot for spot in first.keys() & second.keys() if first[spot] > 0]
    same = sum(abs(second[spot] / first[spot] - 1) < 0.02 for spot in shared)
    return fate_of(one) == fate_of(other) and 2 * same > len(shared)
