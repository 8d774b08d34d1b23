"""What the bounds editor needs to know of a stock."""

from math import isnan
from typing import Any

from fullcatch_core.catch._reported import reported_catch
from fullcatch_core.data.series import Series, StockData, yearly_series
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.palette import OBSERVED


def _numbers_caught(data: StockData) -> Series | None:
    at_age = data.find("catch_at_age")
    if at_age is None:
        return None
    totals = at_age.by_year_and_age(at_age.years, at_age.ages).sum(axis=1)
    return yearly_series("landings", "Numbers caught", at_age.years, totals, unit=at_age.unit or "numbers")


def editor_data(data: StockData) -> dict[str, Any]:
    """A row for each year, and the plot of the landings on which the page draws the bounds."""
    landings = reported_catch(data) or _numbers_caught(data)
    if landings is None or not landings.years:
        return {"years": [], "unit": "", "chart": None}
    # Absolute bounds can carry a fit over the years in which there is an index but no landings.
    known = [year for series in (landings, *data.of_kind("index")) for year in series.years]
    years = range(min(known), max(known) + 1)
    columns = {
        "landings": landings.by_year(years),
        "lower": data.by_year("catch_lower", years),
        "upper": data.by_year("catch_upper", years),
    }
    unit = landings.unit or "unit of the landings"
    chart = Chart("Year", f"Catch ({unit})")
    style = {"mode": "lines+markers", "line": {"color": OBSERVED, "width": 1.5}, "marker": {"size": 5}}
    chart.add(years, columns["landings"], "Reported", **style)
    rows = [
        {"year": year}
        | {name: None if isnan(values[i]) else float(values[i]) for name, values in columns.items()}
        for i, year in enumerate(years)
    ]
    return {"years": rows, "unit": unit, "chart": chart.plot()}
