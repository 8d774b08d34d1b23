"""A stock's data laid out for a page: its figures, and its values as tables with a row a year."""

from collections.abc import Sequence
from dataclasses import dataclass

from fullcatch_core.data.review import review
from fullcatch_core.data.series import KIND_LABELS, Series, StockData
from fullcatch_frontend.figures.concerns import concern_figure
from fullcatch_frontend.figures.figure import Figure
from fullcatch_frontend.figures.stock_data import series_figures

# Series that are drawn at once. The others are drawn when their part of the page is opened.
_MAIN_KINDS = ("landings", "effort", "index", "catch_at_age", "catch_lower", "catch_upper")


@dataclass(frozen=True)
class Column:
    label: str
    series: Series
    age: int | None
    values: dict[int, float | None]


@dataclass(frozen=True)
class ValueTable:
    title: str
    years: Sequence[int]
    columns: list[Column]


@dataclass(frozen=True)
class DataView:
    """`concerns` holds each warning on the stock as a whole, with its plot."""

    concerns: list[tuple[str, Figure]]
    figures: list[Figure]
    other_figures: list[Figure]
    tables: list[ValueTable]


def data_view(data: StockData) -> DataView:
    concerns = [(one.message, concern_figure(f"concern-{i}", one)) for i, one in enumerate(review(data), 1)]
    view = DataView(concerns, [], [], value_tables(data))
    for i, series in enumerate(data.series, 1):
        (view.figures if series.kind in _MAIN_KINDS else view.other_figures).extend(
            series_figures(f"data-{i}", series)
        )
    return view


def value_tables(data: StockData) -> list[ValueTable]:
    """One table of all the yearly series, then one for each series by age."""
    yearly = [_column(_label(series), series, None) for series in data.series if not series.ages]
    tables = [_table("Yearly series", yearly)] if yearly else []
    for series in data.series:
        if ages := series.ages:
            plus = ages[-1] if series.plus_group else None
            tables.append(
                _table(_label(series), [_column(f"{age}{'+' * (age == plus)}", series, age) for age in ages])
            )
    return tables


def _label(series: Series) -> str:
    kind = KIND_LABELS[series.kind]
    details = [
        detail
        for detail in (kind.lower() if not kind.lower().startswith(series.name.lower()) else "", series.unit)
        if detail
    ]
    return f"{series.name} ({', '.join(details)})" if details else series.name


def _column(label: str, series: Series, age: int | None) -> Column:
    return Column(
        label, series, age, {point.year: point.value for point in series.values if point.age == age}
    )


def _table(title: str, columns: list[Column]) -> ValueTable:
    years = [year for column in columns for year in column.values]
    return ValueTable(title, range(min(years), max(years) + 1) if years else (), columns)
