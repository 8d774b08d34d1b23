"""FLR's harvest is F or a harvest rate, and only F is read."""

from math import exp

import pytest

from fullcatch_core.data.reading import read
from tests.data.writers import by_kind, files

STOCK, M, F = 1000, 0.2, 0.6
CAUGHT = STOCK * F / (F + M) * (1 - exp(-F - M))


def table(slots, column="slot", units=True):
    rows = [
        f"{slot}," * bool(column) + f"{age},{year},unique,all,unique,1,{value:.6f}" + f",{unit}" * units
        for slot, (value, unit) in slots.items()
        for year in (2001, 2002)
        for age in (1, 2)
    ]
    return "|".join(
        [f"{column}," * bool(column) + "age,year,unit,season,area,iter,data" + ",units" * units, *rows]
    )


def stock(harvest, unit):
    return {
        "stock.n": (STOCK, "1000"),
        "catch.n": (CAUGHT, "1000"),
        "m": (M, "m"),
        "harvest": (harvest, unit),
    }


@pytest.mark.parametrize("unit", ["f", "hr"])
@pytest.mark.parametrize(
    ("name", "column"),
    [("stock", "slot"), ("stock", "qname"), ("harvest", ""), ("F", ""), ("fishing_mortality", "")],
)
def test_the_unit_says_whether_it_is_f(name, column, unit):
    reading = read(files({name: table({"harvest": (0.4, unit)}, column), "a": "year,landings|2001,5"}))
    assert set(by_kind(reading)) == ({"landings"} if unit == "hr" else {"landings", "fishing_mortality"})
    assert ("it is a harvest rate" in " ".join(reading.notes)) == (unit == "hr")


@pytest.mark.parametrize(
    ("harvest", "is_f"), [(F, True), (CAUGHT / STOCK, False), (CAUGHT / STOCK * exp(M / 2), False)]
)
def test_with_no_unit_the_stocks_own_catch_says_which(harvest, is_f):
    reading = read(files({"stock": table(stock(harvest, ""), units=False)}))
    assert ("fishing_mortality" in by_kind(reading)) == is_f
    assert "harvest rate" in " ".join(reading.notes)


def test_a_harvest_rate_is_no_catch():
    tables = {"a": "year,landings,harvest rate|2001,0.5,0.6", "harvest rate": "year,1,2|2001,0.1,0.2"}
    assert by_kind(read(files(tables))) == {"landings": {2001: 0.5}}
