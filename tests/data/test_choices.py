"""Choices, and the paths and hints of the command line."""

import json
import re

import pytest

from fullcatch_core.data.reading import Choice, preview, read, sources_from_paths
from fullcatch_core.errors import InputError
from tests.data.writers import as_xlsx, as_zip, by_kind, read_one, source

BOTH = "year,catch,cpue\n2001,5,1\n2002,6,2\n"
STOCKS = "stock,year,catch\ncod,2001,5\ncod,2002,6\nling,2001,7\n"


@pytest.mark.parametrize(
    ("text", "field", "options", "expected"),
    [
        ("year;catch\n2001;1,250", "decimal", [".", ","], {2001: 1250}),
        (STOCKS, "stock", ["cod", "ling"], {2001: 5, 2002: 6}),
    ],
)
def test_the_cure_of_a_question_answers_it(text, field, options, expected):
    [question] = preview([source(text)]).questions
    assert (question.field, question.options, question.table) == (field, options, "data.csv#1")
    choices = [Choice(**one) for one in json.loads(re.search(r"\[\{.*\}\]", question.cure)[0])]
    assert by_kind(read([source(text)], choices)) == {"landings": expected}


def test_preview_shows_each_guess():
    [table] = preview([source("Cod\n\nyear;catch (t);x\n2001;5,5;1".encode("utf-16"))]).tables
    assert (table.range, table.header_row, table.decimal, table.encoding) == ("A3:C4", 3, ",", "utf-16")
    assert table.rows == [["year", "catch (t)", "x"], ["2001", "5,5", "1"]]
    assert [(c.label, c.kind, c.unit, c.ignored) for c in table.columns] == [
        ("catch (t)", "landings", "tonnes", False),
        ("x", None, None, True),
    ]


def test_sending_back_the_guesses_changes_nothing():
    rows = [
        ["Maturity"],
        ["year", 1, 2],
        [2001, 0.5, 1],
        [],
        ["year", "catch (t)", "cpue", "cv"],
        [2001, 5, 6, 0.1],
    ]
    sources = [source(as_xlsx({"A": rows}), "book.xlsx")]
    first = preview(sources)
    choices = [
        Choice(
            table=table.id,
            **table.model_dump(include={"file", "sheet", "range", "header_row", "decimal", "encoding"}),
            columns={
                c.label: c.model_dump(include={"kind", "name", "unit", "timing"}) for c in table.columns
            },
        )
        for table in first.tables
    ]
    assert len(first.series) == 4
    assert read(sources, choices).series == first.series


def test_columns_can_be_changed():
    columns = {
        "x": {"kind": "index", "name": "Acoustic", "unit": "kt", "timing": 0.5},
        "cpue": {"ignore": True},
    }
    reading = read_one("year,catch,cpue,x\n2001,5,6,7", columns=columns)
    assert [(s.name, s.unit, s.timing) for s in reading.series] == [
        ("Landings", None, None),
        ("Acoustic", "kt", 0.5),
    ]


def test_catches_can_take_the_place_of_landings():
    text = "year,catches,landings\n2001,6,5"
    assert by_kind(read_one(text)) == {"landings": {2001: 5}, "discards": {2001: 1}}
    assert by_kind(read_one(text, columns={"landings": {"ignore": True}})) == {"landings": {2001: 6}}


def test_a_renamed_index_keeps_its_errors():
    sources = [source("year,A\n2001,5", "cpue.csv"), source("year,A\n2001,0.1", "se.csv")]
    reading = read(sources, [Choice(file="cpue.csv", columns={"A": {"name": "Longline"}})])
    assert [(s.kind, s.name) for s in reading.series] == [("index", "Longline"), ("index_se", "Longline")]


def test_sheet_range_and_header_row():
    book = as_xlsx(
        {
            "Old": [["year", "catch"], [2001, 9]],
            "New": [["year", "catch"], [2001, 5], [2002, 6], [2003, "?!"]],
        }
    )
    assert by_kind(read_one(book, "b.xlsx", sheet="Old")) == {"landings": {2001: 9}}
    assert by_kind(read_one(book, "b.xlsx", sheet="New", range="A1:B3")) == {"landings": {2001: 5, 2002: 6}}
    assert by_kind(read_one("t,catch\nx,y\n2001,5\n2002,6", header_row=1)) == {"landings": {2001: 5, 2002: 6}}


def test_encoding():
    content = "year,cpue Łeba\n2001,5".encode("cp1250")
    assert any("cp1252" in note for note in read_one(content).notes)
    assert read_one(content, encoding="cp1250").series[0].name == "cpue Łeba"


@pytest.mark.parametrize(
    ("choice", "cause"),
    [
        ({"file": "other.csv"}, "not given"),
        ({"table": "data.csv#9"}, "no table"),
        ({"sheet": "Data"}, "no sheet"),
        ({"columns": {"cpeu": {"ignore": True}}}, "no column"),
        ({"range": "everything"}, "not a range"),
        ({"range": "F9:G12"}, "no table with years"),
        ({"encoding": "klingon"}, "not valid klingon"),
        ({"columns": {"catch": {"kind": "catch_at_age"}}}, "has no ages"),
        ({"ignore": True}, "nothing was read"),
    ],
)
def test_a_choice_that_cannot_apply_is_refused(choice, cause):
    with pytest.raises(InputError, match=cause):
        read([source(BOTH)], [Choice(**{"file": "data.csv"} | choice)])


def test_kind_and_name_before_a_path(tmp_path):
    path = tmp_path / "a=b.csv"
    path.write_text("year,x\n2001,5\n")
    [series] = read(sources_from_paths([f"index:Q1=north={path}", str(tmp_path)])).series
    assert (series.kind, series.name) == ("index", "Q1=north")
    with pytest.raises(InputError, match=r"KIND=a=b\.csv"):
        read(sources_from_paths([str(path)]))


def test_one_file_under_two_kinds(tmp_path):
    path = tmp_path / "both.csv"
    path.write_text(BOTH)
    assert read(sources_from_paths([f"landings={path}", f"index={path}"])).series == read_one(BOTH).series


@pytest.mark.parametrize(
    ("argument", "message"),
    [
        (r"C:\data\a=b.csv", "no such file or folder"),
        ("landing=x.csv", 'Did you mean "landings"'),
        ("index=", "no such file"),
    ],
)
def test_bad_argument(argument, message):
    with pytest.raises(InputError, match=message):
        sources_from_paths([argument])


def test_index_file_finds_its_files_in_any_case(tmp_path):
    (tmp_path / "index.txt").write_text("Cod\n1\nC:\\VPA\\CATON.DAT\n****\n")
    with pytest.raises(InputError, match="which is not there"):
        sources_from_paths([str(tmp_path / "index.txt")])
    (tmp_path / "caton.dat").write_text("Landings\n1 1\n2001 2001\n1 5\n5\n70\n")
    assert by_kind(read(sources_from_paths([str(tmp_path / "index.txt")]))) == {"landings": {2001: 70}}


def test_zip_with_files_of_one_name():
    files = {"a/cpue.csv": "year,A\n2001,5", "b/cpue.csv": "year,B\n2001,6", "__MACOSX/a/._cpue.csv": "\0"}
    reading = read_one(as_zip(files), "all.zip")
    assert [table.file for table in reading.tables] == ["all.zip/a/cpue.csv", "all.zip/b/cpue.csv"]
    assert [series.name for series in reading.series] == ["A", "B"]
