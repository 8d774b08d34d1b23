"""The slots of FLR's stocks and indices, as its long tables name them."""

from fullcatch_core.data.reading.drafts import Draft
from fullcatch_core.data.reading.labels import words
from fullcatch_core.data.series import Kind

_STOCK_SLOTS: dict[str, Kind] = {
    "catch": "landings",
    "landings": "landings",
    "discards": "discards",
    "catch.n": "catch_at_age",
    "landings.n": "catch_at_age",
    "discards.n": "discards_at_age",
    "catch.wt": "catch_weight",
    "landings.wt": "landing_weight",
    "discards.wt": "discard_weight",
    "stock.n": "stock_numbers",
    "stock.wt": "stock_weight",
    "m": "natural_mortality",
    "mat": "maturity",
    "harvest": "fishing_mortality",
    "harvest.spwn": "f_before_spawning",
    "m.spwn": "m_before_spawning",
}


def name_slots(drafts: list[Draft], source: str) -> None:
    """An FLIndex has catch.n and effort too, but they are the survey's and not the fishery's.

    `source` is the name of the file or object, which is all that names a lone FLQuant.
    """
    surveys = {draft.key[1] for draft in drafts if draft.key[0] == "index"}
    for draft in drafts:
        slot, name = draft.key
        if name in surveys and slot != "index":
            draft.kind, draft.left_out = None, "of an FLIndex, only the index is used."
        elif slot == "index":
            draft.kind, draft.name = "index", name
        elif slot == "stock":
            draft.left_out = "it is a total that a fit works out."
        elif slot in _STOCK_SLOTS:
            draft.kind, draft.heading = _STOCK_SLOTS[slot], slot
        elif not slot and draft.by_age and _is_harvest(name or source, draft.unit):
            draft.kind, draft.heading = "fishing_mortality", "harvest"
        if draft.unit == "f" and draft.kind != "fishing_mortality":
            draft.unit = None


def _is_harvest(name: str, unit: str | None) -> bool:
    """Elsewhere a harvest is a catch. In FLR it is F or a harvest rate. An effort may be in hours."""
    said = words(name).split()
    return said[-1:] == ["harvest"] or (unit in ("f", "hr") and not {"effort", "spwn"} & set(said))
