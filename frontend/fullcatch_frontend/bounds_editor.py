"""What the bounds editor needs to know of a stock."""

from math import isnan
from typing import Any

import numpy as np

from fullcatch_core.catch._reported import reported_catch, reported_removals
from fullcatch_core.data._fleets import FATES, part_label
from fullcatch_core.data.series import Series, StockData, yearly_series
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.palette import OBSERVED


def _numbers_caught(data: StockData) -> Series | None:
    at_age = data.find("catch_at_age")
    if at_age is None:
        return None
    totals = at_age.by_year_and_age(at_age.years, at_age.ages).sum(axis=1)
    return yearly_series("landings", "Numbers caught", at_age.years, totals, unit=at_age.unit or "numbers")


def _subjects(data: StockData, years: range) -> list[dict[str, Any]]:
    """The parts of the catch that can be bounded alone, each with what was reported of it by year."""
    found = reported_removals(data)
    parts = found.parts if found else []
    fleets = dict.fromkeys(part.fleet for part in parts)
    subjects, seen = [], {tuple(range(len(parts))), ()}
    for fleet in dict.fromkeys([None, *fleets]):
        for fate in (None, *FATES):
            chosen = tuple(
                i for i, part in enumerate(parts) if fleet in (None, part.fleet) and fate in (None, part.fate)
            )
            totals = [total.by_year(years) for i in chosen if (total := parts[i].total)]
            amounts = np.sum(totals, axis=0) if totals else np.full(len(years), np.nan)
            label = part_label(fleet, fate) if fate else f"fleet {fleet}"
            # Another name for the same parts is not offered, but saved bounds may use it.
            subjects.append(
                {"fleet": fleet, "part": fate, "label": label, "offered": chosen not in seen}
                | {"reported": [None if isnan(one) else float(one) for one in amounts]}
            )
            seen.add(chosen)
    return subjects[1:]


def editor_data(data: StockData) -> dict[str, Any]:
    """A row for each year, and the plot of the landings on which the page draws the bounds."""
    landings = reported_catch(data) or _numbers_caught(data)
    if landings is None or not landings.years:
        return {"years": [], "unit": "", "chart": None, "subjects": []}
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
    return {"years": rows, "unit": unit, "chart": chart.plot(), "subjects": _subjects(data, years)}
