import numpy as np
import pytest

from fullcatch_core.data.review import review
from fullcatch_core.data.series import StockData, age_series, yearly_series
from fullcatch_core.data.units import fish_per_unit, grams_per_unit

YEARS, AGES = range(2001, 2009), [1, 2, 3]


def stock(change=lambda tables: None, landings_unit="tonnes"):
    rng = np.random.default_rng(1)
    tables = {
        "catch_at_age": rng.uniform(500, 900, (8, 3)),
        "catch_weight": np.tile([0.5, 1.0, 2.0], (8, 1)),
        "stock_weight": np.tile([0.4, 0.9, 1.8], (8, 1)),
        "maturity": np.tile([0.0, 0.5, 1.0], (8, 1)),
        "index": rng.uniform(5, 9, (8, 3)),
    }
    tables["landings"] = (tables["catch_at_age"] * tables["catch_weight"]).sum(axis=1)
    change(tables)
    units = {"catch_at_age": "thousands", "catch_weight": "kg", "stock_weight": "kg"}
    landings = yearly_series("landings", "landings", YEARS, tables.pop("landings"), unit=landings_unit)
    by_age = [
        age_series(kind, kind, YEARS, AGES, table, unit=units.get(kind)) for kind, table in tables.items()
    ]
    return StockData(series=[landings, *by_age])


def scaled(kind, where, factor):
    def change(tables):
        tables[kind][where] *= factor

    return change


def copy_row(tables):
    tables["index"][4] = tables["index"][3]


def test_a_sound_stock_raises_nothing():
    assert review(stock()) == review(stock(landings_unit=None)) == []


@pytest.mark.parametrize(
    ("change", "check", "years"),
    [
        (scaled("landings", 2, 0.7), "sum_of_products", [2003]),
        (scaled("index", slice(6, None), 1000), "unit_slip", [2007, 2008]),
        (scaled("index", 0, 0.001), "unit_slip", [2001]),
        (scaled("stock_weight", (3, 1), 1000), "unit_slip", [2004]),
        (scaled("stock_weight", slice(None), 0.001), "unit_slip", []),
        (scaled("maturity", 1, 100), "proportion", [2002]),
        (scaled("maturity", 7, np.nan), "alignment", [2008]),
        (scaled("maturity", (slice(None), 2), np.nan), "alignment", []),
        (scaled("landings", 3, np.nan), "alignment", [2004]),
        (copy_row, "repeated_row", [2004, 2005]),
    ],
)
def test_each_fault_raises_one_concern(change, check, years):
    [concern] = review(stock(change))
    assert (concern.check, concern.flagged_years) == (check, years)
    assert all(line.values for line in concern.lines)


def test_a_lost_decimal_point_in_the_landings_is_a_concern_and_a_closure_is_not():
    def concerns(middle):
        return review(
            StockData(
                series=[yearly_series("landings", "L", range(1982, 1987), [20, 14.4, middle, 28.4, 30])]
            )
        )

    assert [concern.flagged_years for concern in concerns(132)] == [[1984]]
    assert concerns(13.2) == concerns(1.3) == []


def test_a_wrong_unit_shows_in_the_sum_of_products():
    [concern] = review(stock(landings_unit="kg"))
    landings, products = ([point.value for point in line.values] for line in concern.lines)
    assert concern.check == "unit_slip"
    assert products == pytest.approx(1000 * np.array(landings))


@pytest.mark.parametrize(
    ("unit", "grams", "fish"),
    [
        ("Kilograms", 1e3, None),
        ("'000 t", 1e9, None),
        ("x1000", None, 1e3),
        ("millions", None, 1e6),
        ("kg/hour", None, None),
        ("Mt", None, None),
        (None, None, None),
    ],
)
def test_units(unit, grams, fish):
    series = yearly_series("landings", "x", [2001], [1], unit=unit)
    assert (grams_per_unit(series), fish_per_unit(series)) == (grams, fish)
