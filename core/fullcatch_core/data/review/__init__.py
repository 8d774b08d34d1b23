"""Warnings about a stock's data as a whole. None of them stops a fit."""

from fullcatch_core.data.review.alignment import misalignments
from fullcatch_core.data.review.concern import Concern, Line, Point
from fullcatch_core.data.review.products import sum_of_products
from fullcatch_core.data.review.slips import unit_slips
from fullcatch_core.data.review.values import impossible_proportions, repeated_rows
from fullcatch_core.data.series import StockData

__all__ = ["Concern", "Line", "Point", "review"]


def review(data: StockData) -> list[Concern]:
    filled = StockData(series=[series for series in data.series if series.years])
    checks = (sum_of_products, unit_slips, impossible_proportions, misalignments, repeated_rows)
    return [concern for check in checks for concern in check(filled)]
