"""The slots of FLR's stocks and indices, as its long tables name them."""

from fullcatch_core.data.reading.drafts import Draft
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


def name_slots(drafts: list[Draft]) -> None:
    """An FLIndex has catch.n and effort too, but they are the survey's and not the fishery's."""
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
