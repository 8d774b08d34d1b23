"""Awkward tables that can be read for certain, and those that must be refused."""

import pytest

from fullcatch_core.data.reading import preview, read
from fullcatch_core.errors import InputError
from tests.data.writers import as_xlsx, by_kind, cells, read_one, source

CATCH = {2001: 5, 2002: 6}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("year,catch\n2001,5", {"landings": {2001: 5}}),
        (
            "year,catch,period,cpue\n2001,5,year,1\n2002,6,2002,2",
            {"landings": CATCH, "index": {2001: 1, 2002: 2}},
        ),
        ("year,catch per day\n2001,5", {"index": {2001: 5}}),
        ("year,Catch (kg/tow),Catch (t/yr)\n2001,5,6", {"index": {2001: 5}, "landings": {2001: 6}}),
        ("Landings\nYear,UK,FR,Total\n2001,5,6,11", {"landings": {2001: 11}}),
        ("Year,Landings,,\n,UK,FR,Total\n2001,5,6,11", {"landings": {2001: 11}}),
        (",Landings,Discards\nYear,(t),(t)\n2001,5,6", {"landings": {2001: 5}, "discards": {2001: 6}}),
        ("Survey\nYear,Biomass,lower,upper,tows\n2001,11,5,20,100", {"index": {2001: 11}}),
        ("year,2001\ncatch,5", {"landings": {2001: 5}}),
        ("year,catch\n1,5\n2,6", {"landings": {1: 5, 2: 6}}),
        ("year,catch\n2001.0,5\n2002*,6\n* preliminary", {"landings": CATCH}),
        ("year,catch\n2001,5\n2002,6\n1,Preliminary", {"landings": CATCH}),
        ("year,catch\n2001,5\n2002,6\n,11", {"landings": CATCH}),
        ("sep=;\nyear;catch\n2001;5\n2002;6", {"landings": CATCH}),
        ("# year catch\n2001 5\n#2002 9\n2002 6", {"landings": CATCH}),
        ("| year | catch |\n|---|---|\n| 2001 | 5 |\n| 2002 | 6 |", {"landings": CATCH}),
        ('year,catch,note\n2001,5,"two\nlines"\n2002,6,', {"landings": CATCH}),
        ('year,catch,note\n2001,5,"\n2002,6,"\n', {"landings": CATCH}),
        (
            "year,landings,discards,catch_cv,SSB\n2001,5,1,0.1,9\n2002,6,1,0.1,9",
            {"landings": CATCH, "discards": {2001: 1, 2002: 1}},
        ),
        ("year,status,catch\n2001,final,5\n2002,draft,6", {"landings": CATCH}),
        ("year,type,catch\n2001,final,5\n2002,draft,6", {"landings": CATCH}),
        ("catch,year\n1999,2001\n2000,2002", {"landings": {2001: 1999, 2002: 2000}}),
        ("year,catch,effort\n2001,2002,2003", {"landings": {2001: 2002}, "effort": {2001: 2003}}),
        ("year,,catch\n2001,,1999\n2002,,2000", {"landings": {2001: 1999, 2002: 2000}}),
        (
            "year,2001,2002\ncatch,1999,2000\neffort,2000,2001",
            {"landings": {2001: 1999, 2002: 2000}, "effort": {2001: 2000, 2002: 2001}},
        ),
        ('year,catch,cpue\n2001,"1,250",0.5', {"landings": {2001: 1250}, "index": {2001: 0.5}}),
        ("year;catch;cpue\n2001;1.250;0,5", {"landings": {2001: 1250}, "index": {2001: 0.5}}),
        ("year;catch\n2001;1,250\n2002;0,750", {"landings": {2001: 1.25, 2002: 0.75}}),
        ("year,catch\n2001,1.250", {"landings": {2001: 1.25}}),
        ("Year   Total catch\n2001         1 250\n2002           900", {"landings": {2001: 1250, 2002: 900}}),
        (
            "year  catch  cpue\n2001      5     1\n2002            2\n2003      7     3",
            {"landings": {2001: 5, 2002: None, 2003: 7}, "index": {2001: 1, 2002: 2, 2003: 3}},
        ),
        ("year,catch\n2001,5\n2002,6\n\nyear,cpue\n2001,1", {"landings": CATCH, "index": {2001: 1}}),
        ("year,catch,,year,cpue\n2001,5,,1990,1\n2002,6,,,", {"landings": CATCH, "index": {1990: 1}}),
        ("year,catch,year,cpue\n2001,5,1990,1\n2002,6,,", {"landings": CATCH, "index": {1990: 1}}),
        ("year,age,catch\n2001,1,5\n,2,6\n,Total,11", {"catch_at_age": {(2001, 1): 5, (2001, 2): 6}}),
        ("Maturity\nYear,Age,\n,1,2\n2001,0.5,1", {"maturity": {(2001, 1): 0.5, (2001, 2): 1}}),
        ("M\n   year\nage 2001 2002\n  1  0.3  0.4", {"natural_mortality": {(2001, 1): 0.3, (2002, 1): 0.4}}),
        (
            "Maturity\n1 2\n2001 0.5 1\n2002 0.6 1",
            {"maturity": {(2001, 1): 0.5, (2001, 2): 1, (2002, 1): 0.6, (2002, 2): 1}},
        ),
        (
            "Catch at age\nyear,1,2\n2001,5,6\n\nMaturity\n,1,2\n2001,0.5,1",
            {"catch_at_age": {(2001, 1): 5, (2001, 2): 6}, "maturity": {(2001, 1): 0.5, (2001, 2): 1}},
        ),
        (
            "slot,age,year,unit,season,area,iter,data\nm,1,2001,unique,all,unique,1,0.2\nstock.wt,1,2001,unique,all,unique,1,3",
            {"natural_mortality": {(2001, 1): 0.2}, "stock_weight": {(2001, 1): 3}},
        ),
    ],
)
def test_awkward_table(text, expected):
    assert by_kind(read_one(text)) == expected


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("year,catch\n2001,5\n2002,-5", 3, "negative"),
        ("year,catch,cpue\n2001,5,1\n,cpue,catch\n2002,7,9", 3, "may change"),
        ("year,catch\n2001,5\n,kg\n2002,7000", 3, "may change"),
        ("Catch\nyear,,2,3\n2001,5,6,7", 2, "has no age"),
        ("year,catch\n2001,5\n2002,-1", 3, "negative"),
        ("year,catch\n2001,5\n2002,6\n2001,7", 4, "2001 is repeated"),
        ("year,catch\n2001,5\n2002,about 6", 3, "not a number"),
        ("year,catch\n2001,5\n2002,inf", 3, "not a number"),
        ("year,catch\n2001,5\n2002,1e999", 3, "not a number"),
        ("year,catch\n2001,5\n2002,125²", 3, "not a number"),
        ("year,catch\n2001,5\n2002,#DIV/0!", 3, "not a number"),
        ("year,catch\n2001,5\n2OO2,6\n2003,7", 3, "not a year"),
        ("year,catch\n2OO1,5\n2002,6", 2, "not a year"),
        ("year,catch\n2001,5\n20022,6", 3, "not a year"),
        ("year,catch\n2001,5\n2002-2005,6", 3, "not a year"),
        ("year,catch\n2001,5\n2002,6\n203,7", 4, "the years run"),
        ("year,catch\n2001,5\n,6\n2003,7", 3, "no year"),
        ("year,catch,cpue\n2001,5,1\n2002,6,5,1", 3, "4 cells"),
        ("year,catch,cpue\n2001,5,5,1,5\n2002,6,5,1,5", 2, "5 cells"),
        ("year,catch,cpue\n2001,5,1\n2002,1", 3, "2 cells"),
        ("year catch cpue\n2001 5 1\n2002 1\n2003 7 1", 3, "2 cells"),
        ("year\tcatch\t\tcpue\n2001\t5\t\t1\n2002\t6\t2", 3, "no header"),
        ("year,2001,2002\ncatch,5,5,6", 2, "4 cells"),
        ("year,2001,2002,20x3,2004\ncatch,5,6,7,8", 1, "not a year"),
        ("year;catch\n2001;5.5\n2002;6,5", 3, "different decimal marks"),
        ("year;catch\n2001;1,250", 2, "could be 1.25 or 1250"),
        ('year,catch\n2001,"1,250"', 2, "could be 1.25 or 1250"),
        ("year\tcatch\n2001\t1.250", 2, "could be 1.25 or 1250"),
        ("year,age,catch\n2001,1,5\n2001,two,6", 3, "not an age"),
        ("Catch\nyear,1,2+,3\n2001,5,6,7", 2, "plus group"),
        ("Catch\nyear,1,2,3-5\n2001,5,6,7", 2, "not an age"),
        ("kind,year,value,unit\nlandings,2001,5,t\nlandings,2002,6,kg", 3, "as its unit"),
    ],
)
def test_fault_names_its_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read_one(text)
    assert raised.value.place == f"data.csv, line {line}"
    assert preview([source(text)]).questions[0].cause == raised.value.cause


def test_row_of_units_and_units_in_headers():
    reading = read_one("year,catch,CPUE (Japan),cpue (kg/h)\n,'000 t,n/hook,\n2001,5,6,7")
    assert [(s.name, s.unit) for s in reading.series] == [
        ("Landings", "thousand tonnes"),
        ("CPUE (Japan)", "n/hook"),
        ("cpue", "kg/h"),
    ]


@pytest.mark.parametrize(
    ("text", "unit"), [("year,Catch (100 t)", "100 t"), ("Catch (x 100 tonnes)\nyear,catch", None)]
)
def test_a_multiple_of_a_unit_is_not_that_unit(text, unit):
    assert read_one(f"{text}\n2001,5").series[0].unit == unit


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("catch_by_quarter", ""),
        ("catch_at_length", ""),
        ("cod_west", ""),
        ("catage", "Proportion discarded"),
        ("catage", "Catch (tonnes)"),
    ],
)
def test_numbered_columns_are_not_always_catch_at_age(name, title):
    reading = preview([source(f"{title}\nyear,1,2\n2001,5,6", f"{name}.csv")])
    assert (reading.series, reading.ignored) == ([], [f"{name}.csv"])


def test_errors_go_with_their_index():
    data = read_one("year,survey,cv,cpue,effort,cpue_cv (%)\n2001,5,0.1,6,7,20").data
    assert {s.name: cells(s) for s in data.of_kind("index_se")} == {
        "survey": {2001: 0.1},
        "cpue": {2001: 0.2},
    }


def test_long_table_of_fleets():
    data = read_one("year,fleet,cpue,cv\n2001,A,5,0.1\n2002,B,6,0.2").data
    assert [(s.kind, s.name, cells(s)) for s in data.series] == [
        ("index", "A", {2001: 5}),
        ("index", "B", {2002: 6}),
        ("index_se", "A", {2001: 0.1}),
        ("index_se", "B", {2002: 0.2}),
    ]


def test_surveys_by_age_with_merged_names():
    data = read_one("survey,age,2001,2002\nQ1,1,5,6\n,2,7,8\nQ3,1,1,2", "surveys.csv").data
    assert {s.name: s.ages for s in data.of_kind("index")} == {"Q1": [1, 2], "Q3": [1]}


def test_indices_of_one_name_are_both_kept():
    reading = read(
        [source("year,cpue,cv\n2001,5,0.1", "north.csv"), source("year,cpue,cv\n2001,6,0.2", "south.csv")]
    )
    assert [(s.name, cells(s)[2001]) for s in reading.series] == [
        ("cpue", 5),
        ("cpue", 0.1),
        ("cpue (south)", 6),
        ("cpue (south)", 0.2),
    ]


@pytest.mark.parametrize("second", ["catch", "catch_UK"])
def test_rival_landings_are_asked_about(second):
    [question] = preview([source(f"year,catch,{second}\n2001,5,6")]).questions
    assert question.field == "ignore"
    assert by_kind(
        read_one(f"year,catch,{second}\n2001,5,6", columns={question.column: {"ignore": True}})
    ) == {"landings": {2001: 5}}


def test_lower_bound_above_upper():
    with pytest.raises(InputError, match="2002: the lower bound"):
        read_one("year,catch_lower,catch_upper\n2001,5,6\n2002,7,6")


def test_workbook_names_sheet_and_cell_and_skips_hidden_sheets():
    sheets = {"Catch": [["year", "catch"], [2001, 5], [2002, "six"]], "Old": [["year", "cpue"], [2001, 1]]}
    reading = preview([source(as_xlsx(sheets, hidden=["Old"]), "book.xlsx")])
    assert [question.place for question in reading.questions] == ["book.xlsx, sheet Catch, cell B3"]
    assert any("Old" in note and "hidden" in note for note in reading.notes)
    assert reading.series == []


def test_other_files_are_ignored_with_a_reason():
    others = {
        "notes.docx": "a document",
        "readme.txt": "no table",
        "model.bin": "neither text",
        "x.csv": "empty",
    }
    contents = (b"PK", b"Collected in 2001, by us.", bytes(range(256)), b"")
    reading = read([source("year,catch\n2001,5"), *map(source, contents, others)])
    assert sorted(reading.ignored) == sorted(others)
    for name, reason in others.items():
        assert any(note.startswith(name) and reason in note for note in reading.notes)


def test_a_file_named_as_data_is_never_passed_over():
    with pytest.raises(InputError, match=r"cpue\.csv: the file is empty"):
        read([source("year,catch\n2001,5"), source("", "cpue.csv")])
