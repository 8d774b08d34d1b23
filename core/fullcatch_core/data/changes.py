"""What differs between two versions of a stock's data, and how next year's data join the rest."""

from typing import Literal

from pydantic import BaseModel

from fullcatch_core.data._fleets import ALL_FLEETS, LANDED_ONLY, slot_of
from fullcatch_core.data._totals import refreshed
from fullcatch_core.data.series import Kind, Observation, Series, StockData
from fullcatch_core.data.units import standard_unit
from fullcatch_core.errors import InputError

_DETAILS = ("name", "unit", "timing", "plus_group", "measure", "age_range", "error_form")

Detail = str | bool | float | tuple[int, int] | None
Slot = tuple[Kind, str | None]


class DetailChange(BaseModel):
    field: str
    old: Detail
    new: Detail


class CellChange(BaseModel):
    """A missing value counts as no cell, so filling a gap is an addition."""

    change: Literal["added", "removed", "changed"]
    year: int
    age: int | None
    old: float | None
    new: float | None


class SeriesChange(BaseModel):
    change: Literal["added", "removed", "changed"]
    kind: Kind
    name: str
    details: list[DetailChange]
    cells: list[CellChange]


class Differences(BaseModel):
    """Only the series that differ. One that is added or removed lists all its cells."""

    series: list[SeriesChange]

    @property
    def summary(self) -> str:
        """For example "1 series added, 12 values added, 1 value changed"."""
        changed = [one for one in self.series if one.change == "changed"]
        cells = [cell.change for one in changed for cell in one.cells]
        whole = [one.change for one in self.series]
        counts = [(whole.count(change), "series", change) for change in ("added", "removed")]
        counts += [(cells.count(change), "value", change) for change in ("added", "changed", "removed")]
        counts += [(sum(len(one.details) for one in changed), "detail", "changed")]
        parts = [f"{n} {what}{'s' * (n > 1 and what != 'series')} {how}" for n, what, how in counts if n]
        return ", ".join(parts) or "No differences"


def _slots(data: StockData) -> dict[Slot, Series]:
    return {slot_of(one): one for one in data.series}


def _cells(series: Series | None) -> dict[tuple[int, int | None], float]:
    return {(p.year, p.age): p.value for p in series.values if p.value is not None} if series else {}


def _in_order(spot: tuple[int, int | None]) -> tuple[int, int]:
    return spot[0], spot[1] or 0


def differences(old: StockData, new: StockData) -> Differences:
    """Series are matched by kind, and indices by name too. An index with only a new name is the same one."""
    before, after = _slots(old), _slots(new)
    for slot in [slot for slot in after if slot not in before]:
        for gone in [gone for gone in before if gone not in after and gone[0] == slot[0]]:
            if _cells(before[gone]) == _cells(after[slot]):
                before[slot] = before.pop(gone)
                break
    changes = [_compare(before.get(slot), after.get(slot)) for slot in after | before]
    return Differences(series=[one for one in changes if one.change != "changed" or one.cells or one.details])


def _compare(old: Series | None, new: Series | None) -> SeriesChange:
    latest = new or old
    assert latest is not None
    before, after = _cells(old), _cells(new)
    cells = [
        CellChange(
            change="added" if spot not in before else "removed" if spot not in after else "changed",
            year=spot[0],
            age=spot[1],
            old=before.get(spot),
            new=after.get(spot),
        )
        for spot in sorted(before.keys() | after.keys(), key=_in_order)
        if before.get(spot) != after.get(spot)
    ]
    details = [
        DetailChange(field=field, old=getattr(old, field), new=getattr(new, field))
        for field in _DETAILS
        if old and new and getattr(old, field) != getattr(new, field)
    ]
    return SeriesChange(
        change="added" if old is None else "removed" if new is None else "changed",
        kind=latest.kind,
        name=latest.name,
        details=details,
        cells=cells,
    )


def merge(base: StockData, addition: StockData) -> StockData:
    """`base` with the values of `addition` added or revised. A gap in `addition` erases nothing."""
    base, addition = _landed_beside(base, addition), _landed_beside(addition, base)
    merged = _slots(base)
    for slot, series in _slots(addition).items():
        if slot not in merged:
            # "CPUE" in this year's file is last year's "cpue".
            alike = [s for s in _slots(base) if s[0] == slot[0] and _folded(s[1]) == _folded(slot[1])]
            slot = alike[0] if len(alike) == 1 and alike[0] not in _slots(addition) else slot
        merged[slot] = _join(merged[slot], series) if slot in merged else series
    names = {_folded(name): name for kind, name in merged if kind == "index"}
    joined = StockData(
        series=[
            one.model_copy(update={"name": names.get(_folded(name), name)})
            if kind in ("index_se", "index_proportions") and ("index", name) not in merged
            else one
            for (kind, name), one in merged.items()
        ]
    )
    return refreshed(joined, base, addition)


def _landed_beside(data: StockData, other: StockData) -> StockData:
    """A catch at age that holds landings only becomes a part of the catch, once discards join it."""
    if not (other.find("discards_at_age") or other.find("discards")):
        return data
    landed = {"kind": "landings_at_age", "name": ALL_FLEETS}
    return StockData(
        series=[
            one.model_copy(update=landed) if (one.kind, one.name) == ("catch_at_age", LANDED_ONLY) else one
            for one in data.series
        ]
    )


def _folded(name: str | None) -> str:
    return (name or "").casefold()


def _join(base: Series, addition: Series) -> Series:
    _check_alike(base, addition)
    values = {(point.year, point.age): point.value for point in [*addition.values, *base.values]}
    values.update(_cells(addition))
    points = [Observation(year=y, age=a, value=values[y, a]) for y, a in sorted(values, key=_in_order)]
    unstated = {field: getattr(addition, field) for field in _DETAILS if getattr(base, field) is None}
    return base.model_copy(update=unstated | {"values": points})


def _check_alike(base: Series, addition: Series) -> None:
    units = [standard_unit(one.unit) or one.unit for one in (base, addition) if one.unit]
    if len(set(units)) > 1:
        cause = f"the stock has it in {base.unit}, but the new data are in {addition.unit}."
        raise InputError(base.name, cause, f"Convert the new data to {base.unit}, or correct their unit.")
    if len({base.error_form, addition.error_form} - {None}) > 1:
        cause = (
            f'its errors are "{base.error_form}" in the stock, but "{addition.error_form}" in the new data.'
        )
        raise InputError(base.name, cause, "Give the new errors in the same form, or correct their form.")
    if bool(base.ages) != bool(addition.ages):
        cause = "it is by age in one of the stock and the new data, but not in the other."
        raise InputError(base.name, cause, "Give the new data in the same form, or under another name.")
    for one, other in ((base, addition), (addition, base)):
        surplus = other.ages[-1] - one.ages[-1] if one.ages else 0
        if one.plus_group and (surplus > 0 or (surplus and other.plus_group)):
            cause = f"the ages end at {base.ages[-1]} in the stock but {addition.ages[-1]} in the new data."
            raise InputError(base.name, cause, "Give both the same plus group.")
