"""The first screen's panels: the catch, the stock, fishing and recruitment, with their reference points."""

from fullcatch_core.contracts._result import Result
from fullcatch_core.wording import number, span
from fullcatch_frontend.figures.catch import catch_figures
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure
from fullcatch_frontend.figures.palette import ALARM, REFERENCE, faded
from fullcatch_frontend.figures.series import series_figure

# Each panel shows the first of its series that the result has.
_PANELS = (
    ("catch", "catch_multiplier"),
    ("ssb", "b_over_bmsy", "ssb_over_mean"),
    ("fbar", "f_over_fmsy"),
    ("recruitment", "biomass", "recruitment_over_mean"),
)
_POINTS = {
    "ssb": {"blim": "Blim", "bpa": "Bpa", "msy_btrigger": "MSY Btrigger"},
    "fbar": {"flim": "Flim", "fpa": "Fpa", "fmsy": "Fmsy"},
    "catch": {"msy": "MSY"},
    "biomass": {"bmsy": "Bmsy"},
}
_LIMITS = ("blim", "flim")
_RATIO_LINES = {"b_over_bmsy": "Bmsy", "f_over_fmsy": "Fmsy"}
_CHANCES = "p_under_reported"


def reference_values(result: Result) -> dict[str, float]:
    """The points that the run estimated, or that its analysis did."""
    own = {key: result.parameters[key].estimate for key in ("msy", "bmsy") if key in result.parameters}
    found = result.analyses.get("reference-points", {}).get("points", {})
    return own | {key: one["estimate"] for key, one in found.items() if one and one.get("estimate")}


def panels(result: Result, figures: list[Figure]) -> list[Figure]:
    """`figures` are the dashboard's. The yearly chances of under-reporting, if they are among them, follow the catch."""
    keys = [key for options in _PANELS for key in [one for one in options if result.series.get(one)][:1]]
    points = reference_values(result)
    shown = [_panel(result, key, points) for key in keys]
    shown[1:1] = [_compact(one.model_copy(deep=True)) for one in figures if one.key == _CHANCES]
    return shown


def _panel(result: Result, key: str, points: dict[str, float]) -> Figure:
    with_bounds = catch_figures(result) if key == "catch" else []
    figure = with_bounds[0] if with_bounds else series_figure(result, key)
    quantity = result.quantities[key]
    figure.title, figure.caption = quantity.label, quantity.unit
    chart = Chart("Year", "")
    chart.traces, chart.layout = figure.plot["data"], figure.plot["layout"]
    years = [result.series[key][end].year for end in (0, -1)]
    # Lines that the full figure drew for these points give way to the panel's own.
    chart.traces[:] = [one for one in chart.traces if one.get("meta") != "reference point"]
    lines = {} if quantity.relative else _lines(key, points)
    for i, (value, (label, limit)) in enumerate(lines.items()):
        dash = "solid" if limit else ("dash", "dot", "dashdot")[i % 3]
        look = {"color": ALARM if limit else REFERENCE, "width": 1.5, "dash": dash}
        chart.add(years, [value] * 2, label, mode="lines", line=look, hoverinfo="skip")
    if key == "catch":
        _mark_flagged(chart, result)
    for trace in chart.traces:
        if trace["name"] == "This run" or trace["name"].endswith("% interval"):
            trace["showlegend"] = False
    chart.layout["yaxis"]["title"] = {"text": ""}
    return _compact(figure)


def _lines(key: str, points: dict[str, float]) -> dict[float, tuple[str, bool]]:
    """By height: the label, and whether it is a limit. Points of one height share a line."""
    if key in _RATIO_LINES:
        return {1.0: (_RATIO_LINES[key], False)}
    names: dict[float, list[str]] = {}
    for name in _POINTS.get(key, {}):
        if name in points:
            names.setdefault(points[name], []).append(name)
    return {
        value: (f"{' = '.join(_POINTS[key][name] for name in same)} {number(value)}", same[0] in _LIMITS)
        for value, same in names.items()
    }


def _mark_flagged(chart: Chart, result: Result) -> None:
    test = result.analyses.get("detection", {})
    if test.get("evidence"):
        first, last = test["period"]
        chart.shade(first, last, ALARM)
        chart.points(
            [None], [None], f"Flagged, {span(first, last)}", faded(ALARM, 0.25), symbol="square", size=12
        )


def _compact(figure: Figure) -> Figure:
    layout = figure.plot["layout"]
    layout["xaxis"]["title"] = {"text": ""}
    layout["legend"] |= {"font": {"size": 12}, "x": 1, "xanchor": "right", "itemwidth": 30}
    layout["margin"] = {"l": 44, "r": 8, "t": 24, "b": 24}
    return figure
