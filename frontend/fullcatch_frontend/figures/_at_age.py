"""Figures of a result's tables by age: numbers, F and catchability."""

from statistics import fmean

from fullcatch_core.contracts._result import AgeEstimate, Result
from fullcatch_frontend.figures.chart import Chart, axis_title
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import DASHES, ESTIMATE, SEQUENCE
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


def _by_age(points: list[AgeEstimate]) -> dict[int, list[AgeEstimate]]:
    ages = sorted({point.age or 0 for point in points})
    return {age: [point for point in points if (point.age or 0) == age] for age in ages}


def _numbers(points: list[AgeEstimate]) -> tuple[Chart, str]:
    """On one scale the older ages would be invisible."""
    cells = []
    for age, own in _by_age(points).items():
        mean = fmean(point.estimate for point in own) or 1.0
        cells += [(point.year or 0, age, point.estimate / mean) for point in own]
    chart = Chart("Year", "Age (years)", legend=False)
    chart.bubbles(cells, ("Over the age's mean", ""))
    return chart, (
        "Area is the number over the mean of its age, so a strong year class is a rising diagonal. "
        "The CSV has the numbers themselves."
    )


def _fishing(points: list[AgeEstimate]) -> tuple[Chart, str]:
    chart = Chart("Year", "F (per year)")
    for i, (age, own) in enumerate(_by_age(points).items()):
        look = SEQUENCE[i % len(SEQUENCE)], DASHES[(i + i // len(SEQUENCE)) % len(DASHES)]
        chart.line((point.year for point in own), (point.estimate for point in own), f"Age {age}", *look)
    return chart, "Ages that share an F lie on one line."


def _table(result: Result, key: str) -> Figure:
    points = result.at_age[key]
    chart, caption = (_numbers if key == "numbers" else _fishing)(points)
    title, csv = result.quantities[key].label, at_age_csv(points)
    return Figure(key=key, section="ages", title=title, caption=caption, plot=chart.plot(), csv=csv)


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
