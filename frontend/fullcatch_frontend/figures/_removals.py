"""A stock's removals, stacked by fleet and by landings or discards."""

from fullcatch_core.data._removals import Removals
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import SEQUENCE


def removals_figures(removals: Removals) -> list[Figure]:
    """One figure, or none where the removals have only one part."""
    parts = [(part, part.total) for part in removals.parts if part.total]
    if removals.total is None or len(parts) < 2:
        return []
    years = range(removals.total.years[0], removals.total.years[-1] + 1)
    chart = Chart("Year", f"Removals ({removals.total.unit or 'unit not given'})")
    chart.layout["barmode"] = "stack"
    fleets = list(dict.fromkeys(part.fleet for part, _ in parts))
    for part, total in parts:
        colour = SEQUENCE[fleets.index(part.fleet) % len(SEQUENCE)]
        marker = {"color": colour, "pattern": {"shape": "/" * (part.fate == "discards")}}
        chart.add(years, total.by_year(years), part.label, type="bar", marker=marker)
    rows = zip(years, *(total.by_year(years) for _, total in parts), strict=True)
    return [
        Figure(
            key="data-removals",
            section="data",
            title="Removals",
            caption="The sum that the models take. Discards are hatched.",
            plot=chart.plot(),
            csv=as_csv(["year", *(part.label for part, _ in parts)], rows),
        )
    ]
