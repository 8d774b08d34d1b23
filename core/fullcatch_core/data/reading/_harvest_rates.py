"""A harvest rate is the share of the fish that are caught, and must not pass for a fishing mortality."""

from collections.abc import Callable, Sequence
from math import exp, expm1
from statistics import median

from fullcatch_core.data.reading._placed import known, ready
from fullcatch_core.data.reading.drafts import Claim, Draft, Part
from fullcatch_core.data.reading.labels import words

_UNITS = ("hr", "harvest rate", "exploitation rate")
# Programs take the share of the fish at the start of the year or at its middle, and a file does not say which.
_NOT_F = (
    "not a fishing mortality, and is not converted because programs define it differently. Give F at age."
)
_AGREES, _TIMES_CLOSER = 0.005, 5


def leave_out_harvest_rates(parts: Sequence[Part]) -> None:
    for part, draft in ready(parts, "fishing_mortality"):
        if draft.exact:
            continue
        if words(draft.unit or "") in _UNITS:
            draft.left_out = f'its unit is "{draft.unit}", so it is a harvest rate. That is {_NOT_F}'
        elif draft.unit == "f":
            draft.unit = None
        elif draft.heading == "harvest" and draft.unit is None and draft.claim < Claim.STATED:
            if _is_share_caught(part, draft):
                draft.left_out = (
                    f"it is catch.n over the fish in stock.n, so it is a harvest rate. That is {_NOT_F}"
                )
            else:
                draft.notes.append(
                    "it states no unit, and is read as F. Check that it is not a harvest rate."
                )


def _is_share_caught(part: Part, harvest: Draft) -> bool:
    """Whether the stock's catch follows from it as a rate, and clearly better than by Baranov's equation."""
    slots = {draft.heading: known(draft) for draft in part.drafts}
    caught, stock, deaths = (slots.get(slot, {}) for slot in ("catch.n", "stock.n", "m"))
    rates = known(harvest)
    cells = [
        (rate, deaths[spot], caught[spot] / stock[spot])
        for spot, rate in rates.items()
        if rate > 0 and spot in deaths and caught.get(spot) and stock.get(spot)
    ]
    if not cells or max(rates.values()) > 1:
        return False

    def misfit(share: Callable[[float, float], float]) -> float:
        return median(abs(share(rate, m) - seen) / max(seen, 1e-300) for rate, m, seen in cells)

    as_rate = min(misfit(lambda rate, _: rate), misfit(lambda rate, m: rate * exp(-m / 2)))
    as_f = misfit(lambda f, m: -f / (f + m) * expm1(-f - m))
    return as_rate < _AGREES and _TIMES_CLOSER * as_rate < as_f
