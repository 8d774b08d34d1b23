"""One Stock Synthesis fleet's landings and discards in each season, with the ages of each."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data.reading._programs.nearest import nearest_years
from fullcatch_core.data.reading._programs.synthesis_ages import POOLED, pooled
from fullcatch_core.data.reading._programs.synthesis_data import Contents, Rows, observed
from fullcatch_core.data.reading._programs.synthesis_weight_rows import Weights
from fullcatch_core.wording import year_list

_WHOLE, _DISCARDED, _RETAINED = 0, 1, 2
_FRACTION, _NUMBERS = 2, 3

# A year and a season.
When = tuple[int, int]


@dataclass
class Removal:
    """Landings or discards, in thousands of fish or in tonnes. The compositions are by number."""

    in_numbers: bool
    amounts: dict[When, float] = field(default_factory=dict)
    compositions: dict[When, Floats] = field(default_factory=dict)


def shares_at(compositions: Mapping[When, Floats], when: When) -> Floats:
    """A season without ages takes those of its nearest years, or else those of the other seasons."""
    year, season = when
    if when in compositions:
        return np.asarray(compositions[when] / compositions[when].sum())
    alike = [one for one in compositions if one[1] == season] or list(compositions)
    years = nearest_years({one[0] for one in alike}, year)
    return np.asarray(np.mean([shares_at(compositions, one) for one in alike if one[0] in years], axis=0))


class Removals:
    def __init__(self, contents: Contents, number: int, weights: Weights | None) -> None:
        self.frame, self.number, self.ages = contents.frame, number, contents.ages
        self.fleet = self.frame.fleets[number]
        self.seasons = range(1, len(self.frame.months) + 1)
        self.weights = weights if weights and weights.has(number) else None
        self.notes: list[str] = []
        unit = contents.discard_units.get(number)
        self.landed = Removal(self.fleet.in_numbers)
        self.thrown = Removal(self.fleet.in_numbers or unit == _NUMBERS)
        self._add_landings(observed(contents.catches, number, self.frame.years))
        if unit is not None:
            self._add_discards(observed(contents.discards, number, self.frame.years), unit)
        self._add_ages(observed(contents.compositions, number, self.frame.years))

    def kilos(self, when: When) -> Floats:
        """Without weights every fish counts alike, which serves only to compare amounts in one unit."""
        return self.weights.at(self.number, *when, self.ages) if self.weights else np.ones(len(self.ages))

    def numbers(self, removal: Removal, when: When) -> Floats:
        return self._raised(
            removal, shares_at(removal.compositions, when), removal.amounts.get(when, 0), when
        )

    def _sizes(self, removal: Removal, when: When) -> Floats:
        """What one fish of each age adds to the amount."""
        return np.ones(len(self.ages)) if removal.in_numbers else self.kilos(when)

    def _raised(self, removal: Removal, shares: Floats, amount: float, when: When) -> Floats:
        size = float(shares @ self._sizes(removal, when))
        return shares * (amount / size if size > 0 else 0)

    def _add_landings(self, rows: Rows) -> None:
        amounts = self.landed.amounts
        for row in rows:
            # Season 0 is the whole year.
            season = min(int(row[1].number), self.seasons[-1])
            seasons = [season] if season > 0 else self.seasons
            for when in ((int(row[0].number), one) for one in seasons):
                amounts[when] = amounts.get(when, 0) + max(row[3].number, 0) / len(seasons)

    def _add_discards(self, rows: Rows, unit: float) -> None:
        given: dict[When, list[float]] = {}
        for row in rows:
            if unit != _FRACTION or 0 <= row[3].number < 1:
                given.setdefault((int(row[0].number), self.frame.season(row)), []).append(
                    max(row[3].number, 0)
                )
        if unit != _FRACTION:
            self.thrown.amounts = {when: sum(values) for when, values in given.items()}
            return
        for year in {year for year, _ in given}:
            usual = [f for season in self.seasons for f in given.get((year, season), [])]
            for when in ((year, season) for season in self.seasons):
                # The fraction f of the whole catch: discards = landings · f / (1 − f).
                f = fmean(given.get(when, usual))
                self.thrown.amounts[when] = self.landed.amounts.get(when, 0) * f / (1 - f)

    def _add_ages(self, rows: Rows) -> None:
        grouped: dict[tuple[float, When], Rows] = {}
        for row in rows:
            partition = row[4].number if row[4].number in (_DISCARDED, _RETAINED) else _WHOLE
            if partition == _WHOLE and not any(self.thrown.amounts.values()):
                partition = _RETAINED
            grouped.setdefault((partition, (int(row[0].number), self.frame.season(row))), []).append(row)
        given: dict[float, dict[When, Floats]] = {_WHOLE: {}, _DISCARDED: {}, _RETAINED: {}}
        for (partition, when), own in sorted(grouped.items()):
            if (shares := pooled(own, len(self.ages))).any():
                given[partition][when] = shares
        self.notes += [POOLED] * (len(grouped) < len(rows))
        kept, thrown = given[_RETAINED], given[_DISCARDED]
        self.landed.compositions, self.thrown.compositions = dict(kept), dict(thrown)
        weighed = self.weights or (self.landed.in_numbers and self.thrown.in_numbers)
        parted, alike = set[int](), set[int]()
        for when, whole in given[_WHOLE].items():
            if when in kept and when in thrown:
                continue
            if weighed and (kept or thrown):
                by_landings = when in kept or not thrown
                self._part(when, whole, shares_at(kept if by_landings else thrown, when), by_landings)
                parted.add(when[0])
            else:
                self.landed.compositions[when] = self.thrown.compositions[when] = whole
                alike.add(when[0])
        if parted:
            self.notes.append(
                f"in {year_list(parted)} the ages are those of the whole catch, and are parted into landings "
                "and discards by the ages of one of these."
            )
        if alike:
            self.notes.append(
                f"in {year_list(alike)} the ages of the whole catch serve its landings and discards alike."
                + " Their own ages are left out there: give wtatage.ss to part them." * bool(kept or thrown)
            )

    def _discarded(self, when: When) -> float:
        """In a year with no row, the discards keep their nearest ratio to the landings."""
        amounts, landed = self.thrown.amounts, self.landed.amounts
        years = {year for year, _ in amounts}
        if when[0] in years:
            return amounts.get(when, 0)
        near = [(year, when[1]) for year in nearest_years(years, when[0])]
        thrown, kept = (sum(one.get(other, 0) for other in near) for one in (amounts, landed))
        return float(landed.get(when, 0) * thrown / kept) if kept > 0 else 0

    def _part(self, when: When, whole: Floats, known: Floats, by_landings: bool) -> None:
        """The two parts come to their own amounts, and together keep the ages of the whole catch."""
        pairs = [(self.landed, self.landed.amounts.get(when, 0)), (self.thrown, self._discarded(when))]
        (one, amount), (other, rest) = pairs if by_landings else pairs[::-1]
        own, sizes = self._raised(one, known, amount, when), self._sizes(other, when)
        part = own
        # No age can hold more than the whole catch has of it. That moves the whole, if the units differ.
        for _ in range(1 if one.in_numbers == other.in_numbers else 20):
            caught = self._raised(other, whole, rest + float(part @ sizes), when)
            part = _within(own, caught, self._sizes(one, when))
        for removal, numbers in ((one, part), (other, np.maximum(caught - part, 0))):
            removal.compositions[when] = numbers / numbers.sum() if numbers.any() else whole


def _within(numbers: Floats, most: Floats, sizes: Floats) -> Floats:
    """What an age holds over `most` moves to the other ages, so that the amount stays."""
    amount, full = float(numbers @ sizes), np.zeros(len(numbers), bool)
    while (over := (numbers > most) & ~full).any():
        full |= over
        free = np.where(full, 0, numbers if (numbers * sizes)[~full].any() else most)
        size, left = float(free @ sizes), amount - float(most[full] @ sizes[full])
        numbers = np.where(full, most, free * (left / size if size > 0 else 0))
    return numbers
