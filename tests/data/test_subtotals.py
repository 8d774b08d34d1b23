"""A subtotal among fleets counts once, and fleets that only look like one are all added."""

import numpy as np
import pytest

from fullcatch_core.data._removals import removals
from fullcatch_core.data.export import export_data
from fullcatch_core.data.reading import Choice, Source, preview, read
from tests.data.writers import cells, files

YEARS = range(2001, 2021)
A, B, C, D = np.random.default_rng(3).uniform(200, 900, (4, 20))
WHOLE = A + B + C


def text(value):
    return "NA" if np.isnan(value) else f"{value:.0f}"


def wide(columns, word="landings"):
    rows = [",".join([str(y), *(text(one[at]) for one in columns.values())]) for at, y in enumerate(YEARS)]
    return "|".join([",".join(["year", *(f"{name} {word}" for name in columns)]), *rows])


def long(columns, word="landings"):
    rows = [f"{y},{name},{text(one[at])}" for name, one in columns.items() for at, y in enumerate(YEARS)]
    return "|".join([f"year,fleet,{word}", *rows])


def by_age(columns, word="catch"):
    rows = [
        f"{y},{name},{age},{text(one[at] * age)}"
        for name, one in columns.items()
        for at, y in enumerate(YEARS)
        for age in (1, 2)
    ]
    return "|".join([f"year,fleet,age,{word}", *rows])


def removed(reading):
    return pytest.approx(list(cells(removals(reading.data).total).values()), rel=0.01)


@pytest.mark.parametrize("layout", [wide, long])
@pytest.mark.parametrize(
    "columns",
    [
        {"trawl": A, "gillnet": B, "commercial": A + B, "recreational": C},
        {"France": A, "Spain": B, "EU total": A + B, "Norway": C},
        {"France": A, "Spain": B, "total": A + B, "Norway": C},
        {"trawl": A, "gillnet": B, "total": A + B, "recreational": C},
        {"UK": A + B, "England": A, "Norway": C, "Scotland": B},
        {"France": A, "Spain": B, "EU total": A + B, "Norway": C, "total": WHOLE},
        {"France": A, "Spain": B, "EU": A + B, "Norway": C, "Europe": WHOLE},
        {"trawl": WHOLE / 2, "net": WHOLE * 0.3, "commercial": WHOLE * 0.8, "recreational": WHOLE / 5},
        {"France": WHOLE / 2, "Spain": WHOLE * 0.3, "EU total": WHOLE * 0.8, "Norway": WHOLE / 5},
        {"trawl": A, "net": B, "commercial": A + B, "north": D / 3, "south": A + B - D / 3, "sport": C},
    ],
    ids=" ".join,
)
def test_a_subtotal_is_left_out_with_a_note(layout, columns):
    reading = read(files({"a": layout(columns)}))
    assert removed(reading) == list(WHOLE)
    assert "is a subtotal of" in " ".join(reading.notes)


@pytest.mark.parametrize(
    "columns",
    [
        {"trawl": WHOLE / 2, "net": WHOLE * 0.3, "pots": WHOLE / 5},
        {"commercial": WHOLE / 2, "recreational": WHOLE * 0.3, "foreign": WHOLE / 5},
        {"trawl": WHOLE / 2, "net": WHOLE / 2, "pots": WHOLE * 0},
        {"trawl": A, "net": B, "pots": C},
        {"France": A, "Spain": B, "Norway": C, "total": WHOLE, "trawl": D / 2},
        {"France": A, "Spain": B + C, "total": WHOLE, "north": D / 2, "south": WHOLE - D / 2},
    ],
    ids=" ".join,
)
def test_look_alikes_keep_the_whole_catch(columns):
    assert removed(read(files({"a": wide(columns)}))) == list(WHOLE)


def test_a_misprint_in_a_subtotal_is_named():
    subtotal = A + B + 300 * (np.arange(20) == 4)
    reading = read(files({"a": wide({"trawl": A, "net": B, "towed": subtotal, "pots": C})}))
    assert removed(reading) == list(WHOLE)
    assert "Check 2005" in " ".join(reading.notes)


@pytest.mark.parametrize("years", [slice(0, 8), slice(5, 7)])
@pytest.mark.parametrize("both", [True, False])
def test_a_subtotal_counts_where_its_parts_are_missing(years, both):
    trawl, net = A.copy(), B.copy()
    trawl[years], net[years] = np.nan, np.nan if both else B[years]
    reading = read(files({"a": wide({"trawl": trawl, "net": net, "commercial": A + B, "sport": C})}))
    assert removed(reading) == list(WHOLE)
    assert removed(read([Source("all.csv", export_data(reading.data, "csv"))])) == list(WHOLE)


def test_subtotals_of_discards_and_of_ages():
    fleets = {"trawl": A, "net": B, "commercial": A + B, "sport": C}
    assert removed(read(files({"a": wide({"": D}), "b": wide(fleets, "discards")}))) == list(WHOLE + D)
    catch = cells(read(files({"a": by_age(fleets)})).data.find("catch_at_age"))
    assert [catch[year, 2] for year in YEARS] == pytest.approx(list(2 * WHOLE), abs=2)


def test_a_subtotal_that_alone_has_ages_is_read_for_its_fleets():
    tables = {
        "a": long({"trawl": A, "net": B, "commercial": A + B, "sport": C}),
        "b": by_age({"commercial": A + B, "sport": C}, "landings"),
        "catch_weight": f"age,value|1,{1 / 3}|2,{1 / 3}",
    }
    assert removed(read(files(tables))) == list(WHOLE)


def test_the_weights_of_a_subtotal_serve_its_fleets():
    tables = {
        "a": by_age({"trawl": A, "net": B, "commercial": A + B, "sport": C}, "landings"),
        "b": by_age({"commercial": np.full(20, 2), "sport": np.ones(20)}, "catch weight"),
    }
    assert removed(read(files(tables))) == list(10 * (A + B) + 5 * C)


def test_a_subtotal_in_another_unit_and_among_many_fleets():
    many = np.random.default_rng(1).lognormal(6, 0.5, (40, 20))
    columns = {f"fleet {n} landings (t)": one for n, one in enumerate(many)}
    columns["north landings (kg)"] = 1000 * many[[2, 11, 17, 30]].sum(axis=0)
    assert removed(read(files({"a": wide(columns, "")}))) == list(many.sum(axis=0))


@pytest.mark.parametrize("layout", [wide, long])
def test_a_total_of_some_that_is_no_sum_is_asked_about(layout):
    sources = files({"a": layout({"EU total": A + B + D, "Norway": C})})
    (question,) = preview(sources).questions
    assert "is called a total" in question.cause
    choice = Choice(file="a.csv", columns={question.column: {"as_fleet": True}})
    assert removed(read(sources, [choice])) == list(WHOLE + D)


def test_a_column_whose_kind_is_chosen_is_added():
    sources = files({"a": wide({"trawl": A, "net": B, "pots": A + B})})
    choice = Choice(file="a.csv", columns={"pots landings": {"kind": "landings"}})
    assert removed(read(sources, [choice])) == list(2 * (A + B))


def test_a_fleet_with_half_of_the_catch_is_added_when_the_others_shares_change():
    key = np.where(np.arange(20) < 10, 0.3, 0.25)
    columns = {"trawl": WHOLE / 2, "net": WHOLE * key, "pots": WHOLE * (0.5 - key)}
    assert removed(read(files({"a": wide(columns)}))) == list(WHOLE)


def test_a_sum_in_too_few_figures_is_asked_about():
    rows = "2001,10,31,41|2002,32,12,44|2003,22,20,42"
    sources = files({"a": f"year,north landings,south landings,west landings|{rows}"})
    (question,) = preview(sources).questions
    assert (question.column, question.options) == ("west landings", ["as_fleet"])
    for answer, first in (("ignore", 41), ("as_fleet", 82)):
        reading = read(sources, [Choice(file="a.csv", columns={"west landings": {answer: True}})])
        assert cells(reading.data.find("landings"))[2001] == first
