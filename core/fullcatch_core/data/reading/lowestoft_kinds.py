"""What a Lowestoft file holds. Its header code is often wrong, so name and title count for more."""

from fullcatch_core.data.reading import vocabulary
from fullcatch_core.data.reading._catch_words import DISCARD_KINDS
from fullcatch_core.data.reading.choices import how_to_choose
from fullcatch_core.data.reading.report import AmbiguityError
from fullcatch_core.data.reading.sources import stem
from fullcatch_core.data.series import KIND_LABELS, NAMED_KINDS, Kind

CODES: dict[int, Kind] = {
    1: "landings",
    2: "catch_at_age",
    3: "catch_weight",
    4: "stock_weight",
    5: "natural_mortality",
    6: "maturity",
    7: "f_before_spawning",
    8: "m_before_spawning",
    11: "fishing_mortality",
    12: "stock_numbers",
}
# A stock with discards has these too. The codes 1 to 3 are then its landings.
_DISCARD_CODES: dict[int, Kind] = {
    21: "discards",
    22: "discards_at_age",
    23: "discard_weight",
    24: "landings",
    25: "catch_at_age",
    26: "catch_weight",
}
# Files of one family are often made by copying another, title and all.
_FAMILIES: tuple[tuple[Kind, ...], ...] = (
    vocabulary.WEIGHT_KINDS,
    ("f_before_spawning", "m_before_spawning", "landing_fraction"),
)


def weigh_kind(file: str, title: str, code: int, *, yearly: bool) -> tuple[Kind | None, str | None]:
    """The kind, and a note if the evidence was split. `yearly` is for a file with one value a year."""

    def said(text: str) -> Kind | None:
        kind = vocabulary.age_kind(text)
        if yearly and "discards" in (vocabulary.short_name_kind(text), vocabulary.yearly_kind(text)):
            return "discards" if kind != "discard_weight" else kind
        if yearly and kind in (None, "catch_at_age", "catch_weight", "landing_weight"):
            landings = vocabulary.short_name_kind(text) == "landings"
            return "landings" if landings else vocabulary.yearly_kind(text) or kind
        return kind

    named, titled, coded = said(stem(file)), said(title), (CODES | _DISCARD_CODES).get(code)
    if coded in vocabulary.YEARLY_KINDS and not yearly:
        coded = None
    if titled in NAMED_KINDS and named:
        # Surveys have a format of their own, so here the word is more likely part of a stock's name.
        titled = None
    elif titled in NAMED_KINDS and coded:
        cause = f"its title says that it holds an index, but its header code says {coded}."
        cure = f"Say which it is with {coded}={file}, or {how_to_choose(file, kind=coded)}"
        raise AmbiguityError(file, cause, cure, "kind", (coded, "index"))
    if named and titled and named != titled:
        if (named, titled) in DISCARD_KINDS.items() and coded == titled:
            return titled, None
        related = any(named in family and titled in family for family in _FAMILIES)
        if not related and coded != named:
            cause = f"its name says that it holds {named}, but its title says {titled}."
            cure = f"Say which it is with {titled}={file}, or {how_to_choose(file, kind=titled)}"
            raise AmbiguityError(file, cause, cure, "kind", (named, titled))
    kind = named or titled or coded
    if kind is None:
        return None, None
    label = KIND_LABELS[kind].lower().replace(" f ", " F ").replace(" m ", " M ")
    if not named and not titled:
        return kind, f"it is read as {label}, going by its header code ({code}) alone."
    if titled and titled != kind:
        return kind, f"it is read as {label}, going by its name, though its title says otherwise."
    if coded and coded != kind and kind in CODES.values():
        return kind, f"it is read as {label}, though its header code ({code}) says otherwise."
    return kind, None
