"""Every real file is read, with its values checked by a plain parser of the test's own, or ignored."""

import csv
import zipfile
from xml.etree import ElementTree

import pytest

from fullcatch_core.data._removals import removals
from fullcatch_core.data.export import SUFFIXES, export_data
from fullcatch_core.data.reading import Source, preview, read, sources_from_paths
from fullcatch_core.data.review import review
from fullcatch_core.data.units import fish_per_unit, grams_per_unit, tonnes_per_unit
from tests.data.writers import as_zip, cells
from tests.shared_data import shared

SAM = {
    "cn.dat": "catch_at_age",
    "cw.dat": "catch_weight",
    "sw.dat": "stock_weight",
    "mo.dat": "maturity",
    "nm.dat": "natural_mortality",
    "pf.dat": "f_before_spawning",
    "pm.dat": "m_before_spawning",
    "survey.dat": "fleets",
}
LANDED = {"lf.dat": "landing_fraction", "lw.dat": "landing_weight", "dw.dat": "discard_weight"}
RESULTS = {"f.txt": "fishing_mortality", "n.txt": "stock_numbers"}
BIOLOGY = list(SAM.values())[:7]
LOWESTOFT = {
    "north-sea-cod": SAM | LANDED,
    "canadian-mackerel": SAM | {"ct.dat": "bounds"},
    "iceland-herring": SAM | LANDED | {"index.low": "index file", "RUN1NWWG.OUT": "program's output"},
    "formats/blue-whiting": SAM | LANDED | {"la.dat": "landings"},
    "formats/nea-mackerel": SAM | LANDED,
    "formats/wbss-herring": SAM | {"CATON.LOW": "landings"},
    "formats/irl-herring": RESULTS
    | {"index.txt": "index file", "caton.txt": "landings"}
    | {
        f"{n}.txt": k
        for n, k in zip(
            ("canum", "weca", "west", "matprop", "natmor", "fprop", "mprop"), BIOLOGY, strict=True
        )
    },
    "formats/ns-haddock-2012": RESULTS
    | {"hadividx.dat": "index file", "hadivca.dat": "landings", "hadivef.dat": "fleets"}
    | {f"hadiv{name}": kind for name, kind in SAM.items() if kind != "fleets"},
    "formats/ns-whiting-surba": {
        "whi47d_ef_surba.dat": "fleets",
        "whi47d_mat.dat": "maturity",
        "whi47d_sw.dat": "stock_weight",
    },
}
BY_AGE = {
    "north-sea-cod-taf": {
        "catage": "catch_at_age",
        "wcatch": "catch_weight",
        "wstock": "stock_weight",
        "maturity": "maturity",
        "natmort": "natural_mortality",
        "propf": "f_before_spawning",
        "propm": "m_before_spawning",
        "ibts1": "index",
        "ibts3": "index",
    },
    "gulf-cod": {
        "catch_at_age_thousands": "catch_at_age",
        "catch_weights_kg": "catch_weight",
        "stock_weights_jan1_kg": "stock_weight",
        "maturity": "maturity",
        "rv_index_at_age": "index",
    },
}
COURSE = {
    "cod_catch": "catch_at_age",
    "cod_maturity": "maturity",
    "nscod_catage": "catch_at_age",
    "nscod_maturity": "maturity",
    "nscod_natmort": "natural_mortality",
    "nscod_survey": "index",
    "nscod_wstock": "stock_weight",
}


def read_path(name):
    return read(sources_from_paths([str(shared(name))]))


def value(text):
    return None if text.strip() in ("", "NA") or float(text) < 0 else float(text)


def csv_column(name, column):
    with shared(name).open() as stream:
        rows = list(csv.DictReader(stream, skipinitialspace=True))
    return {int(row.get("year") or row["Year"]): value(row[column]) for row in rows}


def csv_by_age(name):
    header, *rows = csv.reader(shared(name).read_text().splitlines())
    ages = [int(age.rstrip("+")) for age in header[1:]]
    return {(int(row[0]), age): value(text) for row in rows for age, text in zip(ages, row[1:], strict=True)}


def words_by_line(path):
    lines = [line.partition("#")[0].split() for line in path.read_text().splitlines()[1:]]
    return [line for line in lines if line]


def inclusive(line):
    return range(int(line[0]), int(line[1]) + 1)


def lowestoft_table(path, column=0):
    _, years, ages, [form], *rows = words_by_line(path)
    if form in "56":
        return {year: value(row[column]) for year, row in zip(inclusive(years), rows, strict=True)}
    return {
        (year, age): value(rows[y if form == "1" else 0][0 if form == "3" else a])
        for y, year in enumerate(inclusive(years))
        for a, age in enumerate(inclusive(ages))
    }


def lowestoft_fleets(path):
    lines = words_by_line(path)[1:]
    while lines:
        name, years, timing, ages, *lines = lines
        values = {}
        for year in inclusive(years):
            effort, *row = map(value, lines.pop(0))
            for age, number in zip(inclusive(ages), row, strict=False):
                values[year if age < 0 else (year, age)] = None if number is None else number / effort
        yield " ".join(name), (float(timing[2]) + float(timing[3])) / 2, values


@pytest.mark.parametrize("folder", LOWESTOFT)
def test_lowestoft_folder_is_read_whole(folder):
    reading, holds = read_path(folder), LOWESTOFT[folder]
    assert {path.name for path in shared(folder).iterdir()} == set(holds)
    expected, ignored = {}, set()
    for file, what in holds.items():
        path = shared(folder) / file
        if what == "fleets":
            for name, timing, values in lowestoft_fleets(path):
                expected["index", name] = values
                assert reading.data.find("index", name).timing == pytest.approx(timing)
        elif what == "bounds":
            expected["catch_lower"], expected["catch_upper"] = lowestoft_table(path), lowestoft_table(path, 1)
        elif " " in what:
            ignored.add(file)
            assert any(note.startswith(f"{file} is ignored") and what in note for note in reading.notes)
        else:
            expected[what] = lowestoft_table(path)
    assert {("index", s.name) if s.kind == "index" else s.kind: cells(s) for s in reading.series} == expected
    assert set(reading.ignored) == ignored


@pytest.mark.parametrize("folder", BY_AGE)
def test_folder_of_tables_by_age(folder):
    data = read_path(folder).data
    for name, kind in BY_AGE[folder].items():
        assert cells(data.find(kind, name if kind == "index" else None)) == csv_by_age(f"{folder}/{name}.csv")


def test_taf_survey_times_and_plus_group():
    reading = read_path("north-sea-cod-taf")
    assert {s.name: s.timing for s in reading.data.of_kind("index")} == {"ibts1": 0.125, "ibts3": 0.625}
    assert reading.data.find("catch_at_age").plus_group is True
    assert reading.ignored == []


def test_gulf_cod_units_landings_and_survey_weights():
    reading = read_path("gulf-cod")
    data = reading.data
    assert cells(data.find("landings")) == csv_column("gulf-cod/cod-catch.csv", "Catch (tonnes)")
    assert tonnes_per_unit(data.find("landings")) == 1
    assert fish_per_unit(data.find("catch_at_age")) == grams_per_unit(data.find("stock_weight")) == 1000
    assert reading.ignored == ["rv_weights_kg.csv"]
    assert any("weights in a survey" in note for note in reading.notes)


@pytest.mark.parametrize(
    ("file", "columns"),
    [
        ("albacore/albacore.csv", {"landings": "catch", "index": "cpue"}),
        ("nz-lobster/lobster.csv", {"landings": "catch", "index": "cpue"}),
        ("hammond-trenkel/appendix.csv", {"landings": "landings", "effort": "effort", "index": "index"}),
        ("formats/csv-ices-sag/herdata.csv", {"landings": "landings"}),
    ],
)
def test_yearly_table(file, columns):
    found = {series.kind: cells(series) for series in read_path(file).series}
    assert found == {kind: csv_column(file, column) for kind, column in columns.items()}


def test_a_standard_graph_table_gives_its_catches_as_the_removals():
    file = "formats/csv-ices-sag/north_sea.csv"
    data = read_path(file).data
    assert cells(data.find("landings")) == csv_column(file, "Landings")
    assert cells(removals(data).total) == {y: v for y, v in csv_column(file, "Catches").items() if v}


def test_jabba_files():
    data = read_path("swordfish").data
    assert cells(data.find("landings")) == csv_column("swordfish/CatchSWO_SA.csv", "Catch")
    fleets = shared("swordfish/cpueSWO_SA.csv").read_text().split()[0].split(",")[1:]
    for kind, file in (("index", "cpue"), ("index_se", "se")):
        expected = {fleet: csv_column(f"swordfish/{file}SWO_SA.csv", fleet) for fleet in fleets}
        assert {series.name: cells(series) for series in data.of_kind(kind)} == expected


@pytest.mark.parametrize("name", COURSE)
def test_course_table(name):
    file = f"formats/csv-ices-course/{name}.csv"
    [series] = read_path(file).series
    assert (series.kind, cells(series)) == (COURSE[name], csv_by_age(file))


def test_weights_of_no_stated_kind_are_asked_about():
    file = "formats/csv-ices-course/cod_weights.csv"
    [question] = preview(sources_from_paths([str(shared(file))])).questions
    assert question.field == "kind"
    assert "catch_weight" in question.options
    [series] = read(sources_from_paths([f"catch_weight={shared(file)}"])).series
    assert cells(series) == csv_by_age(file)


def test_two_stocks_in_one_folder_are_not_mixed():
    reading = preview(sources_from_paths([str(shared("formats/csv-ices-course"))]))
    assert [question.field for question in reading.questions] == ["ignore", "ignore"]


def test_results_are_ignored_beside_data():
    reading = read(sources_from_paths([str(shared("albacore")), str(shared("north-sea-cod-results"))]))
    assert reading.ignored == ["multiplier.csv", "summary.csv"]
    assert reading.series == read_path("albacore").series


def test_a_printed_report_is_ignored_under_any_name():
    report = Source("run.txt", shared("iceland-herring/RUN1NWWG.OUT").read_bytes())
    assert read([*sources_from_paths([str(shared("albacore"))]), report]).ignored == ["run.txt"]


def sheet_numbers(name):
    with zipfile.ZipFile(shared(name)) as archive:
        sheet = ElementTree.fromstring(archive.read("xl/worksheets/sheet1.xml"))
    found = sheet.iterfind(".//{*}c[{*}v]")
    return {cell.get("r"): float(cell.findtext("{*}v")) for cell in found if cell.get("t") is None}


def test_workbook_of_bounds():
    data, sheet = read_path("formats/xlsx/ct.xlsx").data, sheet_numbers("formats/xlsx/ct.xlsx")
    for kind, column in (("landings", "B"), ("catch_upper", "C")):
        assert cells(data.find(kind)) == {sheet[f"A{row}"]: sheet[f"{column}{row}"] for row in range(2, 53)}


def test_workbook_with_tables_side_by_side():
    reading, sheet = (
        read_path("formats/xlsx/nscod16-step1.xlsx"),
        sheet_numbers("formats/xlsx/nscod16-step1.xlsx"),
    )
    assert [table.range for table in reading.tables] == ["A11:G45", "I11:P44", "R11:X44"]
    for kind, years, columns, end in (
        ("natural_mortality", "R", "STUVWX", 45),
        ("stock_numbers", "A", "BCDEFG", 46),
    ):
        assert cells(reading.data.find(kind)) == {
            (sheet[f"{years}{row}"], age): sheet.get(f"{column}{row}")
            for row in range(12, end)
            for age, column in enumerate(columns, 1)
        }


def test_index_file_zip_and_folder_agree():
    folder = shared("formats/ns-haddock-2012")
    whole = read_path("formats/ns-haddock-2012").series
    zipped = as_zip({f"haddock/{path.name}": path.read_bytes() for path in folder.iterdir()})
    assert read([Source("haddock.zip", zipped)]).series == whole
    listed = read_path("formats/ns-haddock-2012/hadividx.dat").series
    assert sorted(listed, key=whole.index) == [one for one in whole if one.kind not in RESULTS.values()]
    both = read(sources_from_paths([str(folder / "hadividx.dat"), str(folder)]))
    assert sorted(both.series, key=whole.index) == whole


@pytest.mark.parametrize("folder", ["swordfish", "canadian-mackerel", "north-sea-cod-taf"])
@pytest.mark.parametrize("format", SUFFIXES)
def test_real_stock_survives_export(folder, format):
    data = read_path(folder).data
    assert read([Source(f"export{SUFFIXES[format]}", export_data(data, format))]).data == data


@pytest.mark.parametrize(
    "folder", ["albacore", "swordfish", "gulf-cod", "north-sea-cod", "formats/blue-whiting"]
)
def test_sound_stock_raises_no_concern(folder):
    assert review(read_path(folder).data) == []
