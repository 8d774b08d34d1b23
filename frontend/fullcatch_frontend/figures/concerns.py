"""The plot that goes with a warning on a stock's data."""

from fullcatch_core.data.review import Concern
from fullcatch_core.wording import spans
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ALARM, DASHES, SEQUENCE


def concern_figure(key: str, concern: Concern) -> Figure:
    chart = Chart("Year", concern.y_label, from_zero=not concern.log_scale)
    for i, line in enumerate(concern.lines):
        look = SEQUENCE[i % len(SEQUENCE)], DASHES[i % len(DASHES)]
        chart.line(
            (p.year for p in line.values),
            (p.value for p in line.values),
            line.name,
            *look,
            mode="lines+markers",
            marker={"size": 4},
        )
    for first, last in spans(concern.flagged_years):
        chart.shade(first, last, ALARM)
    if concern.log_scale:
        chart.layout["yaxis"]["type"] = "log"
    rows = ([line.name, point.year, point.value] for line in concern.lines for point in line.values)
    caption = "The years in doubt are tinted." if concern.flagged_years else ""
    return Figure(
        key=key,
        section="concerns",
        title=concern.title,
        caption=caption,
        plot=chart.plot(),
        csv=as_csv(["line", "year", "value"], rows),
    )
