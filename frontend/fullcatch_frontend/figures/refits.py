"""A run's series with those of its refits drawn over it."""

from collections.abc import Sequence
from typing import Any

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.chart import Chart, axis_title
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import DASHES, SEQUENCE


def refit_figure(
    result: Result, section: str, key: str, refits: Sequence[tuple[str, dict[str, Any]]], until: int
) -> Figure:
    """Each refit is a label and an outline. It is drawn up to its own last year, or else `until`."""
    chart = Chart("Year", axis_title(result.quantities[key]))
    whole = [point for point in result.series[key] if point.year <= until]
    chart.estimates(whole, "This run")
    rows = [["this run", True, point.year, point.estimate] for point in whole]
    for i, (label, refit) in enumerate(refits):
        points = [
            point for point in refit["series"].get(key, []) if point["year"] <= refit.get("last_year", until)
        ]
        colour, dash = SEQUENCE[1 + i % (len(SEQUENCE) - 1)], DASHES[i // (len(SEQUENCE) - 1) % len(DASHES)]
        name = label if refit["converged"] else f"{label} (not converged)"
        style = {
            "line": {"color": colour, "width": 1.5, "dash": dash if refit["converged"] else "dot"},
            "mode": "lines+markers",
        }
        ends = {"size": [0] * (len(points) - 1) + [7], "opacity": 1}
        chart.add(
            (point["year"] for point in points),
            (point["estimate"] for point in points),
            name,
            marker=ends,
            **style,
        )
        rows += [[label, refit["converged"], point["year"], point["estimate"]] for point in points]
    numbers = as_csv(["fit", "converged", "year", "estimate"], rows)
    return Figure(
        key=f"{section}-{key}",
        section=section,
        title=result.quantities[key].label,
        plot=chart.plot(),
        csv=numbers,
    )
