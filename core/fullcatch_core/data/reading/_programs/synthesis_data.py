"""The rows of a Stock Synthesis 3.30 data file, section by section."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from fullcatch_core.data import limits
from fullcatch_core.data.reading._programs.stream import Stream, Value, first_numbers
from fullcatch_core.errors import InputError

AGES_LEAD = 9
_MOST_FLEETS, _MOST_BINS = 200, 2000
_BYCATCH, _SURVEY = 2, 3

Rows = list[list[Value]]


@dataclass(frozen=True)
class Fleet:
    name: str
    fishes: bool
    bycatch: bool
    in_numbers: bool


@dataclass
class Frame:
    years: range
    # The length of each season.
    months: list[float]
    sexes: int
    oldest: int
    fleets: dict[int, Fleet]

    def season(self, row: list[Value]) -> int:
        """The season in which an observation's month lies."""
        return 1 + sum(month_in(row) - 1 >= end - 1e-6 for end in accumulate(self.months[:-1]))


@dataclass
class Contents:
    frame: Frame
    catches: Rows
    # Each fleet's unit and distribution of errors.
    index_units: dict[int, tuple[float, float]]
    indices: Rows
    discard_units: dict[float, float]
    discards: Rows
    # What the file holds that is passed over.
    unused: list[str]
    ages: list[int] = field(default_factory=list)
    compositions: Rows = field(default_factory=list)


def month_in(row: list[Value]) -> float:
    """A minus marks either end of a run of pooled observations, and 1000 more a fishery's exact time."""
    return min(max(abs(row[1].number) % 1000, 1), 13)


def observed(rows: Rows, fleet: int, years: range) -> Rows:
    """A negative year or fleet switches a row off."""
    return [
        row
        for row in rows
        if row[2].number == fleet and row[0].number.is_integer() and int(row[0].number) in years
    ]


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
    months = [value.number for value in stream.values(seasons + 2, "the seasons")[:seasons]]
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
    return Frame(range(first, last + 1), months, sexes, oldest, fleets)


def read_contents(stream: Stream, lines: Sequence[str]) -> Contents:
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
    unused = ["the errors of the catch"] + ["the equilibrium catch"] * any(
        row[0].number == -999 and row[3].number for row in catches
    )
    if skipped := sum(row[2].number < 0 or row[0].number < 0 for row in rows):
        unused.append(f"{skipped} rows of indices that a negative fleet or year switches off")
    discard_units = {row[0].number: row[1].number for row in thrown}
    contents = Contents(frame, catches, units, rows, discard_units, discards, unused)
    _pass_lengths(stream, len(frame.fleets), frame.sexes, unused)
    _read_ages(stream, contents)
    return contents


def _pass_lengths(stream: Stream, fleets: int, sexes: int, unused: list[str]) -> None:
    if stream.integer("the switch for mean body size", 0, 1):
        stream.number("mean body size")
        stream.until_end_mark(7, "mean body size")
    method = stream.integer("the method of length bins", 1, 3)
    stream.values(
        {1: 0, 2: 3}[method] if method < 3 else stream.count("length bins", _MOST_BINS), "the length bins"
    )
    if control := stream.integer("the switch for lengths", 0, 2):
        if control == 1:
            stream.table(fleets, 7, "the settings of lengths")
        else:
            stream.until_end_mark(9, "the settings of lengths")
        bins = len(stream.values(stream.count("length bins", _MOST_BINS), "the length bins"))
        if rows := stream.until_end_mark(6 + bins * sexes, "the length compositions"):
            unused.append(f"{len(rows)} length compositions")


def _read_ages(stream: Stream, contents: Contents) -> None:
    frame, unused = contents.frame, contents.unused
    bins = stream.values(stream.count("age bins", limits.MAX_AGES, least=0), "the age bins")
    if not bins:
        return
    ages = [stream.whole(value, "an age bin", 0, limits.MAX_AGES) for value in bins]
    stream.table(
        2 * stream.count("ageing errors", _MOST_BINS, least=0), frame.oldest + 1, "the ageing errors"
    )
    stream.table(len(frame.fleets), 7, "the settings of ages")
    stream.integer("the method of length bins for ages", 1, 3)
    rows = stream.until_end_mark(AGES_LEAD + len(ages) * frame.sexes, "the age compositions")
    unused.append("ageing errors and sample sizes")
    # Ages within one length class do not show the ages of the catch.
    whole = [row for row in rows if row[6].number <= 0 or row[7].number <= 0 or _spans_lengths(row, rows)]
    if len(whole) < len(rows):
        unused.append(f"{len(rows) - len(whole)} rows of ages at length")
    if any(later != earlier + 1 for earlier, later in pairwise(ages)):
        unused.append("the age compositions, whose bins are not single ages")
        return
    contents.ages, contents.compositions = ages, whole


def _spans_lengths(row: list[Value], rows: Rows) -> bool:
    low, high = row[6].number, row[7].number
    return high > low + 10 or (high > low and (low, high) == (rows[0][6].number, rows[-1][7].number))
