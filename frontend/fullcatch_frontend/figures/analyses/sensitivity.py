"""Catch, status and advice against the upper bound, or against each scheme."""

from typing import Any

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.chart import Chart, axis_title, plain
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ALARM, ESTIMATE, OBSERVED
from fullcatch_frontend.figures.refits import refit_figure
from fullcatch_frontend.figures.series import RATIOS, interval_name


def figures(result: Result) -> list[Figure]:
    answer, year = result.analyses["sensitivity"], result.settings["years"][1]
    points = answer["points"]
    labels = [f"Upper bound {point['label']}" if answer["swept"] else point["label"] for point in points]
    catch = refit_figure(result, "sensitivity", "catch", list(zip(labels, points, strict=True)), year)
    catch.size = "full"
    keys = [key for key in points[0]["values"] if all(point["values"][key] for point in points)]
    advice = [_advice(result, answer)] if all(point["advice"] for point in points) else []
    return [catch, *(_against(result, answer, key) for key in keys), *advice]


def _chart(answer: dict[str, Any], y_title: str) -> Chart:
    points = answer["points"]
    chart = Chart("Upper bound (× landings)" if answer["swept"] else "Scheme", y_title)
    ticks = [plain(point["label"]) + ("" if point["converged"] else "*") for point in points]
    chart.layout["xaxis"].update(tickvals=list(range(len(points))), ticktext=ticks, showgrid=False)
    return chart


def _figure(answer: dict[str, Any], key: str, title: str, chart: Chart, numbers: str) -> Figure:
    caption = "" if all(point["converged"] for point in answer["points"]) else "* did not converge."
    return Figure(
        key=f"sensitivity-{key}",
        section="sensitivity",
        size="small",
        title=title,
        caption=caption,
        plot=chart.plot(),
        csv=numbers,
    )


def _against(result: Result, answer: dict[str, Any], key: str) -> Figure:
    """A series is shown at its end, which is what the headline and the sweep's conclusions are about."""
    points, quantity = answer["points"], result.quantities[key]
    values = [point["series"][key][-1] if key in result.series else point["values"][key] for point in points]
    places = range(len(points))
    chart = _chart(answer, quantity.unit)
    reach = {
        "array": [v["upper"] - v["estimate"] for v in values],
        "arrayminus": [v["estimate"] - v["lower"] for v in values],
    }
    marker = {"color": [ESTIMATE if point["converged"] else ALARM for point in points], "size": 8}
    bars = reach | {"color": ESTIMATE, "thickness": 1.5, "width": 0}
    chart.add(
        places,
        (v["estimate"] for v in values),
        interval_name(result),
        mode="markers",
        marker=marker,
        error_y=bars,
        showlegend=False,
    )
    if key in RATIOS:
        chart.level(1)
    rows = (
        [p["label"], p["converged"], v["estimate"], v["lower"], v["upper"]]
        for p, v in zip(points, values, strict=True)
    )
    title = quantity.label + (f", {values[0]['year']}" if key in result.series else "")
    return _figure(
        answer, key, title, chart, as_csv(["bound", "converged", "estimate", "lower", "upper"], rows)
    )


def _advice(result: Result, answer: dict[str, Any]) -> Figure:
    points = answer["points"]
    chart, first = _chart(answer, axis_title(result.quantities["catch"])), points[0]["advice"]
    for key, name, colour, dash in (
        ("removals", "Removals", ESTIMATE, "solid"),
        ("quota", "Landings quota", OBSERVED, "dash"),
    ):
        chart.line(
            range(len(points)),
            (point["advice"][key] for point in points),
            name,
            colour,
            dash,
            mode="lines+markers",
        )
    rows = (
        [point["label"], point["converged"], point["advice"]["removals"], point["advice"]["quota"]]
        for point in points
    )
    title = f"Advice for {first['year']}, {'ICES rule' if first['basis'] == 'ices' else 'F40%'}"
    return _figure(answer, "advice", title, chart, as_csv(["bound", "converged", "removals", "quota"], rows))
