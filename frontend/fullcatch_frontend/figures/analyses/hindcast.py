"""The errors of one-year-ahead predictions, beside those of guessing no change."""

from math import log

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ESTIMATE, REFERENCE


def figures(result: Result) -> list[Figure]:
    answer, found = result.analyses["hindcast"], []
    for number, (name, score) in enumerate(answer["mase"].items(), 1):
        points = [point for point in answer["points"] if point["index"] == name]
        sound = [point for point in points if point["converged"]]
        chart = Chart("Year", "Log of predicted / observed", from_zero=False)
        for key, label, colour, symbol in (
            ("previous", "No change", REFERENCE, "circle-open"),
            ("predicted", "The model", ESTIMATE, "circle"),
        ):
            chart.points(
                (p["year"] for p in sound),
                (log(p[key] / p["observed"]) for p in sound),
                label,
                colour,
                symbol=symbol,
                size=9,
            )
        chart.level(0)
        chart.layout["xaxis"]["dtick"] = 1
        numbers = as_csv(list(points[0]), (list(point.values()) for point in points))
        title = f"{name}: MASE {score:.2f}"
        found.append(
            Figure(
                key=f"hindcast-{number}",
                section="hindcast",
                size="small",
                title=title,
                plot=chart.plot(),
                csv=numbers,
            )
        )
    return found
