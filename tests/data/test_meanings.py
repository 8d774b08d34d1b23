"""What a number means: parts of a year, own times, forms of error, compositions, and biology with no years."""

import pytest

from fullcatch_core.data._index_ages import with_index_ages
from fullcatch_core.data._index_errors import log_errors
from fullcatch_core.data._removals import removals
from fullcatch_core.data.reading import Source, preview, read
from fullcatch_core.errors import InputError
from tests.data.writers import as_xlsx, by_kind, cells, files, read_one

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


@pytest.mark.parametrize(
    "text",
    [
        "year,quarter,catch|2001,1,2|2001,2,3|2002,1,1|2002,2,5",
        "year,quarter,catch|2001.0,1.0,2|2001.0,2.0,3|2002.0,1.0,1|2002.0,2.0,5",
        "year,qtr,catch|2001,Q1,2|2001,Q3,3|2001,Total,5|2002,Q1,1|2002,Q3,5|2002,Total,6",
        "year,month,catch|2001,March,2|2001,April,3|2002,March,1|2002,April,5",
        "year,season,catch|2001,spring,2|2001,autumn,3|2002,spring,1|2002,autumn,5",
        "year,catch|2001,2|2001.5,3|2002,1|2002.5,5",
        "year;catch|2001,25;2|2001,75;3|2002,25;1|2002,75;5",
        "year,catch|2001Q1,2|2001Q2,3|2002Q1,1|2002Q2,5",
        "date,catch|2001-01-31,2|2001-02-28,3|2002-01-31,1|2002-02-28,5",
        "timeC,obsC|2001,2|2001.5,3|2002,1|2002.5,5",
        "Landings|year,Q1,Q2|2001,2,3|2002,1,5",
        "year,landings_q1,landings_q2|2001,2,3|2002,1,5",
        f"Catch|year,{','.join(MONTHS)}|2001,5{',0' * 11}|2002{',0.5' * 12}",
        "year,quarter,gear,catch|2001,1,a,1|2001,2,a,1|2001,1,b,3|2002,1,a,1|2002,2,a,1|2002,1,b,4",
    ],
)
def test_catch_by_period_is_summed(text):
    assert by_kind(read(files({"a": text})))["landings"] == {2001: 5, 2002: 6}


def test_a_year_with_a_missing_period_or_not_yet_over_is_not_too_small():
    text = "year,quarter,catch|2001,1,2|2001,2,3|2002,1,NA|2002,2,5|2003,1,4"
    reading = read(files({"a": text}))
    assert by_kind(reading) == {"landings": {2001: 5, 2002: None, 2003: None}}
    assert any("2003 lacks its last periods" in note for note in reading.notes)


def test_numbers_by_quarter_are_summed_and_their_weights_averaged():
    reading = read(files({"a": "year,quarter,age,catch,weight|2001,1,3,10,1|2001,2,3,30,2"}))
    assert by_kind(reading) == {"catch_at_age": {(2001, 3): 40}, "catch_weight": {(2001, 3): 1.75}}


@pytest.mark.parametrize(
    ("text", "timing"),
    [
        ("year,cpue|1974.75,5|1975.75,6", 0.75),
        ("time,cpue|1974.2,5|1975.3,6", 0.25),
        ("year,month,cpue|1974,10,5|1975,10,6", 9.5 / 12),
        ("year,cpue|1974.75,5|1975.76,6", None),
        ("year,catch,year_index,cpue|1970,1,1974,5|1971,1,1975,6|1972,1,,", None),
        ("obsI,obsC,timeC,timeI|5,1,1970,1974.5|6,1,1971,1975.5|NA,1,1972,NA", 0.5),
        ("year,catch,timeI,obsI|1970,1,1974.5,5|1971,1,1975.5,6", 0.5),
        ("year,catch,survey year,survey|1970,1,1974.5,5|1971,1,1975.5,6", 0.5),
    ],
)
def test_an_index_has_its_own_years_and_timing(text, timing):
    [index] = read(files({"a": text})).data.of_kind("index")
    assert (cells(index), index.timing) == ({1974: 5, 1975: 6}, pytest.approx(timing))


def test_times_that_cannot_be_read_never_leave_an_index_misdated_in_silence():
    with pytest.raises(InputError, match="is not a year"):
        read(files({"a": "timeC,obsC,timeI,obsI|2001,5,soon,2"}))
    rows = "|".join(f"{2001 + i},5,{2004 + i},{i + 2}" for i in range(5))
    assert "looks like years" in read(files({"a": f"year,catch,tid,cpue|{rows}"})).warnings[0]


def test_an_index_by_quarter_is_an_index_for_each_and_is_never_summed():
    data = read(files({"a": "year,quarter,cpue,cv|2001,1,5,0.1|2001,3,7,0.2"})).data
    assert [(s.name, s.timing, cells(s)[2001]) for s in data.series] == [
        ("cpue Q1", 0.125, 5),
        ("cpue Q1", None, 0.1),
        ("cpue Q3", 0.625, 7),
        ("cpue Q3", None, 0.2),
    ]


INDEX = [3, 9, 4, 7, 5, 10]


@pytest.mark.parametrize(
    ("header", "size", "errors"),
    [
        ("cv", 1, [0.3] * 6),
        ("cv", 1, [30] * 6),
        ("log se", 1, [0.29356] * 6),
        ("se", 1, [0.29356] * 6),
        ("se", 1, [0.3 * value for value in INDEX]),
        ("sd", 1000, [300 * value for value in INDEX]),
        ("std err", 0.001, [0.0003 * value for value in INDEX]),
    ],
)
def test_errors_in_any_form(header, size, errors):
    rows = "".join(f"\n{2001 + i},{size * INDEX[i]},{errors[i]}" for i in range(6))
    data = read_one(f"year,survey,{header}{rows}").data
    assert list(cells(log_errors(data, data.find("index")).series).values()) == pytest.approx(
        [0.29356] * 6, abs=1e-5
    )


def test_errors_that_fit_no_form_are_asked_about():
    text = "year,cpue,se\n2001,1,30\n2002,2,25"
    [question] = preview([Source("data.csv", text.encode())]).questions
    assert question.field == "error_form"
    assert by_kind(read_one(text, columns={"se": {"error_form": "cv"}}))["index_se"] == {
        2001: 0.3,
        2002: 0.25,
    }


def test_a_survey_as_biomass_and_proportions_becomes_numbers_at_age():
    tables = {
        "survey": "year,survey|2001,70",
        "survey_proportions": "year,1,2|2001,25,75",
        "stock_weight": "year,1,2|2001,1,2",
    }
    data, account = with_index_ages(read(files(tables)).data, {"survey": "biomass"})
    assert cells(data.find("index")) == {(2001, 1): 10, (2001, 2): 30}
    assert not account.warnings


@pytest.mark.parametrize(("header", "numbers"), [("total catch (t)", 10), ("landings (t)", 20)])
def test_beside_a_landed_share_the_header_says_what_proportions_are_raised_to(header, numbers):
    tables = {
        "catch_at_age": "year,1,2|2001,0.25,0.75",
        "catch_weight": "year,1,2|2001,1,2",
        "lf": "year,1,2|2001,0.5,0.5",
        "totals": f"year,{header}|2001,70",
    }
    assert cells(removals(read(files(tables)).data).numbers)[2001, 1] == pytest.approx(numbers)


def test_percentages_with_their_total_in_one_table_become_numbers():
    tables = {"catch_at_age": "year,1,2,total (t)|2001,25%,75%,70", "catch_weight": "year,1,2|2001,1,2"}
    assert cells(removals(read(files(tables)).data).numbers) == {(2001, 1): 10, (2001, 2): 30}


CATCH = "year,1,2,3|2001,5,6,7|2002,5,6,8"
MATURE = {(year, age): age / 4 for year in (2001, 2002) for age in (1, 2, 3)}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("maturity", "1,2,3|0.25,0.5,0.75"),
        ("maturity", "age;1;2;3+|value;0,25;0,5;0,75"),
        ("maturity", "year,1,2,3|all,0.25,0.5,0.75"),
        ("maturity", '"","X1","X2","X3"|"1",0.25,0.5,0.75'),
        ("maturity", "1,2,3|25%,50%,75%"),
        ("maturity", "age,value|1,0.25|2,0.5|3,0.75"),
        ("a", "Maturity ogive||age 1,age 2,age 3|0.25,0.5,0.75"),
        ("biology", "age,weight,maturity,M|1,1,0.25,0.2|2,2,0.5,0.2|3,3,0.75,0.2"),
        ("biology", "age,1,2,3|stock weight,1,2,3|maturity,0.25,0.5,0.75"),
    ],
)
def test_biology_without_years_holds_in_every_year(name, text):
    reading = read(files({"catage": CATCH, name: text}))
    assert cells(reading.data.find("maturity")) == MATURE
    assert any("used in every year" in note for note in reading.notes)


def test_biology_without_years_beside_a_table_with_them():
    rows = [
        ["Catch at age"],
        ["year", 1, 2, 3],
        [2001, 5, 6, 7],
        [2002, 5, 6, 8],
        [],
        ["Maturity"],
        ["age", 1, 2, 3],
        ["", 0.25, 0.5, 0.75],
    ]
    assert cells(read([Source("cod.xlsx", as_xlsx({"A": rows}))]).data.find("maturity")) == MATURE


def test_a_catch_without_years_is_not_spread_and_biology_alone_is_refused():
    assert read(files({"catage": "1,2,3|5,6,7", "landings": "year,catch|2001,5"})).ignored == ["catage.csv"]
    with pytest.raises(InputError, match="Give it together with the catch"):
        read(files({"maturity": "1,2,3|0.25,0.5,0.75"}))
