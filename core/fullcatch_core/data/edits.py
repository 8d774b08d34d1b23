"""Setting single cells of a stock's data."""

from collections.abc import Sequence

from pydantic import Field

from fullcatch_core.data._totals import refreshed, summed_kinds
from fullcatch_core.data.series import KIND_LABELS, Age, Kind, Observation, StockData, Strict, Year
from fullcatch_core.errors import InputError


class CellEdit(Strict):
    kind: Kind
    name: str | None = Field(None, description="Needed where the stock has several series of this kind")
    year: Year
    age: Age | None = None
    value: float | None = Field(description="null makes it missing")


def position_of(data: StockData, kind: Kind, name: str | None) -> int:
    found = [i for i, one in enumerate(data.series) if one.kind == kind and name in (None, one.name)]
    if len(found) != 1:
        cause = f"the stock has {len(found)} series of this kind{' and name' * bool(name)}."
        raise InputError(name or KIND_LABELS[kind], cause, "Name exactly one. Upload a new series.")
    return found[0]


def apply_edits(data: StockData, edits: Sequence[CellEdit]) -> StockData:
    cells = [{(point.year, point.age): point.value for point in series.values} for series in data.series]
    sums = summed_kinds(data)
    for edit in edits:
        if edit.kind in sums:
            cause = "it is worked out from the fleets' landings and discards, so it cannot be edited itself."
            raise InputError(
                KIND_LABELS[edit.kind], cause, "Edit the part that is wrong, and it will follow."
            )
        cells[position_of(data, edit.kind, edit.name)][edit.year, edit.age] = edit.value

    def in_order(values: dict[tuple[int, int | None], float | None]) -> list[Observation]:
        spots = sorted(values, key=lambda spot: (spot[0], spot[1] or 0))
        return [Observation(year=year, age=age, value=values[year, age]) for year, age in spots]

    pairs = zip(data.series, cells, strict=True)
    edited = [series.model_copy(update={"values": in_order(values)}) for series, values in pairs]
    return refreshed(StockData(series=edited))
