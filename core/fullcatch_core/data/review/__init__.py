"""Warnings about a stock's data as a whole. None of them stops a fit."""

from fullcatch_core.data._fleets import FLEET_KINDS, title_of
from fullcatch_core.data._totals import refreshed, without_sums
from fullcatch_core.data._unchanged import data_unchanged
from fullcatch_core.data.review._likely_slips import likely_slips
from fullcatch_core.data.review.alignment import misalignments
from fullcatch_core.data.review.concern import Concern, Line, Point
from fullcatch_core.data.review.products import sum_of_products
from fullcatch_core.data.review.slips import unit_slips
from fullcatch_core.data.review.values import impossible_proportions, repeated_rows
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError

__all__ = ["Concern", "Line", "Point", "review"]


@data_unchanged()
def review(data: StockData) -> list[Concern]:
    filled = StockData(series=[series for series in data.series if series.years])
    try:
        whole, given = refreshed(filled), without_sums(filled)
    except InputError:
        # check_stock names the fault among the parts, and the other checks need no sums.
        whole = given = filled
    # A fault in one fleet is named there, and not again in the sums that follow from it.
    given = StockData(
        series=[
            one.model_copy(update={"name": title_of(one)}) if one.kind in FLEET_KINDS else one
            for one in given.series
        ]
    )
    return [
        *sum_of_products(whole),
        *unit_slips(given),
        *likely_slips(given),
        *impossible_proportions(given),
        *misalignments(whole),
        *repeated_rows(given),
    ]
