"""Files as people and spreadsheets save them again read the same, or are refused by place."""

import pytest

from fullcatch_core.data.reading import Choice, read, sources_from_paths
from fullcatch_core.errors import InputError
from tests.data.writers import cells, files, read_one, total
from tests.shared_data import shared

SURVEY = {"ibts1": "year,1,2|2001,5,4|2002,6,3"}


@pytest.mark.parametrize(
    "text",
    [
        "Times of the surveys||ibts1,ibts3|0,0.5|0.25,0.75",
        "Exported,2024-03-01|Rows,2||ibts1,ibts3|0,0.5|0.25,0.75",
        "Values,|ibts1,ibts3|-,-|0,0.5|0.25,0.75|Checked in March,",
        "ibts1,ibts3,Remarks|0,0.5,checked|0.25,0.75,",
        ",ibts1,ibts3|start,0,0.5|end,0.25,0.75",
    ],
)
def test_survey_times_are_read_among_titles_and_remarks(text):
    assert read(files(SURVEY | {"surveytime": text})).series[0].timing == 0.125


@pytest.mark.parametrize("text", ["ibts1,ibts3|0,7|0.25,9", "ibts1,ibts3|0,0.5|x,0.75", "ibts1|0|0.25|0.5"])
def test_survey_times_that_cannot_be_read_stop_the_reading(text):
    with pytest.raises(InputError, match=r"surveytime\.csv: .* fractions of the year"):
        read(files(SURVEY | {"surveytime": text}))


@pytest.mark.parametrize("error", ["#DIV/0!", "#REF!", "#NAME?", "#¡VALOR!", "#WERT!"])
def test_a_failed_formula_at_the_start_of_a_row_is_not_a_comment(error):
    with pytest.raises(InputError, match="line 3"):
        read_one(f"catch,year,cpue\n5,2001,1\n{error},2002,2\n6,2003,3\n")
    assert cells(read_one("catch,year\n5,2001\n#NOTE this is provisional!\n6,2003\n").series[0]) == {
        2001: 5,
        2003: 6,
    }


def test_a_stock_that_is_spelled_in_several_ways_is_one():
    rows = ["North Sea,2001,1", "North\xa0Sea,2002,2", "NORTH  SEA,2003,3", "Baltic,2001,9"]
    reading = read_one("\n".join(["stock,year,landings", *rows]), stock="North Sea")
    assert reading.tables[0].stocks == ["North Sea", "Baltic"]
    assert cells(reading.series[0]) == {2001: 1, 2002: 2, 2003: 3}


def test_ages_with_exponents():
    reading = read_one("year,1E+00,2.00E+00\n2001,5,4\n2002,6,3\n", "catage.csv")
    assert reading.series[0].ages == [1, 2]


@pytest.mark.parametrize("separator", ",;")
def test_a_surveys_name_keeps_its_spaces_through_a_spreadsheet(separator):
    text = "Surveys\n101\nIBTS Q1\n2001 2002\n1 1 0 1\n1 2\n1 5 4\n1 6 3\n".replace(" ", separator)
    assert read_one(text, "survey.dat").series[0].name == "IBTS Q1"


FLQUANT = {"file": "fl1.met1.stk1_landings.n.csv"}
PERIODS = {"file": "catch summary.xls", "sheet": "Sheet2", "range": "H4:N64"}
# The sums that come with each sample, by kind and in the file's order.
SUMS = [
    (
        "asap3",
        None,
        {
            "catch_at_age": [544_203],
            "landings": [192_442],
            "natural_mortality": [70.1649],
            "maturity": [173.7216],
            "catch_weight": [103.161],
            "stock_weight": [92.364],
            "index": [228_563.12, 362_383.12, 246_347.71, 653.6, 1182.4],
        },
    ),
    (
        "stock-synthesis",
        None,
        {
            "landings": [11_988_778],
            "index": [17_129_942],
            "index_se": [0.9476],
            "catch_at_age": [4300.004],
            "index_proportions": [1199.99],
            "catch_weight": [870.6941],
        },
    ),
    *(
        ("flr-csv", FLQUANT | {"stock": f"iter {i}"}, {"catch_at_age": [value]})
        for i, value in enumerate([11_137.157109, 11_123.707331, 11_132.272119], 1)
    ),
    *(
        ("xls", PERIODS | {"columns": {column: {"kind": "landings"}}}, {"landings": [value]})
        for column, value in {"p1": 955.823, "p2": 158.91545, "p3": 242.181, "Test": 7.815945}.items()
    ),
]


@pytest.mark.parametrize(("folder", "choice", "sums"), SUMS)
def test_another_programs_real_file_gives_its_sums(folder, choice, sums):
    sources = sources_from_paths([str(shared(f"formats/{folder}"))])
    data = read(sources, [Choice(**choice)] if choice else []).data
    for kind, expected in sums.items():
        assert [total(series) for series in data.of_kind(kind)] == pytest.approx(expected, abs=1e-6)
