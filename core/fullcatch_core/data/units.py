"""Units as people write them, and their sizes. A unit is never inferred from the values."""

import re
import unicodedata

from fullcatch_core.data.series import Series

_GRAMS = {
    "g": 1.0,
    "lb": 453.59237,
    "kg": 1e3,
    "thousand lb": 453_592.37,
    "tonnes": 1e6,
    "million lb": 453_592_370.0,
    "thousand tonnes": 1e9,
    "million tonnes": 1e12,
}
_FISH = {"numbers": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9}

_TONNES = r"(?:(?:metric )?ton(?:ne)?s?|toneladas?|mt|tm|t)"
_POUNDS = r"(?:lbs?|pounds)"
_THOUSAND = r"(?:thousands?|milliers?|miles|(?:x ?)?1[ ,.]?000s?|'?000'?s?|(?:x ?)?10\^?3|1e3)"
_MILLION = r"(?:millions?|millones|(?:x ?)?10\^6|1e6)"
_OF = r" ?(?:of |de )?"
_OF_FISH = r"(?: (?:of |de |d')?(?:fish|individuals|individus|individuos|poissons))?"
_SPELLINGS = {
    "million tonnes": _MILLION + _OF + _TONNES,
    "thousand tonnes": rf"{_THOUSAND}{_OF}{_TONNES}|kt|kilotonnes?",
    "million lb": _MILLION + _OF + _POUNDS,
    "thousand lb": _THOUSAND + _OF + _POUNDS,
    "tonnes": rf"{_TONNES}|{_THOUSAND}{_OF}kg",
    "kg": r"kgs?|kilos?|kilogram(?:me|o)?s?",
    "g": r"g|gr|gram(?:me|o)?s?",
    "lb": _POUNDS,
    "billions": r"billions?|milliards?",
    "millions": _MILLION + _OF_FISH,
    "thousands": _THOUSAND + _OF_FISH,
    "numbers": r"numbers?|individuals|fish|nombres?|individus|individuos",
    "cm": r"cm",
    "mm": r"mm",
}
_WHOLE = {unit: re.compile(rf"(?:(?:in|en) )?(?:{words})\.?") for unit, words in _SPELLINGS.items()}
# "Catch in numbers" says what is counted, not that the unit is one fish.
_WITHIN = re.compile(
    r"(?<![\w/.])(?<!per )(?:{})(?![\w/]| per )".format(
        "|".join(words for unit, words in _SPELLINGS.items() if unit != "numbers")
    )
)


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("⁶", "^6")).replace("’", "'").replace("×", "x")
    # Mt is a megatonne to some and a metric tonne to others, so it is left unknown.
    return " ".join(re.sub(r"\bMt\b", "?", text).lower().replace("_", " ").split())


def standard_unit(text: str) -> str | None:
    """The usual spelling of `text`, if all of it is a known unit."""
    plain = _plain(text).strip("()[] ")
    return next((unit for unit, pattern in _WHOLE.items() if pattern.fullmatch(plain)), None)


def units_within(text: str) -> set[str]:
    """The known units that a title or file name states."""
    plain = _plain(text)
    found = set()
    for match in _WITHIN.finditer(plain):
        # A lone letter or number is a unit only where it is set apart as one.
        doubtful = len(match[0]) <= 2 or match[0].isdigit()
        set_apart = re.search(r"(?:[(\[:]|\bin|\ben) ?$", plain[: match.start()]) or (
            match.end() == len(plain) and match[0] in ("t", "g")
        )
        if re.search(r"(?:(?<![\d.-])10+|hundreds?(?: of)?|\^\d) ?$", plain[: match.start()]):
            continue
        if not doubtful or set_apart or match[0] in ("kg", "kt", "lb", "cm", "mm"):
            found.add(standard_unit(match[0]))
    return {unit for unit in found if unit}


def is_mass(unit: str) -> bool:
    return unit in _GRAMS


def is_count(unit: str) -> bool:
    return unit in _FISH


def grams_per_unit(series: Series) -> float | None:
    """Grams in one unit of a weight or of landings; None unless the series states a known unit of mass."""
    return _GRAMS.get(standard_unit(series.unit or "") or "")


def tonnes_per_unit(series: Series) -> float | None:
    """Tonnes in one unit of landings or of a catch bound; None unless a known unit of mass is stated."""
    grams = grams_per_unit(series)
    return None if grams is None else grams / 1e6


def fish_per_unit(series: Series) -> float | None:
    """Fish in one unit of catch numbers; None unless the series states a known unit of count."""
    return _FISH.get(standard_unit(series.unit or "") or "")
