import pytest

from fullcatch_core.data.reading import preview
from fullcatch_core.errors import InputError
from tests.data.writers import cells, read_one, source

FULL = {(2001, 1): 1, (2001, 2): 2, (2001, 3): 3, (2002, 1): 4, (2002, 2): 5, (2002, 3): 6}


def table(body, form=1, title="", code=2):
    return f"{title}\n1 {code}\n2001 2002\n1 3\n{form}\n{body}\n"


def survey(body, ages="1 2", timing="0.5 0.75"):
    return f"Tuning\n101\nIBTS Q1\n2001 2002\n1 1 {timing}\n{ages}\n{body}\n"


@pytest.mark.parametrize(
    "body",
    [
        "1 2 3 # 2001\n\n4 5 6 revised",
        "1 2\n3\n4 5\n6",
        "1, 2, 3,\n4,5,6",
        "2001 1 2 3\n2002 4 5 6",
        "1 2 3 9\n4 5 6 9",
        "1. .2E1 3D0\n4 5 6\n\x1a",
    ],
)
def test_ways_to_write_a_full_table(body):
    assert cells(read_one(table(body).removesuffix("\n"), "cn.dat").series[0]) == FULL


@pytest.mark.parametrize(
    ("form", "body", "expected"),
    [(2, "1 2 3", [1, 2, 3, 1, 2, 3]), (3, "7", [7] * 6), (5, "1\n2", [1, 1, 1, 2, 2, 2])],
)
def test_short_forms_are_expanded_with_a_note(form, body, expected):
    reading = read_one(table(body, form, code=5), "nm.dat")
    assert cells(reading.series[0]) == dict(zip(FULL, expected, strict=True))
    assert any("used for every" in note for note in reading.notes)


@pytest.mark.parametrize(
    ("name", "title", "code", "kind"),
    [
        ("SW.DAT", "Mean weight in catch", 3, "stock_weight"),
        ("a.dat", "NATURAL MORTALITY", 2, "natural_mortality"),
        ("a.dat", "West of Scotland cod", 6, "maturity"),
        ("cn.dat", "Survey area cod: catch numbers", 2, "catch_at_age"),
        ("mo.dat", "Natural mortality", 6, "maturity"),
    ],
)
def test_kind_from_name_title_and_code(name, title, code, kind):
    assert read_one(table("1 2 3\n4 5 6", title=title, code=code), name).series[0].kind == kind


def test_name_against_title_and_code_is_asked_about():
    text = table("1 2 3\n4 5 6", title="Natural mortality", code=5)
    [question] = preview([source(text, "mo.dat")]).questions
    assert (question.field, question.options) == ("kind", ["maturity", "natural_mortality"])
    assert read_one(text, "mo.dat", kind="maturity").series[0].kind == "maturity"


@pytest.mark.parametrize("lost", [0, 4])
def test_a_lost_header_line_is_not_read_as_another_table(lost):
    lines = table("1 2 3\n4 5 6", title="Catch").split("\n")
    with pytest.raises(InputError, match="looks like a Lowestoft file"):
        read_one("\n".join(lines[:lost] + lines[lost + 1 :]), "cn.dat")


def test_survey_is_divided_by_effort():
    reading = read_one(survey("10 5 -1\n0 7 8"), "tun.dat")
    assert cells(reading.series[0]) == {(2001, 1): 0.5, (2001, 2): None, (2002, 1): None, (2002, 2): None}
    assert reading.series[0].timing == 0.625
    assert len([note for note in reading.notes if "effort" in note]) == 2


@pytest.mark.parametrize(
    ("ages", "measure", "age_range"), [("-1 -1", "ssb", None), ("2 6", "biomass", (2, 6))]
)
def test_survey_without_ages(ages, measure, age_range):
    [series] = read_one(survey("1 5\n1 0", ages), "tun.dat").series
    assert (cells(series), series.measure, series.age_range) == ({2001: 5, 2002: 0}, measure, age_range)


def test_fleets_of_one_name_and_a_numeric_name_are_all_kept():
    fleets = "".join(f"{name}\n2001 2001\n1 1 0 0\n1 1\n1 {n}\n" for n, name in enumerate(("Q1", "Q1", "7")))
    found = read_one(f"Tuning\n101\n{fleets}", "tun.dat").series
    assert {series.name: cells(series)[2001, 1] for series in found} == {"Q1": 0, "Q1 (2)": 1, "7": 2}


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (table("1 2 3\n4 5"), 7, "2 values for 2002, but its header says ages 1 to 3"),
        (table("1 2 3\n4 5 1 234"), 7, "4 values for 2002"),
        (table("1 2 3"), 3, "1 row of values"),
        (table("1 2 3\n4 5 6\n7 8 9"), 3, "3 rows of values"),
        (table("1 2 3\n4 x 6"), 7, "not a number"),
        (table("1 2 3\n4 5 6", form=2), 3, "2 rows that differ"),
        (table("1 2 3\n4 5 6", form=9), 5, "not a form"),
        (survey("1 5 6\n1 7"), 8, "IBTS Q1 has 1 value for 2002, but its header says ages 1 to 2"),
        (survey("1 5 6"), 4, "1 row of values"),
        (survey("1 5 6\n1 7 8", timing="6 9"), 5, "fractions of a year"),
    ],
)
def test_fault_names_its_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read_one(text, "x.dat")
    assert raised.value.place == f"x.dat, line {line}"
