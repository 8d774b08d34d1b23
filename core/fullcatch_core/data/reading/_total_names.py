"""What the name of a catch says of the others that it may include."""

from collections.abc import Sequence

from fullcatch_core.data.reading._catch_words import (
    names_a_fleet,
    names_a_species,
    names_a_version,
    own_words,
)
from fullcatch_core.data.reading._words import any_of
from fullcatch_core.data.reading.labels import words

_TOTAL = any_of("(?:sub)?(?:totals?|totale?s?|totaux)|sum|somme|suma|combined|all(?! other)")
_GROUP = any_of("commercial|eu|ue|union|domestic|foreign|national")
_RECREATIONAL = any_of("recreational|rec|sport|angling|anglers?")
_BESIDE_THE_REST = any_of(f"{_RECREATIONAL.pattern}|foreign|others?")
_WITHIN = any_of("of which|thereof|dont|incl|including")
_WHOLE = any_of(
    r"grand|overall|international|annual|yearly|stock|used|assessment|countries|nations|gears|areas|\d+"
)


def says_total(name: str) -> bool:
    return bool(_TOTAL.search(words(name)))


def could_include(name: str, parts: Sequence[str]) -> bool:
    """Whether `name` reads as that of a group, such as "commercial", or as "trawl" does beside "beam trawl"."""
    own = {words(word) for word in own_words(name)}
    if says_total(name) or (own and all(own < set(words(part).split()) for part in parts)):
        return True
    peers = any(_GROUP.search(words(part)) or _RECREATIONAL.search(words(part)) for part in parts)
    return bool(_GROUP.search(words(name))) and not peers


def is_total_of_some(total: str, others: Sequence[str]) -> bool:
    """Whether a total is named after some of the catch, as "EU total" is beside "Norway"."""
    shared = set.intersection(*(set(words(other).split()) for other in others)) if others else set()
    own = [word for word in map(words, own_words(total)) if word not in shared]
    named = any(not (_WHOLE.search(word) or _is_no_fleet(word)) for word in own)
    return named and not all(_is_no_fleet(other) or not own_words(other) for other in others)


def is_more_catch(name: str, parts: Sequence[str]) -> bool:
    """Whether a series beside a total's `parts` is one more like them, and not a slice of them such as one gear."""
    alike = names_a_fleet(name) == any(map(names_a_fleet, parts))
    return not _is_no_fleet(name) and (alike or bool(_BESIDE_THE_REST.search(words(name))))


def _is_no_fleet(name: str) -> bool:
    return names_a_version(name) or names_a_species(name) or bool(_WITHIN.search(words(name)))
