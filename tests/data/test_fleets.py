"""Fleets and discards as people lay them out, and the look-alikes that must never be added."""

import json
import re

import pytest

from fullcatch_core.data._fleets import FLEET_KINDS
from fullcatch_core.data._removals import removals
from fullcatch_core.data.changes import merge
from fullcatch_core.data.checks import check_stock
from fullcatch_core.data.export import SUFFIXES, export_data
from fullcatch_core.data.reading import Choice, Source, preview, read
from fullcatch_core.errors import InputError
from tests.data.writers import as_xlsx, cells, files, total

ONE, TWO, TEN = "year,1,2|2001,1,2|2002,3,4", "year,1,2|2001,4,6|2002,9,1", "year,1,2|2001,5,8|2002,12,5"


def parts(reading, what):
    return {part.label: total(getattr(part, what)) for part in removals(reading.data).parts}


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"a": "year,trawl landings,net landings|2001,5,2"}, {"trawl landings": 5, "net landings": 2}),
        ({"a": "year,catch_UK,catch_Norway|2001,5,2"}, {"fleet UK landings": 5, "Norway landings": 2}),
        ({"catch": "year,Trawl,Seine,Total|2001,5,2,7"}, {"Trawl landings": 5, "Seine landings": 2}),
        ({"catch": "year,Trawl,Seine,Total|2001,5,2,9"}, {"landings": 9}),
        (
            {"catch": "year,Trawl,Seine,Discards|2001,5,2,1"},
            {"Trawl landings": 5, "Seine landings": 2, "discards": 1},
        ),
        ({"landings by country": "year,Spain,Faroes|2001,5,2"}, {"Spain landings": 5, "Faroes landings": 2}),
        ({"a": "year,gear,landings|2001,pots,5|2001,weir,2"}, {"pots landings": 5, "weir landings": 2}),
        ({"a": "year,fleet,catch|2001,1,5|2001,2,2"}, {"fleet 1 landings": 5, "fleet 2 landings": 2}),
        ({"a": "year,fleet,catch|2001,old,5|2002,new,2"}, {"landings": 7}),
        ({"a": "year,category,catch|2001,L,5|2001,D,2"}, {"landings": 5, "discards": 2}),
        (
            {"a": "year,fleet,landings,discards|2001,north,5,1|2001,south,2,0"},
            {"north landings": 5, "south landings": 2, "north discards": 1},
        ),
        (
            {"a": "year,fleet,type,value|2001,north,landings,5|2001,north,discards,1|2001,south,landings,2"},
            {"north landings": 5, "south landings": 2, "north discards": 1},
        ),
        (
            {"a": "year,trawl_landings (t),trawl_discards (kg),longline_landings (t)|2001,5,1000,2"},
            {"trawl landings": 5, "longline landings": 2, "trawl discards": 1},
        ),
        (
            {"landings_north": "year,landings|2001,5", "landings_south": "year,landings|2001,2"},
            {"north landings": 5, "south landings": 2},
        ),
        ({"a": "year,catch,discards|2001,5,1"}, {"landings": 4, "discards": 1}),
        ({"a": "year,catch,discards|2001,5,6"}, {"landings": 5, "discards": 6}),
        ({"landings": "year,catch|2001,5", "discards": "year,value|2001,1"}, {"landings": 5, "discards": 1}),
        ({"a": "year,catches,landings,discards|2001,9,5,1|2002,4,NA,NA"}, {"landings": 9, "discards": 4}),
        (
            {
                "a": "Year,OfficialLandings,Catches,Landings,LandingsBMS,Discards,IBC,F_landings|2001,4,9,5,1,1,2,0.3"
            },
            {"landings": 5, "discards": 4},
        ),
        ({"a": "year,landings,reconstructed catch|2001,5,9"}, {"landings": 5}),
        ({"landings": "year,landings|2001,5", "summary": "year,ssb,catch|2001,50,6"}, {"landings": 5}),
        (
            {"a": "year,fleet,landings,effort|2001,north,5,1|2001,south,2,3"},
            {"north landings": 5, "south landings": 2},
        ),
        ({"a": "year,landings,discard rate|2001,5,0.2"}, {"landings": 5}),
        ({"a": "Année;Débarquements;Rejets|2001;5;2"}, {"landings": 5, "discards": 2}),
    ],
)
def test_yearly_parts(tables, expected):
    assert parts(read(files(tables)), "total") == expected


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"cod_catage_trawl": ONE, "cod_catage_nets": TWO}, {"trawl landings": 10, "nets landings": 20}),
        ({"cn_trawl": ONE, "cn_nets": ONE}, {"trawl landings": 10, "nets landings": 10}),
        ({"cn_fleet1": ONE, "cn_fleet2": TWO}, {"fleet 1 landings": 10, "fleet 2 landings": 20}),
        ({"cn": TEN, "cn_A": ONE, "cn_B": TWO}, {"fleet A landings": 10, "fleet B landings": 20}),
        ({"landings_at_age": ONE, "discards_at_age": TWO}, {"landings": 10, "discards": 20}),
        ({"catch_at_age": TEN, "discards_at_age": ONE}, {"landings": 20, "discards": 10}),
        ({"catch_at_age": ONE, "discards_at_age": TEN}, {"landings": 10, "discards": 30}),
        ({"catage": TEN, "latage": ONE, "datage": TWO}, {"landings": 10, "discards": 20}),
        ({"landings": TEN, "discards": "year,1|2001,1|2002,2"}, {"landings": 30, "discards": 3}),
        (
            {"landings_at_age_trawl": ONE, "landings_at_age_nets": TWO, "discards_at_age_trawl": ONE},
            {"trawl landings": 10, "nets landings": 20, "trawl discards": 10},
        ),
        (
            {"cn_A": TEN, "cn_B": ONE, "lf_A": "year,1,2|2001,0.5,0.5|2002,0.5,0.5"},
            {"fleet A landings": 15, "fleet B landings": 10, "fleet A discards": 15},
        ),
        (
            {"catch_at_age": "year,fleet,1,2|2001,north,1,2|2001,south,3,4"},
            {"north landings": 3, "south landings": 7},
        ),
        (
            {"catch_at_age": "year,fleet,age,numbers|2001,north,1,2|2001,south,1,4"},
            {"north landings": 2, "south landings": 4},
        ),
        (
            {
                "a": "year,gear,category,age,catch,weight|2001,otb,landings,1,2,1|"
                "2001,otb,discards,1,4,1|2001,gns,landings,1,1,2"
            },
            {"otb landings": 2, "gns landings": 1, "otb discards": 4},
        ),
    ],
)
def test_parts_by_age_and_their_one_sum(tables, expected):
    reading = read(files(tables))
    assert parts(reading, "numbers") == pytest.approx(expected)
    [whole] = reading.data.of_kind("catch_at_age")
    assert total(whole) == sum(expected.values())
    assert len(reading.data.of_kind("landing_fraction")) == any("discards" in label for label in expected)


def test_each_sheet_of_a_workbook_can_be_a_fleet():
    rows = [["Catch at age"], ["year", 1, 2]]
    book = as_xlsx({"Trawl": [*rows, [2001, 1, 2]], "Longline": [*rows, [2001, 3, 4]]})
    assert parts(read([Source("cod.xlsx", book)]), "numbers") == {"Trawl landings": 3, "Longline landings": 7}


@pytest.mark.parametrize(
    "tables",
    [
        {"catage_old": ONE, "catage_new": TWO},
        {"catage_2019": ONE, "catage_2020": TWO},
        {"cod_catage": ONE, "haddock_catage": TWO},
        {"catage_ann": TEN, "catage_bob": TEN.replace("12", "13")},
        {"catage": ONE, "catch_at_age": TWO},
        {"cn": ONE, "cn_A": TWO, "cn_B": TEN},
        {"a": "year,official landings,ICES landings|2001,5,6"},
        {"landings": "year,foo,bar|2001,5,6"},
    ],
)
def test_what_may_be_versions_is_asked_about_and_can_be_added(tables):
    [question] = preview(files(tables)).questions
    assert "as_fleet" in question.cure
    [choice] = json.loads(re.search(r"\[\{.*\}\]", question.cure)[0])
    choice["columns"] = {question.column: {"as_fleet": True}}
    found = removals(read(files(tables), [Choice(**choice)]).data)
    assert len(found.parts) == max(len(tables), 2)


def test_areas_are_added_when_that_is_chosen():
    tables = files({"catch": "year,area,catch|2001,north,5|2001,south,2"})
    assert "as_fleet" in preview(tables).questions[0].cure
    assert total(read(tables, [Choice(file="catch.csv", as_fleet=True)]).data.find("landings")) == 7


def test_a_part_of_the_catch_that_cannot_be_read_gets_a_warning():
    [warning] = read(files({"a": "year,landings,discard rate|2001,5,0.2"})).warnings
    assert warning.startswith('"discard rate" in a.csv is left out')


def test_a_renamed_fleet_keeps_its_weights_and_discards():
    data = read(files(FLEETS), [Choice(file="landings_at_age_trawl.csv", name="Otter")]).data
    assert {series.name for series in data.series if series.kind in FLEET_KINDS} == {"Otter", "nets"}


FLEETS = {
    "landings_at_age_trawl": ONE,
    "landings_at_age_nets": TWO,
    "discards_at_age_trawl": ONE,
    "landings_weight_trawl": "year,1,2|2001,1,2|2002,1,2",
    "landings_weight_nets": "year,1,2|2001,2,3|2002,2,3",
    "discards_weight_trawl": "year,1,2|2001,0.5,1|2002,0.5,1",
    "yearly": "year,trawl landings,nets landings,survey,survey se|2001,5,26,50,5|2002,11,21,70,7",
    "survey_age_composition": "year,1,2|2001,0.5,0.5|2002,0.2,0.8",
}


def test_fleet_weights_are_averaged_by_numbers():
    data = read(files(FLEETS)).data
    assert cells(data.find("catch_weight"))[2001, 1] == pytest.approx((1 * 1 + 4 * 2 + 1 * 0.5) / 6)
    assert cells(data.find("landing_weight"))[2001, 1] == pytest.approx((1 * 1 + 4 * 2) / 5)
    assert cells(data.find("landings")) == {2001: 31, 2002: 32}


@pytest.mark.parametrize("format", SUFFIXES)
def test_fleets_and_the_form_of_errors_survive_export(format):
    data = read(files(FLEETS)).data
    assert data.find("index_se").error_form == "natural"
    assert data.find("index_proportions").name == "survey"
    assert read([Source(f"export{SUFFIXES[format]}", export_data(data, format))]).data == data


@pytest.mark.parametrize("row", [b"landings_at_age,nets,2001,1,4,", b"catch_at_age,Catch at age,2001,1,6,"])
def test_an_export_whose_sum_no_longer_fits_its_parts_is_asked_about(row):
    exported = export_data(read(files(FLEETS)).data, "csv")
    assert row in exported
    with pytest.raises(InputError, match="in 2001"):
        read([Source("export.csv", exported.replace(row, row[:-1] + b"0,"))])


def test_discards_that_come_later_are_added_to_landings_at_age():
    joined = merge(read(files({"landings_at_age": TEN})).data, read(files({"discards_at_age": ONE})).data)
    check_stock(joined)
    assert total(joined.find("catch_at_age")) == 40


def test_a_slip_in_one_fleet_is_named_once_by_fleet_year_and_factor():
    rows = "|".join(f"{2001 + i},{50 + i},{(20 + i) * 1000 ** (i == 3)}" for i in range(8))
    [warning] = read(files({"catch": f"year,trawl,nets|{rows}"})).warnings
    assert warning.startswith("Landings, nets: the values in 2004 are about 1,000 times larger")
