"""The kinds of series that hold one part of the catch. Each such series is named after its fleet."""

from typing import Literal

from fullcatch_core.data.series import KIND_LABELS, NAMED_KINDS, Kind, Series
from fullcatch_core.errors import InputError

Fate = Literal["landings", "discards"]
FATES: tuple[Fate, ...] = ("landings", "discards")

TOTAL_KIND: dict[Fate, Kind] = {"landings": "fleet_landings", "discards": "discards"}
NUMBERS_KIND: dict[Fate, Kind] = {"landings": "landings_at_age", "discards": "discards_at_age"}
WEIGHT_KIND: dict[Fate, Kind] = {"landings": "fleet_landing_weight", "discards": "fleet_discard_weight"}
# These serve every fleet that has no weights of its own.
SHARED_WEIGHT_KIND: dict[Fate, Kind] = {"landings": "landing_weight", "discards": "discard_weight"}
FLEET_KINDS: frozenset[Kind] = frozenset(
    {*TOTAL_KIND.values(), *NUMBERS_KIND.values(), *WEIGHT_KIND.values()}
)

INDEX_KINDS: frozenset[Kind] = NAMED_KINDS | {"index_proportions"}
ALL_KINDS: tuple[Kind, ...] = tuple(KIND_LABELS)

ALL_FLEETS = "All fleets"
# A catch at age has this name where it is known to hold no discards.
LANDED_ONLY = KIND_LABELS["landings_at_age"]


def fleet_of(series: Series) -> str | None:
    """The fleet that a part belongs to; None where the stock's catch is not told apart by fleet."""
    unnamed = series.name.casefold() in (ALL_FLEETS.casefold(), KIND_LABELS[series.kind].casefold())
    return series.name if series.kind in FLEET_KINDS and not unnamed else None


def slot_of(series: Series) -> tuple[Kind, str | None]:
    """A series' place in a stock, which holds no two in one place."""
    return series.kind, series.name if series.kind in INDEX_KINDS else fleet_of(series)


def title_of(series: Series) -> str:
    """For example "Discards at age, trawl". It tells a series from every other of its stock."""
    if series.kind == "index_se":
        return f"{series.name}, errors"
    if series.kind == "index_proportions":
        return f"{series.name}, age composition"
    if series.kind not in FLEET_KINDS:
        return series.name
    what = KIND_LABELS[series.kind].replace(" of a fleet", "").replace("a fleet's", "the")
    return f"{what}, {fleet}" if (fleet := fleet_of(series)) else what


def part_label(fleet: str | None, fate: Fate) -> str:
    """For example "trawl discards"."""
    if fleet and (len(fleet) < 3 or fleet.isdigit()):
        return f"fleet {fleet} {fate}"
    return f"{fleet} {fate}" if fleet else fate


def check_shape(series: Series) -> None:
    for fate in FATES:
        if series.kind == TOTAL_KIND[fate] and series.ages:
            cause = f"it has ages, but {series.kind} is one value a year."
            raise InputError(title_of(series), cause, f"Make its kind {NUMBERS_KIND[fate]}.")
        if series.kind == NUMBERS_KIND[fate] and not series.ages:
            raise InputError(title_of(series), "it has no ages.", f"Make its kind {TOTAL_KIND[fate]}.")
