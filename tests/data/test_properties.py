"""Random stocks in random dialects read back exactly, and mangled bytes raise only the input error."""

import contextlib

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fullcatch_core.data.export import SUFFIXES, export_data
from fullcatch_core.data.reading import Source, preview, read
from fullcatch_core.data.reading.vocabulary import kinds_for
from fullcatch_core.data.review import review
from fullcatch_core.data.series import KINDS, Observation, Series, StockData
from fullcatch_core.errors import InputError
from tests.data.writers import (
    ENCODINGS,
    LINE_ENDS,
    as_text,
    as_xlsx,
    as_zip,
    by_kind,
    read_one,
    source,
    transposed,
)


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


# Values near 2000 can pass for years, and those with three decimals for thousands.
VALUES = st.one_of(
    st.integers(1995, 2005).map(float),
    st.integers(0, 10**7).map(float),
    st.integers(0, 10**7).map(lambda n: n / 1000),
    st.integers(0, 10**4).map(lambda n: n / 10),
)
STYLES = st.sampled_from([(".", ""), (",", ""), (".", ","), (",", "."), (",", "\xa0"), (".", "'")])


@st.composite
def dialects(draw):
    decimal, thousands = draw(STYLES)
    return {
        # In a comma-separated file, 1.250 on its own is a decimal by convention.
        "separator": draw(st.sampled_from(";\t " if thousands == "." else ",;\t ")),
        "decimal": decimal,
        "thousands": thousands,
        "end": draw(st.sampled_from(LINE_ENDS)),
        "encoding": draw(st.sampled_from(ENCODINGS)),
        "quote": draw(st.booleans()),
    }


def read_or_answer(content, name, decimal):
    """The only question that a sound table may raise is that of its decimal mark."""
    reading = preview([source(content, name)])
    assert {question.field for question in reading.questions} <= {"decimal"}, reading.questions
    return read_one(content, name, decimal=decimal) if reading.questions else reading


@seeded(400)
@given(st.data(), dialects(), st.booleans(), st.booleans())
def test_random_table_reads_back(data, dialect, by_age, across):
    first = data.draw(st.integers(1950, 2010))
    years = data.draw(st.permutations(range(first, first + data.draw(st.integers(2, 7)))))
    youngest = data.draw(st.integers(0, 3))
    labels = list(range(youngest, youngest + 4)) if by_age else ["landings", "effort", "index"]
    gap = data.draw(st.sampled_from(["NA", "-", "n/a"]))
    rows = [
        [year, *(data.draw(VALUES if at == 0 else VALUES | st.just(gap)) for _ in labels)]
        for at, year in enumerate(years)
    ]
    expected = {}
    for year, *values in rows:
        for label, value in zip(labels, values, strict=True):
            kind, key = ("catch_at_age", (year, label)) if by_age else (label, year)
            expected.setdefault(kind, {})[key] = None if value == gap else value
    table = [[data.draw(st.sampled_from(["year", "Année", "AÑO"])), *labels], *rows]
    title = data.draw(st.sampled_from([[], [["Table 4.2. Division 3M, 1950-2016"], []]]))
    content = as_text(title + (transposed(table) if across else table), **dialect)
    assert (
        by_kind(read_or_answer(content, "canum.csv" if by_age else "stock.csv", dialect["decimal"]))
        == expected
    )


def test_years_across_are_not_taken_for_a_lowestoft_header():
    text = "year,1950,1951\n0,1995,1995\n1,1995,NA\n2,1995,0.001\n3,0.001,NA"
    assert by_kind(read_one(text, "canum.csv"))["catch_at_age"][1951, 2] == 0.001


@seeded(150)
@given(st.data(), dialects(), st.integers(1, 5), st.integers(1, 5))
def test_random_lowestoft_file_reads_back(data, dialect, years, ages):
    rows = [[data.draw(VALUES | st.just(-1)) for _ in range(ages)] for _ in range(years)]
    header = [["Catch numbers"], [1, 2], [1950, 1949 + years], [1, ages], [1]]
    expected = {
        (1950 + y, 1 + a): None if v == -1 else v for y, row in enumerate(rows) for a, v in enumerate(row)
    }
    # A point with three digits after it is a decimal point in this format, so none groups thousands.
    dialect["thousands"] = dialect["thousands"].replace(".", "")
    found = by_kind(read_or_answer(as_text(header + rows, **dialect), "cn.dat", dialect["decimal"]))
    assert found == ({"catch_at_age": expected} if set(expected.values()) != {None} else {})


NAMES = st.sampled_from(
    ["=1+1", "'=x", "@a", "-1", "NA", "1990", "year", "Total", "# 1", "a,b;c", '"q"', "Año (t)"]
)
TEXTS = NAMES | st.text(st.characters(categories=("L", "N", "P", "S")), min_size=1, max_size=8)


@st.composite
def stocks(draw):
    def series(kind, name):
        by_age = draw(st.sampled_from([by_age for by_age in (False, True) if kind in kinds_for(by_age)]))
        spots = st.tuples(st.integers(1998, 2003), st.integers(0, 3) if by_age else st.none())
        numbers = st.floats(0, 1e300) | VALUES
        values = draw(st.dictionaries(spots, numbers | st.none(), max_size=5)) | {draw(spots): draw(numbers)}
        return Series(
            kind=kind,
            name=name,
            unit=draw(st.none() | TEXTS | st.sampled_from(["t", "%"])),
            timing=draw(st.none() | st.floats(0, 1)),
            plus_group=draw(st.none() | st.booleans()),
            measure=draw(st.sampled_from([None, "numbers", "biomass", "ssb"])),
            age_range=draw(st.sampled_from([None, (2, 2), (1, 6)])),
            values=[Observation(year=year, age=age, value=values[year, age]) for year, age in sorted(values)],
        )

    singles = [kind for kind in KINDS if kind not in ("index", "index_se", "catch_lower")]
    found = [
        series(kind, draw(TEXTS))
        for kind in draw(st.lists(st.sampled_from(singles), max_size=3, unique=True))
    ]
    for name in draw(st.lists(TEXTS, min_size=1, max_size=3, unique=True)):
        found += [series(kind, name) for kind in ("index", "index_se")[: draw(st.integers(1, 2))]]
    return StockData(series=draw(st.permutations(found)))


@pytest.mark.parametrize(("format", "examples"), [("csv", 100), ("lowestoft", 100), ("xlsx", 20)])
def test_export_reads_back(format, examples):
    @seeded(examples)
    @given(stocks())
    def check(data):
        assert read([Source(f"cpue se{SUFFIXES[format]}", export_data(data, format))]).data == data
        assert all(concern.lines for concern in review(data))

    check()


SAMPLES = {
    "wide.csv": b'Cod (t)\n\nyear,catch,cpue,cv\n,t,kg/h,\n2001,"1,500.5",2,0.1\n2002,6,NA,\nTotal,7,,\n',
    "catage.txt": b"age  2001  2002  2003\n  1     5     6     1\n 2+     7           2\n",
    "long.csv": b"stock;kind;name;year;age;value;timing\ncod;index;A;2001;1;5,5;0,5\ncod;index;A;2001;2;6;0,5\n",
    "utf16.csv": "year\tcatch\n2001\t5\n2002\t6\n".encode("utf-16"),
    "cn.dat": b"Catch\n1 2\n2001 2002\n1 2\n1\n1 2\n3 4\n",
    "tun.dat": b"T\n102\nA\n2001 2002\n1 1 0 1\n1 2\n1 2 3\n1 4 5\nB\n2001 2001\n1 1 0 0\n-1 -1\n2 5\n",
    "all.zip": as_zip({"catch.csv": "year,catch\n2001,5\n"}),
}
PIECES = st.binary(max_size=3) | st.sampled_from(
    [b"\n", b",", b" ", b'"', b"-", b"9999", b"year", b"\n\n", b"#", b";"]
)
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 6), PIECES), min_size=1, max_size=4)


def check_mangled(name, content, edits):
    for share, cut, piece in edits:
        at = int(share * len(content))
        content = content[:at] + piece + content[at + cut :]
    with contextlib.suppress(InputError):
        reading = read([Source(name, content)])
        assert StockData.model_validate_json(reading.data.model_dump_json()).series == reading.series


@seeded(700)
@given(st.sampled_from(sorted(SAMPLES)), EDITS)
def test_mangled_bytes_raise_only_the_input_error(name, edits):
    check_mangled(name, SAMPLES[name], edits)


@seeded(15)
@given(EDITS)
def test_mangled_workbook_raises_only_the_input_error(edits):
    check_mangled("book.xlsx", as_xlsx({"A": [["year", "catch"], [2001, 5]]}), edits)
