"""What a header or file name says of a catch: whether it was landed, and whose it is."""

import re
from typing import Literal

from fullcatch_core.data.reading._words import DISCARDED, LANDED, any_of
from fullcatch_core.data.reading.labels import split_unit, words
from fullcatch_core.data.series import Kind
from fullcatch_core.data.units import standard_unit

Said = Literal["catch", "landings", "discards"]


DISCARD_KINDS: dict[Kind, Kind] = {
    "landings": "discards",
    "catch_at_age": "discards_at_age",
    "catch_weight": "discard_weight",
}

_LANDED_NAMES = any_of("lanum|latage")
_WITH = any_of("incl|including|includes|with|plus|and|avec|con")
_WITHOUT = any_of("excl|excluding|excludes|without|no|sans|sin")
_FLEET = any_of(
    r"\w*trawl\w*|\w*seine\w*|\w*lin(?:e|es|er|ers)|\w*nets?|\w*netters?|pots?|traps?|creels?|dredges?|hooks?|jigs?|troll"
    "|beam|otter|pelagic|demersal|commercial|recreational|sport|artisanal|industrial|inshore|offshore|foreign|domestic"
    "|fixed|mobile|static|weirs?|fleets?|gears?|metiers?|fl|otb|tbb|otm|gns|gtr|lls|ll|ps|ssc|fpo"
    "|chalut\\w*|senne\\w*|filets?|palangres?|casiers?|arrastre|cerco|enmalle|flottille|flota"
)
_BY_FLEET = any_of(
    "(?:by|per|par|por) (?:gear|fleet|country|nation|metier|sector|fishery|engin|pays|arte|flota|pais)s?"
)
_VERSION = any_of(
    r"old|older|new|raw|orig|original|copy|copie|copia|backup|bak|final|draft|prelim\w*|rev|revised|updated?|corrected"
    r"|corr|adj|adjusted|sop|smooth\w*|alt|alternative|test|tmp|temp|v|ver|version|run|scenario|base|sens\w*|last|prev\w*"
    r"|official|ices|wg|estimated?|estimates|reported|nominal|observed|model\w*|dead|live|gutted|round"
    r"|reconstructed|early|late|histor\w*|recent|pre|post|\d{4}"
)
_SPECIES = any_of(
    r"\w*cod|had|haddock|whiting|whg|saithe|pollock|plaice|ple|sole|sol|herring|her|mackerel|mac|sprat|hake|ling|turbot"
    "|tuna|sardine|anchovy|redfish|halibut|flounder"
)
_NOT_A_NAME = any_of(
    f"{LANDED.pattern}|{DISCARDED.pattern}|{_LANDED_NAMES.pattern}|catch(?:es)?|captures?|capturas?|prises?|yield|harvest"
    "|cn|canum|catage|caa|cw|weca|wcatch|lw|wela|weland|dw|wedi|wedis|lf|la|dn|dinum|disnum|datage|diton|diston"
    "|wlandings|wdiscards|weights?|wts?|waa|poids|pesos?|mean|numbers?|num|nos?|n(?!$)|(?<= )n|values?|data|table|obs"
    "|at|ages?|in|of|the|by|de|en|par|por|totals?|all(?: fleets)?|frac|fraction|props?|proportions?|comps?|composition"
)


def fate_in(text: str) -> Said | None:
    """Whether `text` speaks of landings, of discards, or of both together; None if of neither."""
    said = words(text)
    # CATON is the Lowestoft name for a yearly total of either.
    landed = LANDED.search(said.replace("caton", "")) or _LANDED_NAMES.search(said)
    if not DISCARDED.search(said):
        return "landings" if landed else None
    if _WITHOUT.search(said[: said.rfind("dis")]):
        return "landings"
    return (
        "catch"
        if landed or (_WITH.search(said[: max(said.rfind("dis"), 0)][-12:]) and "catch" in said)
        else "discards"
    )


def fate_in_key(cell: str) -> Said | None:
    """As `fate_in`, for a cell of a column of categories, where a letter is enough."""
    letters: dict[str, Said] = {"L": "landings", "LAN": "landings", "D": "discards"}
    return fate_in(cell) or letters.get(cell)


def own_words(text: str) -> list[str]:
    """The words of a name that do not say what kind of series it is, as they are written."""
    name = split_unit(text)[0]
    rest = [
        word
        for word in _NOT_A_NAME.sub(" ", words(name)).split()
        if len(word) == 1 or not standard_unit(word)
    ]
    written = {words(word): word for word in re.findall(r"[^\W\d_]+", name)}
    return [written.get(word, word) for word in rest]


def names_a_fleet(text: str) -> bool:
    return bool(_FLEET.search(words(text))) and not names_a_version(text) and "baseline" not in words(text)


def names_a_version(text: str) -> bool:
    return bool(_VERSION.search(words(text)))


def names_a_species(text: str) -> bool:
    return bool(_SPECIES.search(words(text)))


def says_by_fleet(text: str) -> bool:
    return bool(_BY_FLEET.search(words(text)))
