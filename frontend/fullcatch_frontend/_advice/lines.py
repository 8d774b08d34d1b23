"""Reference points as lines, which look the same in every figure."""

from fullcatch_core.contracts._points import BIOMASS_POINTS, POINT_LABELS
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.palette import ALARM, OBSERVED, TRUTH

# Colour and dash of the MSY, precautionary and limit points.
POINT_LINES = {
    **dict.fromkeys(("fmsy", "msy_btrigger"), (TRUTH, "solid")),
    **dict.fromkeys(("fpa", "fp05", "bpa"), (OBSERVED, "dot")),
    **dict.fromkeys(("flim", "blim"), (ALARM, "dash")),
}


def add_points(
    chart: Chart, points: dict[str, float], ends: tuple[float, float], biomass: bool, upright: bool = False
) -> None:
    """The biomasses among `points`, or else the Fs, each as a line between `ends` on the other axis."""
    for name, value in points.items():
        if name in POINT_LINES and (name in BIOMASS_POINTS) == biomass:
            colour, dash = POINT_LINES[name]
            x, y = ((value, value), ends) if upright else (ends, (value, value))
            style = {"color": colour, "dash": dash, "width": 1.5}
            chart.add(x, y, POINT_LABELS[name], mode="lines", line=style, hoverinfo="skip")
