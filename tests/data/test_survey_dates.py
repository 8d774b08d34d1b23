"""Dates time an index as decimal years do."""

import io
from datetime import date

import pytest
import xlsxwriter

from fullcatch_core.data.reading import read
from fullcatch_core.errors import InputError
from tests.data.writers import by_kind, cells, files, read_one

OCTOBER = pytest.approx(0.79, abs=0.005)


@pytest.mark.parametrize(
    ("table", "timing"),
    [
        ("date,index|2001-10-15,5|2002-10-15,6", OCTOBER),
        ("year,index|2001-09-30,5|2002-10-30,6", OCTOBER),
        ("year,1,2|2001-10-15,5,3|2002-10-15,6,2", OCTOBER),
        ("age,2001-10-15,2002-10-15|1,5,6|2,3,2", OCTOBER),
        ("year,catch,survey date,survey|2001,9,2001-10-15,5|2002,8,2002-10-15,6", OCTOBER),
        ("year,date,index|2001,15/10/2001,5|2002,15/10/2002,6", OCTOBER),
        ("year,date,index|2001,10/15/2001,5|2002,10/15/2002,6", OCTOBER),
        ("year,index|2001-01-01,5|2002-10-15,6", OCTOBER),
        ("year,index|2001-10-15,5|2002-10-15,6|2003-03-01,NA", OCTOBER),
        ("year,index|2001-01-01,5|2002-01-01,6", None),
        ("year,index|2001-12-31,5|2002-12-31,6", None),
        ("year,index|2001-15-10,5|2002-15-10,6", None),
        ("year,date,index|2001,03/10/2001,5|2002,04/10/2002,6", None),
        ("year,date,index|2001,2024-03-01,5|2002,2024-03-01,6", None),
        (
            "year,name,value|2001-06-30,catch,9|2002-06-30,catch,8|2001-12-31,cpue,5|2002-12-31,cpue,6",
            None,
        ),
    ],
)
def test_the_timing_of_a_dated_index(table, timing):
    index = read(files({"survey": table})).data.find("index")
    assert (index.timing, index.years) == (timing, [2001, 2002])


def test_dates_in_a_workbook():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "default_date_format": "dd/mm/yy"}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([("date", "index"), (date(2001, 10, 15), 5), (date(2002, 10, 15), 6)]):
            sheet.write_row(at, 0, row)
    assert read_one(stream.getvalue(), "survey.xlsx").series[0].timing == OCTOBER


def test_a_chosen_timing_wins_and_dated_catches_stay_as_they_are():
    reading = read_one("year,catch,index\n2001-10-15,9,5\n2002-03-15,8,6", timing=0.2)
    assert (reading.data.find("index").timing, by_kind(reading)["landings"]) == (0.2, {2001: 9, 2002: 8})


def test_dates_on_both_sides_of_new_year_need_a_timing():
    table = "year,index\n2001-01-10,5\n2002-12-20,6"
    with pytest.raises(InputError, match="both sides of New Year"):
        read_one(table)
    assert cells(read_one(table, timing=0).series[0]) == {2001: 5, 2002: 6}
