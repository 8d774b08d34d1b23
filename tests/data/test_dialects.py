"""One table, saved in many ways, gives the same series."""

import csv

import pytest

from tests.data.writers import ENCODINGS, LINE_ENDS, as_ods, as_text, as_xlsx, by_kind, read_one, transposed
from tests.shared_data import shared

SAVES = {
    **{encoding: {"encoding": encoding} for encoding in (*ENCODINGS, "utf-32")},
    **{f"line end {end!r}": {"end": end} for end in LINE_ENDS},
    "semicolons": {"separator": ";"},
    "tabs": {"separator": "\t"},
    "aligned": {"separator": " "},
    "quoted": {"quote": True},
    "French": {"separator": ";", "decimal": ",", "thousands": "\xa0", "encoding": "cp1252", "end": "\r\n"},
    "Spanish": {"separator": "\t", "decimal": ",", "thousands": ".", "encoding": "utf-16"},
    "Swiss": {"separator": ";", "thousands": "'"},
    "American": {"thousands": ","},
    "quoted decimal commas": {"decimal": ","},
    "aligned decimal commas": {"separator": " ", "decimal": ","},
}


def numbered(rows):
    return [[str(at), *row] for at, row in enumerate(rows, 1)]


def totals(rows):
    return ["Total", *(sum(column) for column in transposed(rows)[1:])]


LAYOUTS = {
    "as it is": lambda head, rows: [head, *rows],
    "title and notes": lambda head, rows: [["Données révisées"], [], head, *rows, [], ["Source: WG, 2016"]],
    "details above": lambda head, rows: [["Exported", "2020-03-01"], ["Year", 2020], [], head, *rows],
    "totals": lambda head, rows: [head, *rows, totals(rows)],
    "empty rows": lambda head, rows: [[], head, [], *rows[:4], [], [], *rows[4:]],
    "header on each page": lambda head, rows: [head, *rows[:9], [], head, *rows[9:]],
    "latest first": lambda head, rows: [head, *rows[::-1]],
    "shuffled": lambda head, rows: [head, *rows[1::2], *rows[::2]],
    "year last": lambda head, rows: [[*row[1:], row[0]] for row in (head, *rows)],
    "write.csv": lambda head, rows: [["", *head], *numbered(rows)],
    "write.table": lambda head, rows: [head, *numbered(rows)],
    "years as row names": lambda head, rows: [["", *head[1:]], *rows],
    "years across": lambda head, rows: transposed([head, *rows]),
    "years across, from R": lambda head, rows: transposed(
        [["", *head[1:]], *([f"X{y}", *r] for y, *r in rows)]
    ),
    "years across with totals": lambda head, rows: transposed([head, *rows, totals(rows)]),
    "split years": lambda head, rows: [head, *([f"{y}/{str(y + 1)[2:]}", *rest] for y, *rest in rows)],
    "Année": lambda head, rows: [["ANNÉE", *head[1:]], *rows],
    "Año": lambda head, rows: [["Año", *head[1:]], *rows],
}


@pytest.fixture(scope="module", params=["albacore/albacore.csv", "north-sea-cod-taf/catage.csv"])
def table(request):
    path = shared(request.param)
    head, *rows = csv.reader(path.read_text().splitlines())
    rows = [[int(year), *map(float, rest)] for year, *rest in rows[:23]]
    return path.stem, head, rows, read_one(as_text([head, *rows]), path.name).series


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_in_every_save(table, layout):
    name, head, rows, expected = table
    for save, options in SAVES.items():
        content = as_text(LAYOUTS[layout](head, rows), **options)
        assert read_one(content, f"{name}.csv").series == expected, save


@pytest.mark.parametrize("layout", [layout for layout in LAYOUTS if layout != "write.table"])
def test_every_layout_in_a_workbook(table, layout):
    name, head, rows, expected = table
    content = as_xlsx({"Sheet1": LAYOUTS[layout](head, rows)}, top=2, left=1)
    assert read_one(content, f"{name}.xlsx").series == expected


def test_opendocument(table):
    name, head, rows, expected = table
    assert read_one(as_ods([head, *rows]), f"{name}.ods").series == expected


def test_empty_columns(table):
    name, head, rows, expected = table
    spaced = [["", row[0], "", *row[1:], ""] for row in (head, *rows)]
    assert read_one(as_text(spaced), f"{name}.csv").series == expected


@pytest.mark.parametrize("save", SAVES)
def test_long_form(table, save):
    name, head, rows, expected = table
    long = [[row[0], label, value] for row in rows for label, value in zip(head[1:], row[1:], strict=True)]
    content = as_text([["year", "age" if name == "catage" else "series", "value"], *long], **SAVES[save])
    assert read_one(content, f"{name}.csv").series == expected


@pytest.mark.parametrize(
    "ages", ["X1 X2 X3.", "age_1 age_2 age_3+", "Age1 Age2 Age3plus", "a1 a2 +gp", "1 2 ≥3"]
)
def test_ways_to_write_ages(ages):
    [series] = read_one(as_text([["year", *ages.split()], [2001, 5, 6, 7]]), "canum.csv").series
    assert (series.ages, series.plus_group) == ([1, 2, 3], True)


@pytest.mark.parametrize(
    "header",
    [
        "Année;Débarquements (t);Effort de pêche;Indice d'abondance",
        "AÑO;Desembarques [toneladas];Esfuerzo (días);CPUE (kg/día)",
        "Yr;catch_tonnes;EFFORT;Catch per unit effort",
        "Fishing year;Landings, t;Days fished;Survey biomass",
    ],
)
def test_usual_words(header):
    reading = read_one(f"{header}\n2001;5;6;7\n2002;8;9;10".encode("cp1252"))
    assert by_kind(reading) == {
        "landings": {2001: 5, 2002: 8},
        "effort": {2001: 6, 2002: 9},
        "index": {2001: 7, 2002: 10},
    }
    assert reading.series[0].unit == "tonnes"


@pytest.mark.parametrize(
    "code", ["", "NA", "n/a", "NaN", "-", "–", ".", "n.d.", "#N/A", "-9", "-99", "-999.0"]
)
def test_a_gap_is_missing_and_a_zero_is_not(code):
    reading = read_one(f"year,catch,cpue\n2001,0,0\n2002,{code},{code}\n2003,3,4")
    assert by_kind(reading) == {
        "landings": {2001: 0, 2002: None, 2003: 3},
        "index": {2001: 0, 2002: None, 2003: 4},
    }
    assert sum("missing in 2002" in note for note in reading.notes) == 2


@pytest.mark.parametrize("file", ["cn.dat", "survey.dat"])
def test_lowestoft_in_every_save(file):
    path = shared(f"north-sea-cod/{file}")
    expected = read_one(path.read_bytes(), file).series
    title, *lines = path.read_text().splitlines()
    rows = [[title], *([float(cell) if "." in cell else cell for cell in line.split()] for line in lines)]
    for save, options in SAVES.items():
        assert read_one(as_text(rows, **options), file).series == expected, save
    padded = [row + [""] * (9 - len(row)) for row in rows]
    assert read_one(as_text(padded), file).series == expected
    assert read_one(as_text([[""], *rows, [], ["Revised in 2015"]], separator=" "), file).series == expected
