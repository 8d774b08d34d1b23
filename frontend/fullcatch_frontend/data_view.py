"""A stock's data laid out for a page: its figures, and its values as tables with a row a year."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from fullcatch_core.data._fleets import FLEET_KINDS, title_of
from fullcatch_core.data._index_errors import ERROR_FORMS
from fullcatch_core.data._removals import removals
from fullcatch_core.data._warnings import assumptions_in
from fullcatch_core.data.review import review
from fullcatch_core.data.series import KIND_LABELS, Kind, Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_frontend._data_overview import Overview, overview, sums_in
from fullcatch_frontend.figures._removals import removals_figures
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
    # It follows from the fleets' series, and cannot be edited.
    summed: bool = False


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
    assumptions: list[str] = field(default_factory=list)
    overview: Overview | None = None


def data_view(data: StockData) -> DataView:
    concerns = [(one.message, concern_figure(f"concern-{i}", one)) for i, one in enumerate(review(data), 1)]
    view = DataView(concerns, [], [], value_tables(data), overview=overview(data))
    # In a preview with open questions the parts may not yet add up. Those questions say so.
    with suppress(InputError):
        view.assumptions.extend(assumptions_in(data))
        view.figures.extend(removals_figures(removals(data)))
    for i, series in enumerate(data.series, 1):
        (view.figures if series.kind in _MAIN_KINDS else view.other_figures).extend(
            series_figures(f"data-{i}", series)
        )
    return view


def value_tables(data: StockData) -> list[ValueTable]:
    """One table of all the yearly series, then one for each series by age."""
    sums = sums_in(data)
    yearly = [_column(_label(one, sums), one, None, sums) for one in data.series if not one.ages]
    tables = [_table("Yearly series", yearly)] if yearly else []
    for series in data.series:
        if ages := series.ages:
            plus = ages[-1] if series.plus_group else None
            columns = [_column(f"{age}{'+' * (age == plus)}", series, age, sums) for age in ages]
            tables.append(_table(_label(series, sums), columns))
    return tables


def _label(series: Series, sums: set[Kind]) -> str:
    name, kind = series.name, KIND_LABELS[series.kind].lower()
    if series.kind in FLEET_KINDS:
        name, kind = title_of(series), ""
    elif series.kind in sums:
        kind = "from the parts"
    elif series.error_form:
        kind = ERROR_FORMS[series.error_form]
    details = [detail for detail in (kind * (not kind.startswith(name.lower())), series.unit) if detail]
    return f"{name} ({', '.join(details)})" if details else name


def _column(label: str, series: Series, age: int | None, sums: set[Kind]) -> Column:
    values = {point.year: point.value for point in series.values if point.age == age}
    return Column(label, series, age, values, series.kind in sums)


def _table(title: str, columns: list[Column]) -> ValueTable:
    years = [year for column in columns for year in column.values]
    return ValueTable(title, range(min(years), max(years) + 1) if years else (), columns)
