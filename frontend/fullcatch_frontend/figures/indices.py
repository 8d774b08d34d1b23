"""How well the model fits each index."""

from collections import defaultdict

from fullcatch_core.contracts._result import IndexFit, Result
from fullcatch_frontend.figures.chart import Chart, axis
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ALARM, ESTIMATE, REFERENCE
from fullcatch_frontend.figures.series import interval_name

LIKELY_OUTLIER = 0.5


def index_figures(result: Result) -> list[Figure]:
    figures = []
    for number, index in enumerate(result.indices, 1):
        key = f"index-{number}"
        if index.points[0].age is None:
            figures.append(_yearly(key, index, interval_name(result)))
        else:
            figures += [_totals(key, index), _residuals_by_age(f"{key}-residuals", index)]
    if len(figures) == 1:
        figures[0].size = "full"
    return figures


def _unit(index: IndexFit) -> str:
    return index.unit or "its own units"


def _numbers(index: IndexFit) -> str:
    rows = [point.model_dump(exclude_none=True) for point in index.points]
    return as_csv(list(rows[0]), (list(row.values()) for row in rows))


def _yearly(key: str, index: IndexFit, interval: str) -> Figure:
    points = index.points
    years = [point.year for point in points]
    chart = Chart("Year", f"Index ({_unit(index)})")
    chart.band(years, (p.lower for p in points), (p.upper for p in points), interval, ESTIMATE)
    chart.line(years, (point.predicted for point in points), "Fitted", ESTIMATE)
    chart.points(years, (point.observed for point in points), "Observed")
    if outliers := [point for point in points if (point.outlier_probability or 0) > LIKELY_OUTLIER]:
        ring = {"symbol": "circle-open", "size": 14, "line": {"width": 2}}
        chart.points(
            (p.year for p in outliers), (p.observed for p in outliers), "Likely outlier", ALARM, **ring
        )

    bars = {"type": "bar", "yaxis": "y2", "marker": {"color": REFERENCE}, "showlegend": False, "width": 0.6}
    chart.add(years, (point.residual for point in points), "Residual", **bars)
    chart.layout["yaxis"]["domain"] = [0.32, 1]
    chart.layout["yaxis2"] = axis("Resid. (sd)", domain=[0, 0.25], hoverformat=".2f")
    chart.layout["xaxis"]["anchor"] = "y2"
    chart.level(0, "y2")
    caption = (
        "The band is where a new observation should fall. Runs of residuals on one side suggest a poor fit."
    )
    return Figure(
        key=key, section="fit", title=index.name, caption=caption, plot=chart.plot(), csv=_numbers(index)
    )


def _totals(key: str, index: IndexFit) -> Figure:
    observed: dict[int, float] = defaultdict(float)
    predicted: dict[int, float] = defaultdict(float)
    for point in index.points:
        observed[point.year] += point.observed
        predicted[point.year] += point.predicted
    chart = Chart("Year", f"Sum over ages ({_unit(index)})")
    chart.line(predicted, predicted.values(), "Fitted", ESTIMATE)
    chart.points(observed, observed.values(), "Observed")
    return Figure(
        key=key,
        section="fit",
        title=f"{index.name}: observed and fitted totals",
        caption="Each year sums the ages that were observed in it.",
        plot=chart.plot(),
        csv=as_csv(["year", "observed", "predicted"], ([y, observed[y], predicted[y]] for y in observed)),
    )


def _residuals_by_age(key: str, index: IndexFit) -> Figure:
    chart = Chart("Year", "Age (years)")
    chart.bubbles(
        [(p.year, p.age or 0, p.residual) for p in index.points], ("Above the fit", "Below the fit")
    )
    largest = max(abs(point.residual) for point in index.points)
    return Figure(
        key=key,
        section="fit",
        title=f"{index.name}: residuals",
        caption=f"The largest circle is {largest:.1f} standard deviations. A column of one colour is a year effect.",
        plot=chart.plot(),
        csv=_numbers(index),
    )
