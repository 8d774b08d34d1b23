"""Figures of a result's tables by age: numbers, F and catchability."""

from fullcatch_core.contracts._result import AgeEstimate, Result
from fullcatch_frontend.figures.chart import Chart, axis_title
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ESTIMATE
from fullcatch_frontend.figures.series import interval_name


def at_age_figures(result: Result) -> list[Figure]:
    catchabilities = [
        key for key, points in result.at_age.items() if key.startswith("q[") and points[0].age is not None
    ]
    return [
        *(_table(result, key) for key in ("numbers", "fishing_mortality")),
        *(_catchability(result, key, number) for number, key in enumerate(catchabilities, 1)),
    ]


def at_age_csv(points: list[AgeEstimate]) -> str:
    return as_csv(
        ["year", "age", "estimate", "lower", "upper"],
        ([p.year, p.age, p.estimate, p.lower, p.upper] for p in points),
    )


def _table(result: Result, key: str) -> Figure:
    points, quantity = result.at_age[key], result.quantities[key]
    chart = Chart("Year", "Age (years)", legend=False)
    chart.bubbles(
        [(point.year or 0, point.age or 0, point.estimate) for point in points], (quantity.label, "")
    )
    largest = max(point.estimate for point in points)
    caption = f"Area is in proportion to the estimate; the largest is {largest:,.{2 * (largest < 100)}f} {quantity.unit}."
    return Figure(
        key=key,
        section="ages",
        title=quantity.label,
        caption=caption,
        plot=chart.plot(),
        csv=at_age_csv(points),
    )


def _catchability(result: Result, key: str, number: int) -> Figure:
    points, quantity = result.at_age[key], result.quantities[key]
    ages = [point.age or 0 for point in points]
    chart = Chart("Age (years)", axis_title(quantity.model_copy(update={"label": "Catchability"})))
    chart.band(ages, (p.lower for p in points), (p.upper for p in points), interval_name(result), ESTIMATE)
    chart.line(ages, (point.estimate for point in points), "Estimate", ESTIMATE, mode="lines+markers")
    chart.layout["xaxis"]["dtick"] = 1
    return Figure(
        key=f"q-{number}", section="ages", title=quantity.label, plot=chart.plot(), csv=at_age_csv(points)
    )
