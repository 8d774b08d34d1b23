"""Catches side by side in one unit, and the sums among them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np

from fullcatch_core.data._catch.tables import conversion
from fullcatch_core.data.reading._placed import known
from fullcatch_core.data.reading._sum_search import Sum, find_sum, rounding_of
from fullcatch_core.data.reading._total_names import could_include, is_more_catch
from fullcatch_core.data.reading.drafts import Draft
from fullcatch_core.data.reading.numerals import parse
from fullcatch_core.data.series import Series
from fullcatch_core.errors import InputError

Spot = tuple[int, int | None]


class Tally:
    """A row for each draft and a column for each year and age. NaN is missing."""

    def __init__(self, drafts: Sequence[Draft], names: Sequence[str]) -> None:
        self.names = list(names)
        cells = [_written(draft) if draft.values is None else known(draft) for draft in drafts]
        self.spots = sorted({spot for own in cells for spot in own}, key=lambda spot: (spot[0], spot[1] or 0))
        table = np.array([[own.get(spot, np.nan) for spot in self.spots] for own in cells], dtype=float)
        unit = next((draft.unit for draft in drafts if draft.unit), None)
        self.factors = np.array([_factor(draft.unit, unit) for draft in drafts])
        self.rounding = np.array([rounding_of(row) for row in table]) * self.factors
        self.table = table * self.factors[:, None]

    def sum_for(self, whole: int, among: Sequence[int]) -> Sum | None:
        with np.errstate(all="ignore"):
            return find_sum(self.table, self.rounding, whole, np.array(among, dtype=int))

    def is_sure(self, whole: int, found: Sum) -> bool:
        """One fleet may have half of every year's catch, so fixed shares count only under a fitting name."""
        return found.beyond_chance or could_include(self.names[whole], [self.names[at] for at in found.parts])

    def leaves_catch_out(self, whole: int, found: Sum, among: Sequence[int]) -> bool:
        """Whether some of the others are catch beyond a total, and do not only divide it in another way."""
        rest = [at for at in among if at not in found.parts and (self.table[at] > found.tolerance).any()]
        if again := self.sum_for(whole, rest):
            rest = [at for at in rest if at not in again.parts]
        parts = [self.names[at] for at in found.parts]
        return any(is_more_catch(self.names[at], parts) for at in rest)


def is_subtotal(total: Draft, others: Sequence[Draft]) -> bool:
    """Whether a column headed as the total is the sum of only some of the catches beside it."""
    tally, among = (
        Tally([total, *others], [one.heading for one in (total, *others)]),
        range(1, len(others) + 1),
    )
    found = tally.sum_for(0, among)
    return found is not None and tally.leaves_catch_out(0, found, among)


def _written(draft: Draft) -> Mapping[Spot, float]:
    """The cells that are numbers, before the table's decimal mark is settled."""
    cells: dict[Spot, float] = {}
    for entry in draft.entries:
        value = parse(entry.cell, ".") or parse(entry.cell, ",")
        if value is not None and value >= 0:
            cells[entry.year, entry.age] = cells.get((entry.year, entry.age), 0) + value
    return cells


def _factor(unit: str | None, into: str | None) -> float:
    one, other = (Series(kind="landings", name="catch", unit=u and u[:60], values=[]) for u in (unit, into))
    with suppress(InputError):
        return conversion(one, other)
    # The reading reports units that cannot be combined once it is whole.
    return 1.0
