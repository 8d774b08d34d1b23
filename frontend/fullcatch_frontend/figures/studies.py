"""The figures of a study's report."""

from itertools import cycle
from textwrap import wrap
from typing import Any

from fullcatch_core.studies.measures import BOX
from fullcatch_core.studies.spec import Json, StudyPlot
from fullcatch_frontend.figures.chart import Chart, plain
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import AS_REPORTED, BOUNDS, DASHES, ESTIMATE, SEQUENCE, faded

_BOX_PARTS = ("lowerfence", "q1", "median", "q3", "upperfence")
_WIDE = 12
_LABEL_WIDTH = 11
# The treatments of catch keep the colours that they have on a run's dashboard.
_COLOURS = {
    "censored": ESTIMATE,
    "effort": BOUNDS,
    "reported": AS_REPORTED,
    "landings taken as true": AS_REPORTED,
}


def _label(text: str) -> str:
    return "<br>".join(plain(line) for line in wrap(text, _LABEL_WIDTH, break_long_words=False))


def _chart(plot: StudyPlot) -> Chart:
    chart = Chart(plot.x_title, plot.y_title, from_zero=plot.kind != "boxes")
    chart.layout.update(barmode="group", boxmode="group", hovermode="closest")
    x: list[Any] = [_label(one) if isinstance(one, str) else one for one in plot.x]
    chart.layout["xaxis"]["autotickangles"] = [0, 30]
    for (name, values), spare, dash in zip(plot.groups.items(), cycle(SEQUENCE), cycle(DASHES)):
        shared, colour = {"name": plain(name), "x": x}, _COLOURS.get(name.lower(), spare)
        if plot.kind == "lines":
            chart.line(x, values, name, colour, dash)
        elif plot.kind == "bars":
            errors = {"array": plot.errors.get(name, []), "thickness": 1, "visible": name in plot.errors}
            chart.traces.append(
                shared | {"type": "bar", "y": values, "marker": {"color": colour}, "error_y": errors}
            )
        else:
            parts = dict(zip(_BOX_PARTS, zip(*values, strict=True), strict=True))
            look = {"line": {"color": colour, "width": 1.5}, "fillcolor": faded(colour, 0.3)}
            chart.traces.append(shared | {"type": "box"} | parts | look)
    if plot.level is not None:
        chart.level(plot.level)
    return chart


def _csv(plot: StudyPlot) -> str:
    columns = [f"{share:.0%} quantile" for share in BOX] if plot.kind == "boxes" else [plot.y_title]
    rows = [
        [name, x, *(value if plot.kind == "boxes" else [value]), *plot.errors.get(name, [])[i : i + 1]]
        for name, values in plot.groups.items()
        for i, (x, value) in enumerate(zip(plot.x, values, strict=True))
    ]
    return as_csv(
        ["Series", plot.x_title or "Group", *columns, *["Standard error"] * bool(plot.errors)], rows
    )


def _crowded(plot: StudyPlot) -> bool:
    """Whether half a page is too little for its boxes, or for its labels."""
    labels = sum(min(len(one), _LABEL_WIDTH) for one in plot.x if isinstance(one, str))
    return labels > 5 * _LABEL_WIDTH or (plot.kind == "boxes" and len(plot.x) > _WIDE)


def study_figures(report: Json) -> list[Figure]:
    plots = [StudyPlot.model_validate(one) for one in report["plots"]]
    return [
        Figure(
            key=f"{report['study']}-{number}",
            section="study",
            title=plot.title,
            caption=plot.note + " Boxes hold half of the stocks, and whiskers 90%." * (plot.kind == "boxes"),
            size="full" if _crowded(plot) else "half",
            plot=_chart(plot).plot(),
            csv=_csv(plot),
        )
        for number, plot in enumerate(plots, 1)
    ]
