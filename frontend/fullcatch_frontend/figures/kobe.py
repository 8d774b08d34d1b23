"""The Kobe plot: fishing against biomass, each relative to its MSY level."""

import numpy as np

from fullcatch_core.contracts._result import Result
from fullcatch_core.wording import chance
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import AS_REPORTED, ESTIMATE, OBSERVED, REFERENCE, faded

# The colours by which the tuna commissions name the quadrants. Each is also labelled in words.
_GREEN, _YELLOW, _ORANGE, _RED = "#1a9850", "#ffe135", "#f98e1d", "#d7191c"
# Each quadrant's words, its side of Bmsy and of Fmsy, and its tint.
_QUADRANTS = {
    "healthy": ("Within both limits", 1, 0, faded(_GREEN, 0.25)),
    "overfishing": ("Overfishing", 1, 1, faded(_ORANGE, 0.3)),
    "recovering": ("Overfished", 0, 0, faded(_YELLOW, 0.4)),
    "overfished_and_overfishing": ("Overfished and overfishing", 0, 1, faded(_RED, 0.28)),
}


def kobe_figures(result: Result) -> list[Figure]:
    status = result.status
    if status is None:
        return []
    years = [point.year for point in result.series["f_over_fmsy"]]
    b, f = ([p.estimate for p in result.series[key][: len(years)]] for key in ("b_over_bmsy", "f_over_fmsy"))
    right = 1.1 * max(2, *b, float(np.quantile(status.b_over_bmsy, 0.98)))
    top = 1.15 * max(2, *f, float(np.quantile(status.f_over_fmsy, 0.98)))

    chart = Chart("B/Bmsy (ratio)", "F/Fmsy (ratio)")
    chart.points(
        status.b_over_bmsy, status.f_over_fmsy, f"Draws, {status.year}", faded(ESTIMATE, 0.25), size=4
    )
    chart.traces[-1]["hoverinfo"] = "skip"
    hover = "%{customdata}: B/Bmsy %{x:.3r}, F/Fmsy %{y:.3r}<extra></extra>"
    path = {"mode": "lines+markers", "line": {"color": OBSERVED, "width": 1}, "marker": {"size": 4}}
    chart.add(b, f, "Median path", customdata=years, hovertemplate=hover, **path)
    ends = {"mode": "markers+text", "textposition": "top center", "showlegend": False, "hoverinfo": "skip"}
    marker = {"color": [REFERENCE, ESTIMATE], "size": 11, "line": {"color": "white", "width": 1.5}}
    chart.add([b[0], b[-1]], [f[0], f[-1]], "", text=[str(years[0]), str(years[-1])], marker=marker, **ends)
    if result.baseline and result.baseline.converged:
        other = [
            result.baseline.series[key][len(years) - 1].estimate for key in ("b_over_bmsy", "f_over_fmsy")
        ]
        chart.points(other[:1], other[1:], "Landings as true", AS_REPORTED, symbol="diamond", size=11)

    chart.layout["xaxis"].update(range=[0, right], showgrid=False)
    chart.layout["yaxis"].update(range=[0, top], showgrid=False)
    chart.layout["annotations"] = []
    for key, (words, east, north, tint) in _QUADRANTS.items():
        box = {"type": "rect", "x0": 1, "x1": right * east, "y0": 1, "y1": top * north, "layer": "below"}
        chart.layout["shapes"].append(box | {"fillcolor": tint, "line": {"color": REFERENCE, "width": 0.5}})
        # A stock starts in the bottom right corner if it starts unfished, so no label goes along the bottom.
        anchors = {"xanchor": "right" if east else "left", "yanchor": "top"}
        label = {
            "text": f"{words}: {chance(status.quadrants[key])}",
            "showarrow": False,
            "font": {"size": 12},
        }
        chart.layout["annotations"].append({"x": right * east, "y": top if north else 1, **anchors, **label})
    return [
        Figure(
            key="kobe",
            section="status",
            title="Kobe plot",
            caption=f"Each quadrant shows its chance in {status.year}, with biomass at the start of that year.",
            plot=chart.plot(),
            csv=as_csv(["year", "b_over_bmsy", "f_over_fmsy"], zip(years, b, f, strict=True)),
        )
    ]
