"""The age compositions of a Stock Synthesis data file, and the sections that lie before them."""

from dataclasses import dataclass
from itertools import pairwise

from fullcatch_core.data import limits
from fullcatch_core.data.reading._programs.stream import Stream, Value, draft_of
from fullcatch_core.data.reading.drafts import Draft
from fullcatch_core.data.series import Kind

_MOST_BINS = 2000
_WHOLE, _DISCARDED, _RETAINED = 0, 1, 2
_LEAD = 9


@dataclass(frozen=True)
class Fleet:
    name: str
    fishes: bool
    bycatch: bool
    in_numbers: bool


def observed(rows: list[list[Value]], fleet: int, years: range) -> list[list[Value]]:
    """A negative year or fleet switches a row off."""
    return [
        row
        for row in rows
        if row[2].number == fleet and row[0].number.is_integer() and int(row[0].number) in years
    ]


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


def age_compositions(
    stream: Stream,
    fleets: dict[int, Fleet],
    years: range,
    sexes: int,
    oldest: int,
    drafts: list[Draft],
    unused: list[str],
) -> list[Draft]:
    """`drafts` are the catches and indices, and `unused` gains what is passed over."""
    _pass_lengths(stream, len(fleets), sexes, unused)
    bins = stream.values(stream.count("age bins", limits.MAX_AGES, least=0), "the age bins")
    if not bins:
        return []
    ages = [stream.whole(value, "an age bin", 0, limits.MAX_AGES) for value in bins]
    stream.table(2 * stream.count("ageing errors", _MOST_BINS, least=0), oldest + 1, "the ageing errors")
    stream.table(len(fleets), 7, "the settings of ages")
    stream.integer("the method of length bins for ages", 1, 3)
    rows = stream.until_end_mark(_LEAD + len(ages) * sexes, "the age compositions")
    unused.append("ageing errors and sample sizes")
    # Ages within one length class do not show the ages of the catch.
    whole = [row for row in rows if row[6].number <= 0 or row[7].number <= 0 or _spans_lengths(row, rows)]
    if len(whole) < len(rows):
        unused.append(f"{len(rows) - len(whole)} rows of ages at length")
    if any(later != earlier + 1 for earlier, later in pairwise(ages)):
        unused.append("the age compositions, whose bins are not single ages")
        return []
    several = sum(fleet.fishes for fleet in fleets.values()) > 1
    found = []
    for number, fleet in fleets.items():
        own = observed(whole, number, range(years[0], years[-1] + 2))
        index = next((draft for draft in drafts if draft.label == fleet.name and draft.wanted), None)
        landed = [row for row in own if row[4].number != _DISCARDED]
        thrown = [row for row in own if row[4].number == _DISCARDED]
        if fleet.fishes:
            sets: tuple[tuple[str, Kind, list[list[Value]]], ...] = (
                ("catch", "catch_at_age", landed),
                ("discards", "discards_at_age", thrown),
            )
            for what, kind, chosen in (one for one in sets if one[2]):
                found.append(_composition(f"{fleet.name} {what} ages", kind, chosen, ages))
                found[-1].fleet = fleet.name if several else None
                discarded = any(draft.label == f"{fleet.name} discards" for draft in drafts)
                found[-1].heading = "landings" if kind == "catch_at_age" and discarded else ""
        elif own and index:
            found.append(_composition(f"{fleet.name} ages", "index_proportions", own, ages))
            found[-1].errors_of = index
        elif own:
            unused.append(f"the ages of {fleet.name}, which has no index")
    return found


def _spans_lengths(row: list[Value], rows: list[list[Value]]) -> bool:
    low, high = row[6].number, row[7].number
    return high > low + 10 or (high > low and (low, high) == (rows[0][6].number, rows[-1][7].number))


def _composition(label: str, kind: Kind, rows: list[list[Value]], ages: list[int]) -> Draft:
    """Sexes are added. A year's rows are averaged as proportions, by their sample sizes."""
    by_year: dict[int, list[list[Value]]] = {}
    for row in rows:
        by_year.setdefault(int(row[0].number), []).append(row)
    cells = []
    for year, own in by_year.items():
        shares = [0.0] * len(ages)
        for row in own:
            values = [max(value.number, 0) for value in row[_LEAD:]]
            female, male = values[: len(ages)], values[len(ages) :] or [0.0] * len(ages)
            # The sex codes 0 and 1 fill the first half of a row, 2 the second, and 3 both.
            sex = row[3].number
            counts = [f * (sex != 2) + m * (sex >= 2) for f, m in zip(female, male, strict=True)]
            weight = 1 if len(own) == 1 else abs(row[8].number) / (sum(counts) or 1)
            shares = [share + weight * count for share, count in zip(shares, counts, strict=True)]
        cells += [(year, age, Value(share, own[0][0].row)) for age, share in zip(ages, shares, strict=True)]
    draft = draft_of(label, kind, cells, unit="proportions", plus_group=True)
    if len(by_year) < len(rows):
        draft.notes.append("the rows of each year are averaged by their sample sizes.")
    return draft
