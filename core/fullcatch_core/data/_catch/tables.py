"""The parts of the catch as arrays on one run of years and ages, in one set of units."""

from dataclasses import dataclass, field

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.data._fleets import Fate, part_label, title_of
from fullcatch_core.data.series import Series
from fullcatch_core.data.units import fish_per_unit, grams_per_unit, standard_unit
from fullcatch_core.errors import InputError


@dataclass
class Provenance:
    """What a figure was made from, and what the user should know of how."""

    used: list[Series] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def use(self, *series: Series | None) -> None:
        for one in series:
            if one and not any(one is other for other in self.used):
                self.used.append(one)


@dataclass(eq=False)
class Share:
    """One fleet's landings or discards. Each array has a row for each year, and NaN for what is unknown."""

    fleet: str | None
    fate: Fate
    total: Floats | None = None
    numbers: Floats | None = None
    weights: Floats | None = None
    total_from: list[Series] = field(default_factory=list)
    numbers_from: list[Series] = field(default_factory=list)
    weights_from: list[Series] = field(default_factory=list)

    @property
    def label(self) -> str:
        return part_label(self.fleet, self.fate)


@dataclass
class CatchTables:
    """`first_*` are the series whose units the arrays are in. `scale` turns numbers × weights into a total."""

    years: Ints
    ages: list[int]
    first_total: Series | None
    first_numbers: Series | None
    first_weights: Series | None
    numbers_unit: str | None = None
    plus_group: bool | None = None
    scale: float = 1.0
    shares: list[Share] = field(default_factory=list)
    yearly: Provenance = field(default_factory=Provenance)
    by_age: Provenance = field(default_factory=Provenance)
    no_ages: InputError | None = None

    @property
    def in_numbers(self) -> bool:
        """Whether the totals count fish, as they do where nothing gives a weight."""
        return bool(fish_per_unit(self.first_total)) if self.first_total else not self.first_weights

    def of(self, fate: Fate) -> list[Share]:
        return [share for share in self.shares if share.fate == fate]

    def share(self, fleet: str | None, fate: Fate) -> Share:
        """The share of this fleet, which is added if it is new. Letter case does not make another fleet."""
        fleet = next(
            (s.fleet for s in self.shares if s.fleet and s.fleet.casefold() == (fleet or "").casefold()),
            fleet,
        )
        if not any(share.fleet == fleet for share in self.of(fate)):
            self.shares.append(Share(fleet, fate))
        return next(share for share in self.of(fate) if share.fleet == fleet)

    def amount(self, numbers: Floats | None, weights: Floats | None) -> Floats:
        """The yearly total that numbers at age come to: scale · Σ n·w. An age with no fish needs no weight."""
        if numbers is None or (weights is None and not self.in_numbers):
            return np.full(len(self.years), np.nan)
        each = numbers if self.in_numbers or weights is None else np.where(numbers == 0, 0, numbers * weights)
        return np.asarray(self.scale * each.sum(axis=1))


def conversion(series: Series, into: Series | None) -> float:
    """The factor that puts `series` in the unit of `into`. A unit that is not stated is taken to be the same."""
    if into is None or not series.unit or not into.unit:
        return 1.0
    for size in (grams_per_unit, fish_per_unit):
        if (own := size(series)) and (other := size(into)):
            return own / other
    if (standard_unit(series.unit) or series.unit.casefold()) == (
        standard_unit(into.unit) or into.unit.casefold()
    ):
        return 1.0
    cause = f"it is in {series.unit}, which cannot be combined with {title_of(into)} in {into.unit}."
    raise InputError(title_of(series), cause, "Give both in units of weight, or both in numbers of fish.")
