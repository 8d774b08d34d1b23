"""What the bounds editor needs to know of a stock."""

from math import isnan
from typing import Any

import numpy as np

from fullcatch_core.catch._reported import (
    in_reported_unit,
    reported_catch,
    reported_removals,
    sum_of_products,
)
from fullcatch_core.data._fleets import FATES, part_label
from fullcatch_core.data._removals import removals
from fullcatch_core.data.series import Series, StockData, yearly_series
from fullcatch_core.models.registry import MODELS
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.palette import OBSERVED


def _caught_at_age(data: StockData) -> Series | None:
    """What a model with ages takes as the reported catch: its weight, or else its numbers."""
    taken = removals(data)
    at_age = taken.numbers
    if at_age is None:
        return None
    if weighed := sum_of_products(at_age, taken.weights):
        return weighed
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
    """A row for each year, and the plot of the landings on which the page draws the bounds.

    `at_age` is what stands for the landings in the models that it names.
    """
    at_age = _caught_at_age(data)
    landings = reported_catch(data) or at_age
    if landings is None or not landings.years:
        return {"years": [], "unit": "", "chart": None, "subjects": []}
    # Absolute bounds can carry a fit over the years in which there is an index but no landings.
    known = [year for one in (landings, at_age or landings, *data.of_kind("index")) for year in one.years]
    years = range(min(known), max(known) + 1)
    stored = in_reported_unit(data)
    columns = {
        "landings": landings.by_year(years),
        "lower": stored.by_year("catch_lower", years),
        "upper": stored.by_year("catch_upper", years),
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
    return {
        "years": rows,
        "unit": unit,
        "chart": chart.plot(),
        "subjects": _subjects(data, years),
        "at_age": at_age
        and {
            "models": [name for name, model in MODELS.items() if model.has_absolute_ages],
            "unit": at_age.unit or "unit of the catch at age",
            "reported": [None if isnan(one) else float(one) for one in at_age.by_year(years)],
        },
    }
