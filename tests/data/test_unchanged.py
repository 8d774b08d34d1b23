import numpy as np

from fullcatch_core import engine
from fullcatch_core.data._unchanged import data_unchanged
from fullcatch_core.data.series import age_series
from fullcatch_core.models.given._example import examples


def test_a_table_has_gaps_where_the_series_has_none_and_is_the_callers_own():
    series = age_series("maturity", "Maturity", [2001, 2003], [1, 2], np.array([[0.1, np.nan], [0.3, 0.4]]))
    with data_unchanged():
        series.by_year_and_age([2001, 2003], [1, 2])[:] = 9
        series.years.clear()
        found = series.by_year_and_age([2003, 2002, 2001], [2, 1, 0])
        assert series.years == [2001, 2003]
    np.testing.assert_array_equal(found, [[0.4, 0.3, np.nan], [np.nan] * 3, [np.nan, 0.1, np.nan]])
    assert series.by_year_and_age([], [1, 2]).shape == (0, 2)


def test_data_that_are_changed_in_place_between_fits_are_read_anew():
    data, settings = examples()[0].data.model_copy(deep=True), {"model": "given"}
    before = engine.fit(data, settings).result.series["ssb"][-1].estimate
    for point in data.find("stock_weight").values:
        point.value *= 2
    assert engine.fit(data, settings).result.series["ssb"][-1].estimate == 2 * before
