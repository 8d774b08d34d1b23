"""A total that is given beside its parts: it is left out if they come to it, and asked about if they do not."""

from collections import Counter
from collections.abc import Sequence

from fullcatch_core.data._catch.tables import conversion
from fullcatch_core.data._fleets import fleet_of
from fullcatch_core.data._totals import sums
from fullcatch_core.data.reading._fleet_names import fate_of
from fullcatch_core.data.reading._placed import Placed, ready, where
from fullcatch_core.data.reading.choices import how_to_choose
from fullcatch_core.data.reading.drafts import Part
from fullcatch_core.data.reading.report import AmbiguityError
from fullcatch_core.data.series import Kind, Series, StockData
from fullcatch_core.errors import InputError

_ROUNDING = 0.01
_WHOLES: dict[Kind, Kind] = {
    "landings": "fleet_landings",
    "catch_at_age": "landings_at_age",
    "landings_at_age": "landings_at_age",
    "discards": "discards",
    "discards_at_age": "discards_at_age",
}


def settle_given_sums(parts: Sequence[Part]) -> None:
    placed = ready(parts)
    if not any(draft.kind in _WHOLES.values() for _, draft in placed):
        return
    series = {draft: draft.series() for _, draft in placed}
    try:
        for one in placed:
            kind = one[1].kind
            if (
                kind is None
                or kind not in _WHOLES
                or fleet_of(series[one[1]])
                or (one[1].exact and kind == _WHOLES[kind])
            ):
                continue
            fleets = [other for other in placed if other[1].kind == _WHOLES[kind] and other is not one]
            if fleets and (kind != _WHOLES[kind] or all(fleet_of(series[other[1]]) for other in fleets)):
                thrown = "discards_at_age" if kind == "catch_at_age" else "discards"
                whole = (
                    kind != _WHOLES[kind]
                    and fate_of(one) == "catch"
                    and not (one[1].exact and kind == "landings")
                )
                discards = [other for other in placed if other[1].kind == thrown and whole]
                _compare(one, fleets, discards)
        for summed in sums(StockData(series=[series[draft] for _, draft in ready(parts)])):
            for _, draft in ready(parts, summed.kind):
                if series[draft].values != summed.values:
                    draft.left_out = "it is worked out anew from the fleets' landings and discards."
    except InputError:
        # The reading reports a fault among the parts once it is whole.
        return


def _by_year(series: Series, unit_of: Series) -> Counter[int]:
    totals: Counter[int] = Counter()
    factor = conversion(series, unit_of)
    for point in series.values:
        totals.update({} if point.value is None else {point.year: point.value * factor})
    return totals


def _compare(whole: Placed, fleets: list[Placed], discards: list[Placed]) -> None:
    part, draft = whole
    given = _by_year(draft.series(), draft.series())
    worst = []
    for group in (fleets + [one for one in discards if one[1].wanted], fleets):
        added: Counter[int] = Counter()
        for _, other in group:
            added.update(_by_year(other.series(), draft.series()))
        gaps = {
            year: abs(added[year] - value) / max(value, added[year], 1e-300) for year, value in given.items()
        }
        year = max(gaps, key=gaps.__getitem__)
        worst.append((gaps[year], year, added[year]))
    gap, year, total = min(worst)
    if draft.exact and gap < 1e-9:
        return
    if gap <= _ROUNDING and not draft.exact:
        draft.count_as("it is the sum of the fleets, which are read.")
    elif all(other is part for other, _ in fleets) and "total" in draft.heading.lower():
        for _, other in fleets:
            other.left_out = f'"{draft.label}" is read, and the fleets do not come to it in {year}.'
    elif (
        not draft.exact or draft.kind == "landings" or not any(one.kind == "discards" for one in part.drafts)
    ):
        example = how_to_choose(
            part.guess.file,
            **part.address,
            columns={draft.label: {"ignore" if draft.exact else "as_fleet": True}},
        )
        cause = (
            f"{where(whole)} is {given[year]:,.7g} in {year}, but {where(fleets[0])} and any other parts of "
            f"the catch come to {total:,.7g}."
        )
        cure = (
            f'If it is one more fleet, add it {example} If it is their total, correct it or choose "ignore".'
        )
        if draft.exact:
            cure = f"Correct the parts, and ignore their old sum {example}"
        part.faults.append(
            AmbiguityError(part.place, cause, cure, "ignore", ["as_fleet"] * (not draft.exact), draft.label)
        )
        draft.values = None
