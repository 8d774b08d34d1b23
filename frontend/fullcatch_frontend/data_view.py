"""A stock's data laid out for a page: its figures, and its values as tables with a row a year."""

from collections.abc import Sequence
from dataclasses import dataclass

from fullcatch_core.data.series import KIND_LABELS, Series, StockData
from fullcatch_frontend.figures.figure import Figure
from fullcatch_frontend.figures.stock_data import series_figures

# Series that are drawn at once. The others are drawn when their part of the page is opened.
_MAIN_KINDS = ("landings", "effort", "index", "catch_at_age", "catch_lower", "catch_upper")


@dataclass(frozen=True)
class Column:
    """`series` is the position in the stock's list of series."""

    label: str
    series: int
    age: int | None
    values: dict[int, float | None]


@dataclass(frozen=True)
class ValueTable:
    title: str
    years: Sequence[int]
    columns: list[Column]


@dataclass(frozen=True)
class DataView:
    figures: list[Figure]
    other_figures: list[Figure]
    tables: list[ValueTable]


def data_view(data: StockData) -> DataView:
    view = DataView([], [], [])
    yearly = []
    for i, series in enumerate(data.series):
        (view.figures if series.kind in _MAIN_KINDS else view.other_figures).extend(
            series_figures(f"data-{i + 1}", series)
        )
        if series.ages:
            plus = series.ages[-1] if series.plus_group else None
            columns = [_column(f"{age}{'+' * (age == plus)}", i, series, age) for age in series.ages]
            view.tables.append(_table(_label(series), columns))
        else:
            yearly.append(_column(_label(series), i, series, None))
    if yearly:
        view.tables.insert(0, _table("Yearly series", yearly))
    return view


def _label(series: Series) -> str:
    kind = KIND_LABELS[series.kind]
    details = [
        detail
        for detail in (kind.lower() if kind.lower() != series.name.lower() else "", series.unit)
        if detail
    ]
    return f"{series.name} ({', '.join(details)})" if details else series.name


def _column(label: str, position: int, series: Series, age: int | None) -> Column:
    return Column(
        label, position, age, {point.year: point.value for point in series.values if point.age == age}
    )


def _table(title: str, columns: list[Column]) -> ValueTable:
    years = [year for column in columns for year in column.values]
    return ValueTable(title, range(min(years), max(years) + 1) if years else (), columns)
