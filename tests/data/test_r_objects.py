"""R objects whose years, intervals or ages lie in attributes, written here in R's serial format."""

import struct
from datetime import UTC, datetime

import pytest

from fullcatch_core.errors import InputError
from tests.data.writers import by_kind, cells, read_one

SYMBOL, PAIRS, TEXT, INTEGERS, REALS, STRINGS, LIST, S4, END = 1, 2, 9, 13, 14, 16, 19, 25, 254
HAS_ATTRIBUTES, HAS_TAG, NA = 1 << 9, 1 << 10, -(2**31)
NULL = struct.pack(">i", END)


def ints(*numbers):
    return struct.pack(f">{len(numbers)}i", *numbers)


def text(word):
    return ints(TEXT | 64 << 12, len(word)) + word.encode()


def r(values, **attributes):
    """A vector of the type of its first value, or with no values an S4 object. `_` in a name is R's point."""
    if values is None:
        kind, body = S4, b""
    else:
        kind, write = {
            int: (INTEGERS, ints),
            float: (REALS, lambda number: struct.pack(">d", number)),
            str: (STRINGS, text),
            bytes: (LIST, bytes),
        }[type(values[0])]
        body = ints(len(values)) + b"".join(map(write, values))
    for name, value in attributes.items():
        body += ints(PAIRS | HAS_TAG, SYMBOL) + text(name.strip("_").replace("_", ".")) + value
    return ints(kind | HAS_ATTRIBUTES * bool(attributes)) + body + NULL * bool(attributes)


def named(members, **attributes):
    return r(list(members.values()), names=r(list(members)), **attributes)


def frame(columns, rows=(NA, -3)):
    return named(columns, class_=r(["data.frame"]), row_names=r(rows))


def read_r(content, name="stock.rds"):
    return read_one(b"X\n" + ints(2, 0x40000, 0x20300) + content, name)


def spict(times, values, lengths, letter="C"):
    lists = {"timeC": r([2001.0, 2002, 2003]), "obsC": r([1.0, 2, 3])}
    given = {f"time{letter}": times, f"obs{letter}": values, f"dt{letter.lower()}": lengths}
    return read_r(named(lists | {key: r([float(n) for n in own]) for key, own in given.items()}))


COLUMNS = {"landings": r([10.0, 20, 30]), "cpue": r([4.0, 5, 6])}
YEARLY = {"landings": {2001: 10, 2002: 20, 2003: 30}, "index": {2001: 4, 2002: 5, 2003: 6}}


@pytest.mark.parametrize(
    ("times", "values", "lengths", "expected", "note"),
    [
        ([2001, 2002, 2003], [8, 6, 3], [1, 1, 0.5], [8, 6, None], "only part of 2003"),
        ([2001, 2002], [8, 6], [1, 2], [8, 3, 3], "shared among them by time"),
        ([2001, 2002, 2002.5, 2003], [8, 1, 2, 4], [1, 0.5, 0.5, 1], [8, 3, 4], "sum of its intervals"),
        ([2001, 2002.5], [9, 6], [1.5], [6, 5, 4], "shared among them by time"),
        ([2001.5, 2002.5, 2003.5], [8, 6, 3], [1], [8, 6, 3], ""),
        ([2001 + round(n / 12, 3) for n in range(36)], [1] * 36, [0.083], [12, 12, 12], ""),
    ],
    ids=["half a year", "two years", "mixed", "across New Year", "split years", "months"],
)
def test_spicts_intervals_come_to_whole_years(times, values, lengths, expected, note):
    reading = spict(times, values, lengths)
    assert by_kind(reading)["landings"] == pytest.approx(dict(enumerate(expected, 2001)))
    assert note in " ".join(reading.notes)


def test_intervals_hold_for_effort_and_in_a_text_table():
    assert by_kind(spict([2001, 2002], [8, 6], [1, 2], "E"))["effort"] == {2001: 8, 2002: 3, 2003: 3}
    table = "timeC,obsC,timeI,obsI,dtc\n2001,8,2001,4,1\n2002,6,2002,5,2\n"
    assert by_kind(read_one(table)) == {"landings": {2001: 8, 2002: 3, 2003: 3}, "index": {2001: 4, 2002: 5}}


@pytest.mark.parametrize(("lengths", "cause"), [([2, 1], "overlap in 2002"), ([1, 0], "not the length")])
def test_impossible_intervals_are_refused(lengths, cause):
    with pytest.raises(InputError, match=cause):
        spict([2001, 2002], [8, 6], lengths)


@pytest.mark.parametrize(("plus", "expected"), [(float("nan"), (2, 4)), (4, (2, 200))])
def test_an_flr_index_of_biomass_keeps_its_ages(plus, expected):
    margins = [["all"], ["2001", "2002", "2003"], ["unique"], ["all"], ["unique"], ["1"]]
    index = r([4.0, 5, 6], dim=r([1, 3, 1, 1, 1, 1]), dimnames=r([r(one) for one in margins]))
    span = r([2.0, 4, plus], names=r(["min", "max", "plusgroup"]))
    (series,) = read_r(r(None, index=index, name=r(["B"]), range=span)).series
    assert (series.age_range, cells(series)) == (expected, YEARLY["index"])


NEW_YEARS_IN_OSLO = [datetime(year, 12, 31, 23, tzinfo=UTC).timestamp() for year in (2000, 2001, 2002)]


@pytest.mark.parametrize(
    "content",
    [
        frame(COLUMNS, [2001, 2002, 2003]),
        frame(COLUMNS, ["2001", "2002", "2003"]),
        frame({"year": r([2001, 2002, 2003])} | COLUMNS, [1711, 1712, 1713]),
        frame({"annee": r([2001, 2002, 2003])} | COLUMNS, [1711, 1712, 1713]),
        frame({"date": r([11600.0, 11965, 12330], class_=r(["Date"]))} | COLUMNS),
        frame({"date": r(NEW_YEARS_IN_OSLO, class_=r(["POSIXct"]), tzone=r(["Europe/Oslo"]))} | COLUMNS),
        r(
            [10.0, 20, 30, 4, 5, 6],
            dim=r([3, 2]),
            dimnames=r([NULL, r(list(COLUMNS))]),
            tsp=r([2001.0, 2003, 1]),
        ),
    ],
    ids=["row numbers", "row names", "a subset", "a French subset", "dates", "times", "time series"],
)
def test_years_are_found_wherever_r_keeps_them(content):
    assert by_kind(read_r(content)) == YEARLY


def test_row_names_are_ages_under_columns_of_years():
    content = frame({"X2001": r([5.0, 6]), "X2002": r([7.0, 8]), "X2003": r([9.0, 4])}, ["2", "3"])
    found = by_kind(read_r(content, "catage.rds"))["catch_at_age"]
    assert (found[2001, 2], found[2003, 3]) == (5, 4)
