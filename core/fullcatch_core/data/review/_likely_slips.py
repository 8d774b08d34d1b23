"""Slips that are easily made when a year or a bound is added by hand."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from fullcatch_core.data.review.concern import Concern, axis_label, lines_of, rows_of
from fullcatch_core.data.series import Kind, Series, StockData
from fullcatch_core.wording import number, year_list

_AMOUNTS: tuple[Kind, ...] = (
    "landings",
    "fleet_landings",
    "discards",
    "catch_at_age",
    "landings_at_age",
    "discards_at_age",
    "index",
)
# A rise in this range is nearer to a slip of 10 or 100 than to a year's change. One of 1,000 has its own check.
_RISE = (6, 300)
# The last year must also be this many times the median of those before it, or it only ends a dip.
_OVER_USUAL, _USUAL_YEARS = 4, 5


def likely_slips(data: StockData) -> Iterator[Concern]:
    for series in data.series:
        # An index of one age, such as recruits, may really rise so.
        if series.kind in _AMOUNTS and len(series.ages) != 1:
            yield from _last_year(series)
    landings, upper = data.find("landings"), data.find("catch_upper")
    if landings and upper:
        years = landings.years
        above = landings.by_year(years) > upper.by_year(years)
        if flagged := [year for year, over in zip(years, above, strict=True) if over]:
            message = (
                f"In {year_list(flagged)} the landings are above their own upper bound. "
                "Check that the two series are in one unit and that their years line up."
            )
            yield _concern(message, flagged, landings, upper)


def _last_year(series: Series) -> Iterator[Concern]:
    rows = rows_of(series)
    if len(rows) < 2:
        return
    *earlier, last = rows

    def rise(year: int, to: int = last) -> float:
        """By age, the median over ages."""
        ratios = [rows[to][age] / value for age, value in rows[year].items() if value > 0 and age in rows[to]]
        return median(ratios) if ratios else 1.0

    # A survey that has jumped so before, as one of young fish does, gives no reason to doubt its last year.
    if series.kind == "index" and any(
        not 1 / _RISE[0] < rise(*pair) < _RISE[0] for pair in pairwise(earlier)
    ):
        return
    step = rise(earlier[-1])
    if _RISE[0] <= step < _RISE[1] and median(map(rise, earlier[-_USUAL_YEARS:])) >= _OVER_USUAL:
        message = (
            f"{series.name}: the last year, {last}, is {number(step)} times {earlier[-1]}. "
            "Check for a misplaced decimal point: the last year weighs most on the advice."
        )
        yield _concern(message, [last], series)


def _concern(message: str, years: list[int], *series: Series) -> Concern:
    return Concern(
        check="unit_slip",
        message=message,
        title=series[0].name,
        y_label=axis_label(series[0]),
        log_scale=True,
        lines=[line for one in series for line in lines_of(one)],
        flagged_years=years,
    )
