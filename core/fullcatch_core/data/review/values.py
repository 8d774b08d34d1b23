"""Values that cannot be right, and rows that look copied."""

from collections.abc import Iterator

from fullcatch_core.data._catch.gathering import holds_proportions
from fullcatch_core.data.review.concern import Concern, axis_label, lines_of, rows_of
from fullcatch_core.data.series import Kind, Series, StockData
from fullcatch_core.wording import listed, number, year_list

_PROPORTIONS: tuple[Kind, ...] = ("maturity", "f_before_spawning", "m_before_spawning", "landing_fraction")
# Weights, maturity and mortality are often carried from year to year on purpose. Observations are not.
_OBSERVED: tuple[Kind, ...] = ("landings", "index", "catch_at_age", "fleet_landings", "landings_at_age")
_DIGITS_BEYOND_CHANCE = 5


def impossible_proportions(data: StockData) -> Iterator[Concern]:
    for series in (series for series in data.series if series.kind in _PROPORTIONS):
        rows = rows_of(series)
        years = [year for year, row in rows.items() if not all(0 <= value <= 1 for value in row.values())]
        if years:
            largest = max(max(row.values()) for row in rows.values())
            cure = "If these are percentages, divide them by 100." if 2 < largest <= 100 else "Correct them."
            yield Concern(
                check="proportion",
                message=f"{series.name} has values outside 0 to 1 in {year_list(years)}, "
                f"up to {number(largest, 4)}. {cure}",
                title=series.name,
                y_label=axis_label(series),
                lines=lines_of(series),
                flagged_years=years,
            )
    for series in data.of_kind("index"):
        if series.ages and holds_proportions(series):
            yield Concern(
                check="proportion",
                message=f"{series.name} holds proportions at age, which show no trend in abundance. Make its kind "
                "index_proportions, and give its yearly total as an index of the same name.",
                title=series.name,
                y_label=axis_label(series),
                lines=lines_of(series),
                flagged_years=[],
            )


def repeated_rows(data: StockData) -> Iterator[Concern]:
    for series in (series for series in data.series if series.kind in _OBSERVED):
        if groups := _alike(series):
            yield Concern(
                check="repeated_row",
                message=f"{series.name} has exactly the same values in "
                f"{'; and in '.join(listed(map(str, years)) for years in groups[:5])}. "
                "Check that a row was not copied by mistake.",
                title=series.name,
                y_label=axis_label(series),
                lines=lines_of(series),
                flagged_years=sorted(year for years in groups for year in years),
            )


def _alike(series: Series) -> list[list[int]]:
    """Sets of years with the same row, if it has too many digits for that to be chance or rounding."""
    years: dict[frozenset[tuple[int | None, float]], list[int]] = {}
    for year, row in rows_of(series).items():
        digits = sum(
            len(f"{value:.9e}".partition("e")[0].replace(".", "").rstrip("0")) for value in row.values()
        )
        if digits >= _DIGITS_BEYOND_CHANCE:
            years.setdefault(frozenset(row.items()), []).append(year)
    return [group for group in years.values() if len(group) > 1]
