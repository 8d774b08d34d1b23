"""One age or one year of a table in another unit, and the steep tables that real stocks have."""

import numpy as np
import pytest

from fullcatch_core.data.review import review
from fullcatch_core.data.series import StockData, age_series

YEARS, AGES = range(2001, 2013), np.arange(1, 8)
SELECTED = 1 / (1 + np.exp(-1.5 * (AGES - 2.5)))
SHAPES = {
    "stock_weight": 5 * (1 - np.exp(-0.3 * AGES)) ** 3,
    "catch_weight": 6 * (1 - np.exp(-0.3 * AGES)) ** 3,
    "natural_mortality": 0.2 + 0.6 / AGES**2,
    "stock_numbers": 1e5 * np.exp(-0.6 * AGES),
    "fishing_mortality": 0.5 * SELECTED,
    "catch_at_age": 1e4 * np.exp(-0.6 * AGES) * SELECTED,
}


def concerns(kind, shape, where=(), factor=1, ages=AGES):
    table = np.array(shape) * np.random.default_rng(1).uniform(0.9, 1, (len(YEARS), len(ages)))
    table[where] *= factor
    return review(StockData(series=[age_series(kind, kind, YEARS, list(ages), table)]))


@pytest.mark.parametrize("kind", SHAPES)
@pytest.mark.parametrize("factor", [1000, 0.001])
def test_one_age_in_another_unit_is_named(kind, factor):
    assert concerns(kind, SHAPES[kind]) == []
    # A gear may catch next to none of the youngest fish.
    unseen = factor < 1 and kind in ("fishing_mortality", "catch_at_age")
    for age in (1, 4, 7)[unseen:]:
        (concern,) = concerns(kind, SHAPES[kind], (slice(None), age - 1), factor)
        assert concern.check == "unit_slip"
        assert f"at age {age}" in concern.message


@pytest.mark.parametrize("kind", SHAPES)
@pytest.mark.parametrize("factor", [1000, 0.001])
@pytest.mark.parametrize("row", [0, 5, -1])
def test_one_year_in_another_unit_is_marked(kind, factor, row):
    (concern,) = concerns(kind, SHAPES[kind], row, factor)
    assert (concern.check, concern.flagged_years) == ("unit_slip", [YEARS[row]])


@pytest.mark.parametrize(
    ("kind", "where", "factor", "said"),
    [
        ("maturity", (slice(None), 0), 100, "at age 1"),
        ("maturity", 3, 0.01, "2004"),
        ("natural_mortality", (3, 2), 100, "2004"),
        ("natural_mortality", slice(None), 100, "would survive"),
        ("fishing_mortality", slice(None), 100, "would survive"),
        ("stock_numbers", (-1, 0), 1000, "age 1 in 2012"),
    ],
)
def test_percentages_and_single_cells(kind, where, factor, said):
    (concern,) = concerns(kind, SHAPES.get(kind, [0.009, 0.1, 0.5, 0.9, 1, 1, 1]), where, factor)
    assert said in concern.message


@pytest.mark.parametrize(
    ("kind", "shape"),
    [
        ("stock_weight", [0.0002, 0.15, 0.6, 1.2, 2]),
        ("natural_mortality", [2.5, 0.2, 0.2, 0.2, 0.2]),
        ("maturity", [0, 0.001, 0.6, 1, 1]),
        ("fishing_mortality", [1e-7, 1e-4, 0.2, 1.8, 0.1]),
        ("catch_at_age", [0.1, 900, 5000, 300, 2]),
        ("discards_at_age", [50, 9000, 700, 1, 0]),
        ("stock_numbers", [9e6, 4e5, 1e5, 5e4, 9e5]),
    ],
)
def test_steep_tables_that_are_sound_raise_nothing(kind, shape):
    assert concerns(kind, shape, ages=range(5)) == []
