"""The first screen's panels: the catch, the stock, fishing and recruitment, with their reference points."""

from fullcatch_core.contracts._result import Result
from fullcatch_core.wording import listed, number, span
from fullcatch_frontend._advice.agreed import agreed_view
from fullcatch_frontend._advice.lines import POINT_LINES
from fullcatch_frontend._advice.tables import own_points
from fullcatch_frontend.figures.catch import catch_figures
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure
from fullcatch_frontend.figures.palette import ALARM, faded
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
_RATIO_LINES = {"b_over_bmsy": "Bmsy", "f_over_fmsy": "Fmsy", "catch_multiplier": "As reported"}
_CHANCES = "p_under_reported"


def reference_values(result: Result) -> dict[str, float]:
    """The stock's agreed points where they suit the run; else those that the run, or its analysis, estimated."""
    if (agreed := agreed_view(result)) and agreed.points:
        return agreed.points.values()
    own = {key: result.parameters[key].estimate for key in ("msy", "bmsy") if key in result.parameters}
    found = result.analyses.get("reference-points", {}).get("points", {})
    return own | {key: one["estimate"] for key, one in found.items() if one and one.get("estimate")}


def has_points(result: Result, key: str) -> bool:
    return bool(_lines(key, reference_values(result)))


def panels(result: Result, figures: list[Figure]) -> list[Figure]:
    """`figures` are the dashboard's. The yearly chances of under-reporting, if they are among them, follow the catch."""
    keys = [key for options in _PANELS for key in [one for one in options if result.series.get(one)][:1]]
    points = reference_values(result)
    shown = [_panel(result, key, points) for key in keys]
    shown[1:1] = [_compact(one.model_copy(deep=True)) for one in figures if one.key == _CHANCES]
    if len(shown) > len(_PANELS):
        for figure in shown[2:]:
            _for_a_narrow_panel(figure, names_baseline=figure is shown[-1])
    years = [point.year for key in keys for point in result.series[key]]
    highest = max(point.upper for key in keys for point in result.series[key])
    for figure in shown:
        # One margin for all, so that the years line up.
        figure.plot["layout"]["margin"]["l"] = max(48, 10 + 8 * len(number(highest)))
        figure.plot["layout"]["xaxis"]["range"] = [min(years) - 0.8, max(years) + 0.8]
    return shown


def _panel(result: Result, key: str, points: dict[str, float]) -> Figure:
    with_bounds = catch_figures(result) if key == "catch" else []
    figure = (
        with_bounds[0]
        if with_bounds
        else series_figure(result.model_copy(update={"agreed_points": None}), key)
    )
    quantity = result.quantities[key]
    figure.title, figure.caption = quantity.label, quantity.unit
    chart = Chart("Year", "")
    chart.traces, chart.layout = figure.plot["data"], figure.plot["layout"]
    years = [result.series[key][end].year for end in (0, -1)]
    lines = {} if quantity.relative else _lines(key, points)
    if lines and key in ("ssb", "fbar"):
        figure.title += f", with {_kind_of_points(result, key)}"
    chart.layout["shapes"] = []
    for value, (label, name) in lines.items():
        colour, dash = POINT_LINES.get(name, POINT_LINES["fmsy"])
        look = {"color": colour, "width": 1.5, "dash": dash}
        chart.add(years, [value] * 2, label, mode="lines", line=look, hoverinfo="skip")
    if key == "catch":
        _mark_flagged(chart, result)
        if result.weighing:
            # These bounds only limit a search, and would squeeze the catch to the foot of the panel.
            chart.traces[:] = [trace for trace in chart.traces if trace.get("legendgroup") != "bounds"]
            chart.layout["yaxis"].pop("range", None)
    for trace in chart.traces:
        if trace["name"] == "This run" or trace["name"].endswith("% interval"):
            trace["showlegend"] = False
    return _compact(figure)


def _kind_of_points(result: Result, key: str) -> str:
    if (agreed := agreed_view(result)) and agreed.points:
        return "agreed points"
    own = own_points(result)
    given = [label for name, label in _POINTS[key].items() if own and name in own.given()]
    if len(given) == len(_POINTS[key]):
        return "given points"
    return f"{listed(given)} as given" if given else "estimated points"


def _lines(key: str, points: dict[str, float]) -> dict[float, tuple[str, str]]:
    """By height: the label, and the point whose look it has. Points of one height share a line."""
    if key in _RATIO_LINES:
        return {1.0: (_RATIO_LINES[key], "fmsy")}
    names: dict[float, list[str]] = {}
    for name in _POINTS.get(key, {}):
        if name in points:
            names.setdefault(points[name], []).append(name)
    return {
        value: (f"{' = '.join(_POINTS[key][name] for name in same)} {number(value)}", same[0])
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


def _for_a_narrow_panel(figure: Figure, names_baseline: bool) -> None:
    """Its legend must fit in a line or two."""
    figure.plot["layout"]["legend"] |= {"font": {"size": 11}}
    for trace in figure.plot["data"]:
        if trace["name"].startswith("Landings as true"):
            trace["showlegend"] = names_baseline


def _compact(figure: Figure) -> Figure:
    layout = figure.plot["layout"]
    # The heading names the quantity and its unit.
    for name in ("xaxis", "yaxis"):
        layout[name].pop("title", None)
    layout["legend"] |= {"font": {"size": 12}, "x": 1, "xanchor": "right", "y": 0.97}
    layout["margin"] = {"l": 48, "r": 8, "t": 20, "b": 20}
    return figure
