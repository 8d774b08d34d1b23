"""The data file of Stock Synthesis 3.30: catch, indices, discards and age compositions."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from fullcatch_core.data import limits
from fullcatch_core.data.reading._periods import Period
from fullcatch_core.data.reading._programs.stream import Stream, Value, draft_of, first_numbers
from fullcatch_core.data.reading._programs.synthesis_ages import Fleet, age_compositions, observed
from fullcatch_core.data.reading.drafts import Draft, Measure, Part
from fullcatch_core.errors import InputError

_MOST_FLEETS = 200
_BYCATCH, _SURVEY = 2, 3
_MEASURES: dict[float, Measure] = {0: "numbers", 1: "biomass", 30: "ssb"}


@dataclass
class Frame:
    years: range
    seasons: int
    sexes: int
    oldest: int
    fleets: dict[int, Fleet]


def is_synthesis_data(lines: Sequence[str]) -> bool:
    """A first and a last year, then seasons whose months come to 12."""
    head = first_numbers(lines, 16)
    if len(head) < 5 or not (0 < head[0] <= head[1] and head[2] in range(1, 13)):
        return False
    marked = any(re.search(r"#V3|-9999", line) for line in lines)
    return marked and abs(sum(head[3 : 3 + int(head[2])]) - 12) < 0.1


def read_frame(stream: Stream, lines: Sequence[str]) -> Frame:
    if any(re.match(r'\s*"?#V3\.[12]', line) for line in lines[:10]) or not any(
        "-9999" in line for line in lines
    ):
        cause = "it is a Stock Synthesis data file from before version 3.30, or is cut short."
        raise InputError(
            stream.file, cause, "Convert it with ss_trans, and give the data file that this writes."
        )
    first, last = stream.year("the first year"), stream.year("the last year")
    limits.check_limit(stream.file, last - first + 1, limits.MAX_YEARS, "years")
    seasons = stream.count("seasons", 12)
    stream.values(seasons + 2, "the seasons")
    sexes = abs(stream.integer("the number of sexes", -1, 2))
    oldest = stream.count("ages", limits.MAX_AGES)
    stream.count("areas", _MOST_FLEETS)
    fleets: dict[int, Fleet] = {}
    for number in range(1, stream.count("fleets", _MOST_FLEETS) + 1):
        kind, row = stream.integer("a fleet's type", 1, 4), stream.values(4, "the list of fleets")
        name = stream.word("a fleet's name")[:150]
        name += f" {number}" * any(fleet.name == name for fleet in fleets.values())
        fleets[number] = Fleet(
            name, fishes=kind < _SURVEY, bycatch=kind == _BYCATCH, in_numbers=row[2].number == 2
        )
    stream.values(6 * sum(fleet.bycatch for fleet in fleets.values()), "the settings of bycatch fleets")
    return Frame(range(first, last + 1), seasons, sexes, oldest, fleets)


def read_synthesis(part: Part, lines: Sequence[str], budget: limits.Budget) -> None:
    stream = Stream(part.guess.file, lines, "Stock Synthesis 3.30", budget)
    frame = read_frame(stream, lines)
    catches = stream.until_end_mark(5, "the catch")
    for row in catches:
        stream.whole(row[2], "the fleet of a catch", -len(frame.fleets), len(frame.fleets))
    units = {}
    for row in stream.table(len(frame.fleets), 4, "the units of the indices"):
        units[stream.whole(row[0], "the fleet of an index", 1, len(frame.fleets))] = (
            row[1].number,
            row[2].number,
        )
    rows = stream.until_end_mark(5, "the indices")
    thrown = stream.table(stream.count("fleets with discards", len(frame.fleets), least=0), 3, "the discards")
    discards = stream.until_end_mark(5, "the discards") if thrown else []
    several = sum(fleet.fishes for fleet in frame.fleets.values()) > 1
    for number, fleet in frame.fleets.items():
        own = fleet.name if several else None
        if fleet.fishes:
            landed = observed(catches, number, frame.years)
            part.drafts.append(
                _amounts(f"{fleet.name} catch", landed, own, fleet.in_numbers, discarded=False)
            )
            for unit in (row[1].number for row in thrown if row[0].number == number):
                part.drafts.append(
                    _discards(fleet, own, unit, observed(discards, number, frame.years), landed)
                )
        if seen := observed(rows, number, range(frame.years[0], frame.years[-1] + 2)):
            part.drafts += _index(fleet.name, seen, *units.get(number, (1, 0)))
    unused = ["the errors of the catch"] + ["the equilibrium catch"] * any(
        row[0].number == -999 and row[3].number for row in catches
    )
    if skipped := sum(row[2].number < 0 or row[0].number < 0 for row in rows):
        unused.append(f"{skipped} rows of indices that a negative fleet or year switches off")
    part.drafts += age_compositions(
        stream, frame.fleets, frame.years, frame.sexes, frame.oldest, part.drafts, unused
    )
    part.notes.append(
        f"it is a Stock Synthesis data file. Not used: {'; '.join(unused)}; and any mean sizes, tags and environment. "
        "It holds no natural mortality, and its weights at age are in wtatage.ss."
    )


def _amounts(
    label: str, rows: list[list[Value]], fleet: str | None, in_numbers: bool, *, discarded: bool
) -> Draft:
    cells = [(int(row[0].number), None, row[3]) for row in rows]
    unit = "thousands" if in_numbers else "tonnes"
    heading = "discards" if discarded else "landings"
    draft = draft_of(
        label, "discards" if discarded else "landings", cells, unit=unit, fleet=fleet, heading=heading
    )
    # Stock Synthesis adds up a year's rows, and takes a season with no row for one with no catch.
    sums: dict[int, float] = {}
    for year, _, value in cells:
        sums[year] = sums.get(year, 0) + max(value.number, 0)
    if len(sums) < len(cells):
        draft.notes.append("each year is the sum of its seasons.")
    draft.entries = [
        entry._replace(cell=sums[year]) for year, entry in {e.year: e for e in draft.entries}.items()
    ]
    if sums and not discarded:
        first = draft.entries[0]
        draft.entries += [
            first._replace(year=y, cell=0.0) for y in range(min(sums), max(sums)) if y not in sums
        ]
    return draft


def _discards(
    fleet: Fleet, own: str | None, unit: float, rows: list[list[Value]], landed: list[list[Value]]
) -> Draft:
    if unit == 2:
        # The fraction f of the whole catch: discards = landings · f / (1 − f).
        kept: dict[float, float] = {}
        fractions: dict[float, list[list[Value]]] = {}
        for row in landed:
            kept[row[0].number] = kept.get(row[0].number, 0) + row[3].number
        for row in (row for row in rows if 0 <= row[3].number < 1):
            fractions.setdefault(row[0].number, []).append(row)
        rows = []
        for year, (row, *others) in fractions.items():
            f = fmean(one[3].number for one in (row, *others))
            rows.append([*row[:3], row[3]._replace(number=kept.get(year, 0) * f / (1 - f))])
    draft = _amounts(f"{fleet.name} discards", rows, own, fleet.in_numbers or unit == 3, discarded=True)
    draft.notes.append("all are counted as dead, since their survival is not in this file.")
    if unit == 3 and not fleet.in_numbers:
        draft.left_out = "they are in numbers of fish, and cannot be added to a catch in tonnes."
    return draft


def _index(name: str, rows: list[list[Value]], unit: float, distribution: float) -> list[Draft]:
    index = draft_of(
        name, "index", [(int(row[0].number), None, row[3]) for row in rows], measure=_MEASURES.get(unit)
    )
    cells = [(int(row[0].number), None, row[4]) for row in rows]
    form = "natural" if distribution == -1 else "log"
    errors = draft_of(f"{name} SE", "index_se", cells, name=name, errors_of=index, error_form=form)
    months = [min(max(row[1].number, 1), 13) for row in rows]
    for draft in (index, errors):
        draft.entries = [
            entry._replace(period=Period(f"month {month:g}", (month - 1) / 12))
            for entry, month in zip(draft.entries, months, strict=True)
        ]
    if unit not in _MEASURES:
        index.left_out = f"its unit ({unit:g}) is not numbers, biomass or spawning biomass."
    return [index, errors]
