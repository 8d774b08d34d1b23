"""What a header, title or file name says that a series is, in English, French and Spanish."""

import re

from fullcatch_core.data._fleets import ALL_KINDS
from fullcatch_core.data.reading import _words
from fullcatch_core.data.reading._catch_words import fate_in, names_a_fleet
from fullcatch_core.data.reading.labels import words
from fullcatch_core.data.series import Kind

_SHORT_NAMES: dict[Kind, str] = {
    "landings": "caton|laton|la",
    "catch_at_age": "cn|canum|catage|caa|lanum|latage",
    "discards": "diton|diston",
    "discards_at_age": "dn|dinum|disnum|datage",
    "catch_weight": "cw|weca|wcatch",
    "stock_weight": "sw|west|wstock",
    "maturity": "mo|mat|matprop|propmat",
    "natural_mortality": "nm|natmor|natmort",
    "f_before_spawning": "pf|fprop|propf",
    "m_before_spawning": "pm|mprop|propm",
    "landing_fraction": "lf|landfrac",
    "landing_weight": "lw|wela|weland|wlandings",
    "discard_weight": "dw|wedi|wedis|wdiscards",
    "fishing_mortality": "fatage",
    "stock_numbers": "natage",
}
_LETTERS: dict[str, Kind] = {"m": "natural_mortality", "f": "fishing_mortality", "n": "stock_numbers"}

YEARLY_KINDS: tuple[Kind, ...] = (
    "landings",
    "effort",
    "catch_lower",
    "catch_upper",
    "true_catch",
    "fleet_landings",
    "discards",
)
WEIGHT_KINDS: tuple[Kind, ...] = (
    "catch_weight",
    "stock_weight",
    "landing_weight",
    "discard_weight",
    "fleet_landing_weight",
    "fleet_discard_weight",
)


MASS_KINDS: tuple[Kind, ...] = (
    "landings",
    "catch_lower",
    "catch_upper",
    "true_catch",
    "fleet_landings",
    "discards",
    *WEIGHT_KINDS,
)


def kinds_for(by_age: bool) -> list[Kind]:
    """The kinds that a series with or without ages can be."""
    if by_age:
        return [kind for kind in ALL_KINDS if kind not in YEARLY_KINDS]
    return [
        kind
        for kind in ALL_KINDS
        if kind
        not in ("catch_at_age", "stock_numbers", "landings_at_age", "discards_at_age", "index_proportions")
    ]


def exact_kind(text: str) -> Kind | None:
    return next((kind for kind in ALL_KINDS if kind == words(text).replace(" ", "_")), None)


def is_generic(label: str) -> bool:
    """A header such as "value", which says nothing of what is in the column."""
    return bool(_words.GENERIC.fullmatch(words(label)))


def says_landed(text: str) -> bool:
    return bool(_words.LANDED.search(words(text)))


def is_rate(unit: str) -> bool:
    """A unit such as kg/tow, in which a catch is a catch rate. Tonnes a year are still landings."""
    return bool(re.search(r"(?:/|\bp[eao]r )(?! ?(?:y|yr|year|a|an|annum|año)\b)", unit.lower()))


def says_index(text: str) -> bool:
    return bool(_words.INDEX.search(words(text)))


def says_log(text: str) -> bool:
    return bool(_words.LOG.search(words(text)))


def bound_kind(text: str) -> Kind | None:
    """The bound that a header such as "upper" names, if it says nothing else."""
    said = re.sub(r" ?\b(?:bound|borne|limite)\b ?", "", words(text))
    if said in ("lower", "inferieure", "inferior"):
        return "catch_lower"
    return "catch_upper" if said in ("upper", "superieure", "superior") else None


def without_error_words(text: str) -> str:
    """For example "IBTS_se" gives "ibts", to match the index that it belongs to."""
    return " ".join(_words.LOG.sub("", _words.ERROR.sub("", words(text))).split())


def is_advice(text: str) -> bool:
    """A catch that was advised, agreed or forecast, or a limit on it."""
    return bool(_words.ADVICE.search(words(text)))


def is_other_quantity(text: str) -> bool:
    """A header that names something known, but not something that is read."""
    said = words(text)
    known = (_words.DERIVED, _words.DISCARDS, _words.LOWER, _words.UPPER, _words.ERROR, _words.LOG)
    other = said in (
        "n",
        "tows",
        "sets",
        "samples",
        "sample size",
        "total",
        "mean",
        "quarter",
        "season",
        "lat",
        "lon",
    )
    other = other or bool(_words.ADVICE.fullmatch(said) or _words.HARVEST_RATE.search(said))
    return other or is_result(text) or any(pattern.search(said) for pattern in known)


def is_result(text: str) -> bool:
    """A header that names an output of an assessment."""
    return words(text) in ("f", "fbar", "ssb", "tsb", "rec", "recruitment")


def yearly_kind(text: str) -> Kind | None:
    """What a series with one value a year is; None if `text` says nothing, or several things."""
    said = words(text)
    if (exact := exact_kind(text)) in (*YEARLY_KINDS, "index", "index_se", "natural_mortality"):
        return exact
    index = _words.INDEX.search(said) or _words.SURVEY_NAME.search(said)
    rest = _words.INDEX.sub("", said)
    catch, effort = _words.CATCH.search(rest) or _words.LANDED.search(rest), _words.EFFORT.search(rest)
    if _words.DERIVED.search(said) or re.match("(?:f|fbar|fishing pressure) (?:land|disc|catch)", said):
        return None
    if _words.HARVEST_RATE.search(said) or (is_advice(text) and not (index or effort)):
        return None
    if _words.DISCARDS.search(said):
        other = any(
            words.search(said)
            for words in (_words.NOT_AN_AMOUNT, _words.ERROR, _words.LOG, _words.LOWER, _words.UPPER)
        )
        if other or index or effort or not _words.DISCARDED.search(said):
            return None
        return "discards" if fate_in(text) == "discards" else "landings"
    if _words.ERROR.search(said):
        return None if catch or effort else "index_se"
    if _words.LOG.search(said) or sum(map(bool, (index, catch, effort))) != 1:
        return None
    lower, upper = _words.LOWER.search(said), _words.UPPER.search(said)
    if lower or upper:
        return None if not catch or (lower and upper) else "catch_lower" if lower else "catch_upper"
    return "index" if index else "effort" if effort else "landings"


def short_name_kind(text: str) -> Kind | None:
    """The kind that a conventional short name gives, such as canum or cod_sw."""
    said = words(text)
    if said != "west" and not _words.WEIGHT.search(said):
        said = re.sub(r"\bwest\b", "place", said)
    found = {kind for kind, names in _SHORT_NAMES.items() if re.search(rf"\b(?:{names})\b", said)}
    code, _, rest = said.partition(" ")
    if code in ("cn", "cw", "lf", "lw", "dw", "dn") and (len(rest) == 1 or names_a_fleet(rest)):
        return short_name_kind(code)
    # Two letters are a code only at the end: "SW cod" is a place.
    found = {kind for kind in found if re.search(rf"\b(?:{_SHORT_NAMES[kind]})(?: \d+)?$", said)} or {
        kind for kind in found if any(len(n) > 4 and n in said.split() for n in _SHORT_NAMES[kind].split("|"))
    }
    return found.pop() if len(found) == 1 else _LETTERS.get(said)


def is_survey_weight(text: str) -> bool:
    said = words(text)
    survey = _words.SURVEY_NAME.search(said) or _words.any_of("surveys?|releves?|campanas?").search(said)
    return bool(_words.WEIGHT.search(said) and survey and not _words.STOCK.search(said))


def rules_out_data(text: str) -> bool:
    """A title over something that is not read, whatever the name of its file suggests."""
    said = words(text)
    modelled = _words.any_of("predicted|fitted|residuals?|selectivity|forecast").search(said)
    return bool(
        modelled
        or (_words.DISCARDS.search(said) and not _words.CATCH.search(said) and not _words.LANDED.search(said))
    )


def says_weight(text: str) -> bool:
    return bool(_words.WEIGHT.search(words(text)))


def age_kind(text: str) -> Kind | None:
    """What a table by age is; None if `text` says nothing, or several things."""
    said = words(text)
    if (exact := exact_kind(text)) and exact not in (*YEARLY_KINDS, "landings_at_age"):
        return exact
    if _words.NOT_BY_AGE.search(said) or _words.HARVEST_RATE.search(said):
        return None
    spelled = _weight_kind(said) if _words.WEIGHT.search(said) else _other_age_kind(said)
    short = short_name_kind(text)
    if short in YEARLY_KINDS or re.search(r"\b(?:pred|predicted|fitted|resid|residuals?|log)\b", said):
        short = None
    # "SW" beside other words is more often a place than the short name of stock weights.
    if (short, spelled) in (("catch_at_age", "discards_at_age"), ("catch_weight", "discard_weight")):
        return spelled
    if short and spelled and short != spelled and short != "stock_weight":
        return short if spelled == "catch_at_age" else None
    return spelled or short


def _weight_kind(said: str) -> Kind | None:
    if is_survey_weight(said):
        return None
    # A stock's name often holds the word, as in "Weight in catch; combined stock".
    stock = re.search(
        r"\b(?:stock|population) (?:mean )?(?:weights?|wts?|waa)\b"
        r"|\b(?:in|du|dans le|en el|del|weights?|wt|waa|poids|pesos?) (?:the )?(?:stock|population)\b",
        said,
    )
    catch = _words.CATCH.search(said)
    fate = fate_in(said)
    if stock and fate in (None, "catch"):
        return None if catch else "stock_weight"
    if fate == "discards":
        return "discard_weight"
    if fate == "landings" and not catch:
        return "landing_weight"
    return "catch_weight" if catch or fate or names_a_fleet(said) else None


def _other_age_kind(said: str) -> Kind | None:
    if re.search(r"\b(?:pred|predicted|fitted|resid|residuals?|log|selectivity)\b", said):
        return None
    if _words.SPAWNING.search(said) and re.search(r"\b(?:f|harvest|fishing mortality)\b", said):
        return "f_before_spawning"
    if _words.SPAWNING.search(said) and re.search(r"\b(?:m|natural mortality)\b", said):
        return "m_before_spawning"
    rules: tuple[tuple[Kind, str], ...] = (
        ("maturity", "maturity|mature|maturite|madurez|maduros|ogive"),
        ("natural_mortality", "natural mortality|mortalite naturelle|mortalidad natural|^m at age"),
        ("fishing_mortality", "fishing mortality|mortalite par peche|mortalidad por pesca|^f at age"),
        ("landing_fraction", "(?:land|landings?|landed) frac(?:tion)?|proportion .*landed"),
        ("stock_numbers", "(?:stock|population) (?:n|numbers?)|^(?:n|numbers) at age$"),
        ("length", "lengths?|longueurs?|tallas?|longitud"),
    )
    found = [kind for kind, pattern in rules if _words.any_of(pattern).search(said)]
    if found:
        return found[0] if len(found) == 1 else None
    shares = _words.COMPOSITION.search(said)
    if _words.DISCARDS.search(said):
        # "Proportion discarded" is a share of the catch, and not an age composition.
        if (
            not _words.DISCARDED.search(said)
            or _words.NOT_AN_AMOUNT.search(said)
            or _words.ERROR.search(said)
        ):
            return None
        return "discards_at_age" if fate_in(said) == "discards" else "catch_at_age"
    if _words.INDEX.search(said) or _words.SURVEY_NAME.search(said):
        return "index_se" if _words.ERROR.search(said) else "index_proportions" if shares else "index"
    catch = (
        _words.CATCH.search(said)
        or _words.LANDED.search(said)
        or (shares and re.search(r"\bage|\bpaa\b", said))
    )
    return "catch_at_age" if catch and not _words.ERROR.search(said) else None
