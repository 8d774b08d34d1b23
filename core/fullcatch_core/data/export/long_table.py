"""A stock's data as one long table, a row for each value."""

from fullcatch_core.data.export.sheets import Row
from fullcatch_core.data.series import StockData

HEADER = ("kind", "name", "year", "age", "value", "unit", "timing", "plus_group", "measure", "age_range")


def long_table(data: StockData) -> list[Row]:
    has_forms = any(series.error_form for series in data.series)
    rows: list[Row] = [(*HEADER, *["error_form"] * has_forms)]
    for series in data.series:
        plus_group = None if series.plus_group is None else "yes" if series.plus_group else "no"
        # A spreadsheet would turn "3-8" into a date.
        age_range = "{} to {}".format(*series.age_range) if series.age_range else None
        details = (
            series.unit,
            series.timing,
            plus_group,
            series.measure,
            age_range,
            *[series.error_form] * has_forms,
        )
        rows += [(series.kind, series.name, p.year, p.age, p.value, *details) for p in series.values]
    return rows
