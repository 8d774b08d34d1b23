"""The catch by fleet, landed and discarded."""

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.chart import Chart, axis_title
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import SEQUENCE


def catch_part_figures(result: Result) -> list[Figure]:
    if not result.catch_parts:
        return []
    chart, rows, moved = Chart("Year", axis_title(result.quantities["catch"])), [], False
    for i, part in enumerate(result.catch_parts):
        label, points, colour = (
            result.quantities[part.key].label,
            result.series[part.key],
            SEQUENCE[i % len(SEQUENCE)],
        )
        chart.estimates(points, label, colour, "dash" if part.part == "discards" else "solid")
        pairs = list(zip(points, part.reported, strict=True))
        if any(one is not None and abs(point.estimate - one) > 1e-6 * one for point, one in pairs):
            moved = True
            chart.points(
                (p.year for p in points),
                part.reported,
                f"{label}, as reported",
                colour,
                symbol="circle-open",
                size=5,
            )
            chart.traces[-1]["showlegend"] = False
        rows += [[part.fleet or "", part.part, p.year, one, p.estimate, p.lower, p.upper] for p, one in pairs]
    return [
        Figure(
            key="catch-parts",
            section="catch",
            size="full",
            title="Catch by fleet, landed and discarded"
            if result.catch_parts[0].fleet
            else "Landings and discards",
            caption="Lines are estimates, and open circles what was reported. Parts that are bounded together are scaled "
            "together." * moved,
            plot=chart.plot(),
            csv=as_csv(["fleet", "part", "year", "reported", "estimate", "lower", "upper"], rows),
        )
    ]
