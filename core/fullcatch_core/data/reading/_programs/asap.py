"""The input file of ASAP 3: biology, then each fleet's catch and discards, then the indices."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data import limits
from fullcatch_core.data.reading._programs.index_weights import onto_stock_weights
from fullcatch_core.data.reading._programs.stream import Stream, Value, draft_of, first_numbers
from fullcatch_core.data.reading.drafts import Draft, Part
from fullcatch_core.data.series import LAST_YEAR, Kind

_END_MARK = "-23456"
_MOST = 200
_BIOMASS, _NUMBERS = 1, 2
_SCALES = (1, 1e-3, 1e3, 1e-6, 1e6)
_AGREEMENT = 0.1

Rows = list[list[Value]]


def is_asap(lines: Sequence[str]) -> bool:
    """The counts of years, a first year, and the counts of ages, fleets, blocks and indices."""
    head = first_numbers(lines, 6)
    if len(head) < 6 or not all(number.is_integer() for number in head) or not 1500 <= head[1] <= 2200:
        return False
    marked = any(_END_MARK in line for line in lines[-3000:])
    return marked or any(
        re.search(r"#.*(?:ASAP|number of years)", line, re.IGNORECASE) for line in lines[:10]
    )


@dataclass
class _File:
    stream: Stream
    years: range
    ages: range

    def by_age(self, label: str, kind: Kind, rows: Rows, **details: Any) -> Draft:
        cells = [(y, age, row[age - 1]) for y, row in zip(self.years, rows, strict=True) for age in self.ages]
        return draft_of(label, kind, cells, plus_group=True, **details)

    def yearly(self, label: str, kind: Kind, values: list[Value], **details: Any) -> Draft:
        return draft_of(
            label, kind, [(y, None, one) for y, one in zip(self.years, values, strict=True)], **details
        )

    def arrays(self, rows: Rows, years: Iterable[int], ages: range) -> dict[int, Floats]:
        return {
            year: np.array([rows[year - self.years[0]][age - 1].number for age in ages]) for year in years
        }

    def table(self, what: str, extra: int = 0) -> Rows:
        return self.stream.table(len(self.years), len(self.ages) + extra, what)


def read_asap(part: Part, lines: Sequence[str], budget: limits.Budget) -> None:
    stream = Stream(part.guess.file, lines, "ASAP 3", budget)
    count = stream.count("years", limits.MAX_YEARS)
    first = stream.integer("the first year", 1, LAST_YEAR - count)
    file = _File(stream, range(first, first + count), range(1, stream.count("ages", limits.MAX_AGES) + 1))
    fleets, blocks = stream.count("fleets", _MOST), stream.count("selectivity blocks", _MOST)
    indices = stream.count("indices", _MOST, least=0)
    mortality = file.table("natural mortality")
    is_fecundity = stream.integer("the fecundity option", 0, 1)
    spawning = stream.values(1, "the time of spawning")
    maturity = file.table("maturity")
    weights = [file.table("the weights") for _ in range(stream.count("weight matrices", _MOST))]
    pointed = [
        weights[stream.integer("a pointer to weights", 1, len(weights)) - 1] for _ in range(2 * fleets + 4)
    ]
    # Blocks by year; each block's option and parameters; the fleets' ages; Fbar, two options; release mortality.
    stream.values(
        fleets * count + blocks * (1 + 4 * (len(file.ages) + 6)) + 2 * fleets + 4 + fleets, "selectivity"
    )
    landed = [file.table("the catch", 1) for _ in range(fleets)]
    thrown = [file.table("the discards", 1) for _ in range(fleets)]
    stream.values(fleets * count * len(file.ages), "the proportions released")
    names = _names(lines, fleets, indices)
    scale = _common_scale([(one, pointed[2 * at]) for at, one in enumerate(landed)])
    for at, name in enumerate(names[:fleets]):
        fleet = name if fleets > 1 else None
        part.drafts += _fleet(
            file, fleet, landed[at], thrown[at], pointed[2 * at], pointed[2 * at + 1], scale
        )
    every_age = [spawning * len(file.ages)] * count
    part.drafts += [
        file.by_age("SSB weights", "stock_weight", pointed[2 * fleets + 2]),
        file.by_age("natural mortality", "natural_mortality", mortality),
        file.by_age("F before spawning", "f_before_spawning", every_age),
        file.by_age("M before spawning", "m_before_spawning", every_age),
        file.by_age("maturity", "maturity", maturity),
    ]
    if is_fecundity:
        part.drafts[
            -1
        ].left_out = "by the fecundity option, it holds fecundity and not the proportion mature."
    aged = any(draft.kind == "catch_at_age" for draft in part.drafts)
    part.drafts += _indices(file, names[fleets:], weights, pointed[2 * fleets + 2] if aged else None)
    part.notes.append(
        "it is an ASAP 3 input file. Its selectivity, sample sizes, CVs of catch, proportions released, 1 January "
        "weights, starting values and projections are not used."
    )


def _names(lines: Sequence[str], fleets: int, indices: int) -> list[str]:
    """The names of the fleets and then the indices, which follow the data."""
    end = next(
        (at for at, line in enumerate(lines) if line.strip(' \t,;"').startswith(_END_MARK)), len(lines)
    )
    tail = [line.strip(' \t,;"') for line in lines[end + 1 :]]
    names = [
        line.removeprefix("#$").strip()[:150] for line in tail if line.startswith("#$") or line[:1] not in "#"
    ]
    if len(set(filter(None, names))) == len(names) == fleets + indices:
        return names
    return [f"Fleet {n + 1}" for n in range(fleets)] + [f"Index {n + 1}" for n in range(indices)]


def _fleet(
    file: _File,
    fleet: str | None,
    landed: Rows,
    thrown: Rows,
    weights: Rows,
    thrown_weights: Rows,
    scale: float,
) -> list[Draft]:
    discards = any(value.number > 0 for row in thrown for value in row)
    tables: list[tuple[str, Rows, Rows, tuple[Kind, Kind, Kind]]] = [
        (
            "catch",
            landed,
            weights,
            ("landings", "catch_at_age", "landing_weight" if discards else "catch_weight"),
        )
    ]
    if discards:
        tables.append(("discards", thrown, thrown_weights, ("discards", "discards_at_age", "discard_weight")))
    drafts = []
    for what, rows, own_weights, (total, numbers, weight) in tables:
        label = f"{fleet} {what}" if fleet else what
        heading = "landings" if discards and what == "catch" else what
        drafts.append(
            file.yearly(f"{label}, total", total, [row[-1] for row in rows], fleet=fleet, heading=heading)
        )
        # Zeros at every age beside a total mean that no ages were sampled.
        sampled = [
            row if any(v.number > 0 for v in row[:-1]) or row[-1].number == 0 else _missing(row)
            for row in rows
        ]
        if any(value.number > 0 for row in sampled for value in row[:-1]):
            drafts.append(file.by_age(f"{label} at age", numbers, sampled, fleet=fleet, heading=heading))
            if not _come_to_totals(rows, own_weights, scale):
                drafts[-1].unit = "proportions"
                drafts[-1].notes.append(
                    "it does not come to its totals, so it gives only proportions, as in ASAP."
                )
        drafts.append(file.by_age(f"{label} weights", weight, own_weights, fleet=fleet))
    return drafts


def _ratios(rows: Rows, weights: Rows) -> list[float]:
    """Each year's total over its numbers × weights."""
    products = [
        sum(max(n.number, 0) * max(w.number, 0) for n, w in zip(row[:-1], own, strict=True))
        for row, own in zip(rows, weights, strict=True)
    ]
    return [
        row[-1].number / one
        for row, one in zip(rows, products, strict=True)
        if one > 0 and row[-1].number > 0
    ]


def _come_to_totals(rows: Rows, weights: Rows, scale: float) -> bool:
    """In most years. A few that do not are more likely slips, which the checks on the stock point out."""
    ratios = _ratios(rows, weights)
    return 2 * sum(abs(ratio / scale - 1) <= _AGREEMENT for ratio in ratios) >= len(ratios)


def _common_scale(tables: list[tuple[Rows, Rows]]) -> float:
    """The power of 1,000 that the file's units put between numbers × weights and totals."""
    return next(
        (
            scale
            for scale in _SCALES
            for table in tables
            if _come_to_totals(*table, scale) and _ratios(*table)
        ),
        1,
    )


def _missing(row: list[Value]) -> list[Value]:
    return [value._replace(number=-1) for value in row]


def _indices(file: _File, names: list[str], weights: list[Rows], stock: Rows | None) -> list[Draft]:
    """`stock` is the weights that a model with ages takes for a biomass; None if the catch has no ages."""
    stream = file.stream
    settings = list(zip(*stream.table(10, len(names), "the settings of the indices"), strict=True))
    stream.values(len(names) * 4 * (len(file.ages) + 6), "the selectivity of the indices")
    drafts = []
    for name, (unit, age_unit, pointer, month, _, _, youngest, oldest, by_age, used) in zip(
        names, settings, strict=True
    ):
        rows = file.table(name, 4)
        for year, row in zip(file.years, rows, strict=True):
            if row[0].number != year:
                raise stream.fault(
                    f"a row of {name} starts with {row[0].number:g}, where {year} is due.", row[0].row
                )
        last = min(stream.whole(oldest, "an index's last age", 1, _MOST), file.ages[-1])
        ages = range(stream.whole(youngest, "an index's first age", 1, last), last + 1)
        seen = {year: row for year, row in zip(file.years, rows, strict=True) if row[1].number > 0}
        aged = {
            y: row[2 + ages[0] : 3 + last] for y, row in seen.items() if any(v.number > 0 for v in row[3:-1])
        }
        measure = (
            "biomass" if stream.whole(unit, "an index's unit", _BIOMASS, _NUMBERS) == _BIOMASS else "numbers"
        )
        # Month -1 is the mean over the year.
        timing = round((month.number - 1) / 12, 9) if 1 <= month.number <= 13 else 0.5
        if by_age.number == 1 and aged:
            kilos = weights[stream.whole(pointer, "a pointer to weights", 1, len(weights)) - 1]
            cells = []
            for year, row in aged.items():
                own = [value.number for value in kilos[year - file.years[0]][ages[0] - 1 : last]]
                counted = _numbers(row, seen[year][1].number, own, unit.number, age_unit.number)
                cells += [(year, age, value) for age, value in zip(ages, counted, strict=True)]
            index = draft_of(name, "index", cells, timing=timing, plus_group=last == file.ages[-1])
            if any(value != aged[year][age - ages[0]] for year, age, value in cells):
                index.notes.append("its values at age are turned into the numbers that come to its total.")
            if len(aged) < len(seen):
                index.notes.append(
                    f"{len(seen) - len(aged)} of its years have a total but no ages, and are left out."
                )
        else:
            totals = [(year, None, row[1]) for year, row in seen.items()]
            index = draft_of(name, "index", totals, timing=timing, measure=measure, age_range=(ages[0], last))
            if measure == "biomass" and stock and seen:
                kilos = weights[stream.whole(pointer, "a pointer to weights", 1, len(weights)) - 1]
                used_weights, stock_weights = (file.arrays(one, seen, ages) for one in (kilos, stock))
                compositions = {
                    year: np.array(
                        [
                            max(v.number, 0)
                            for v in _numbers(row, 1, used_weights[year].tolist(), _NUMBERS, age_unit.number)
                        ]
                    )
                    for year, row in aged.items()
                }
                onto_stock_weights(index, used_weights, stock_weights, compositions)
        years = {entry.year for entry in index.entries}
        cvs = [(year, None, row[2]) for year, row in seen.items() if year in years]
        errors = draft_of(f"{name} CV", "index_se", cvs, errors_of=index, error_form="cv")
        if used.number == 0:
            index.left_out = "the file switches it off."
        drafts += [index, errors]
    return drafts


def _numbers(
    row: list[Value], total: float, weights: list[float], unit: float, age_unit: float
) -> list[Value]:
    """ASAP takes only the proportions from the values at age, so they need not come to the total."""
    numbers = [max(value.number, 0) for value in row]
    if age_unit == _BIOMASS:
        numbers = [mass / weight if weight > 0 else 0 for mass, weight in zip(numbers, weights, strict=True)]
    amount = sum(n * (weight if unit == _BIOMASS else 1) for n, weight in zip(numbers, weights, strict=True))
    factor = total / amount if amount > 0 and abs(total / amount - 1) > 0.01 else 1
    return [
        value._replace(number=n * factor) if value.number >= 0 else value
        for value, n in zip(row, numbers, strict=True)
    ]
