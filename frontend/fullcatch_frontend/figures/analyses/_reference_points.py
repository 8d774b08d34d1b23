"""Stock and recruitment, and the long-run yield, SSB and risk against F."""

from fullcatch_core.advice._points_answer import Band, ReferencePoints, SimulatedRun
from fullcatch_core.advice._points_options import CURVE_LABELS
from fullcatch_core.contracts._points import BIOMASS_POINTS
from fullcatch_core.contracts._result import Result
from fullcatch_frontend._advice.lines import add_points
from fullcatch_frontend.figures.chart import Chart, axis_title
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import DASHES, ESTIMATE, OBSERVED, REFERENCE, faded

_SECTION = "reference-points"
_RUNS = {
    "fp05": ("Advice rule", "solid"),
    "flim": ("Constant F, no error", "longdash"),
}


def figures(result: Result) -> list[Figure]:
    answer = ReferencePoints.model_validate(result.analyses[_SECTION])
    points = {
        name: point.estimate for name, point in answer.points.items() if point.estimate and name != "fpa"
    }
    found = [_recruitment(result, answer, points), _yield(result, answer.runs["fmsy"], points)]
    found.append(_ssb(result, answer.runs["fmsy"], points))
    return found + ([_risk(answer, points)] if "blim" in points else [])


def _figure(key: str, title: str, caption: str, chart: Chart, csv: str) -> Figure:
    return Figure(key=key, section=_SECTION, title=title, caption=caption, plot=chart.plot(), csv=csv)


def _recruitment(result: Result, answer: ReferencePoints, points: dict[str, float]) -> Figure:
    own = answer.recruitment
    chart = Chart(axis_title(result.quantities["ssb"]), axis_title(result.quantities["recruitment"]))
    chart.band(own.ssb, own.simulated.lower, own.simulated.upper, "90% of simulated", ESTIMATE)
    rows: list[list[object]] = []
    for curve, dash in zip(own.curves, DASHES, strict=False):
        chart.line(
            own.ssb, curve.recruits, f"{CURVE_LABELS[curve.curve]} ({curve.weight:.0%})", ESTIMATE, dash
        )
        rows += [[curve.curve, None, ssb, born] for ssb, born in zip(own.ssb, curve.recruits, strict=True)]
    for used, name, marker in (
        (True, "Pairs", {"color": OBSERVED}),
        (False, "Left out", {"color": REFERENCE, "symbol": "circle-open"}),
    ):
        if pairs := [pair for pair in own.pairs if pair.used == used]:
            years, hover = [str(pair.year) for pair in pairs], "Spawned in %{text}<extra></extra>"
            x, y = [pair.ssb for pair in pairs], [pair.recruits for pair in pairs]
            chart.add(x, y, name, mode="markers", marker=marker, text=years, hovertemplate=hover)
            rows += [[name.lower(), pair.year, pair.ssb, pair.recruits] for pair in pairs]
    top = max(*own.simulated.upper, *(pair.recruits for pair in own.pairs))
    add_points(
        chart,
        {name: points[name] for name in ("blim", "bpa") if name in points},
        (0, top),
        True,
        upright=True,
    )
    caption = (
        "Each curve's weight is the share of bootstrap resamples that it fits best, however narrowly. "
        "Point at a pair for its year."
    )
    numbers = as_csv(["series", "year_of_spawning", "ssb", "recruits"], rows)
    return _figure("stock-recruitment", "Stock and recruitment", caption, chart, numbers)


def _against_f(y_title: str, f: list[float], band: Band) -> tuple[Chart, str]:
    chart = Chart("Fbar (per year)", y_title)
    chart.band(f, band.lower, band.upper, "90% of years", ESTIMATE)
    chart.line(f, band.median, "Median", ESTIMATE)
    return chart, as_csv(
        ["fbar", "median", "p05", "p95"], zip(f, band.median, band.lower, band.upper, strict=True)
    )


def _yield(result: Result, run: SimulatedRun, points: dict[str, float]) -> Figure:
    assert run.landings
    title = axis_title(result.quantities["catch"].model_copy(update={"label": "Landings"}))
    chart, numbers = _against_f(title, run.f, run.landings)
    shown = {name: value for name, value in points.items() if name in BIOMASS_POINTS or value <= run.f[-1]}
    add_points(chart, shown, (0, max(run.landings.upper)), False, upright=True)
    if "fmsy_lower" in points:
        box = {
            "x0": points["fmsy_lower"],
            "x1": points.get("fmsy_upper", run.f[-1]),
            "yref": "paper",
            "y0": 0,
            "y1": 1,
        }
        chart.layout["shapes"].append(
            box
            | {"type": "rect", "fillcolor": faded(REFERENCE, 0.13), "line": {"width": 0}, "layer": "below"}
        )
    caption = "At a constant F, with advice error." + " The grey strip is the range of Fmsy." * (
        "fmsy_lower" in points
    )
    return _figure("equilibrium-yield", "Long-run landings", caption, chart, numbers)


def _ssb(result: Result, run: SimulatedRun, points: dict[str, float]) -> Figure:
    chart, numbers = _against_f(axis_title(result.quantities["ssb"]), run.f, run.ssb)
    add_points(chart, points, (0, run.f[-1]), True)
    return _figure("equilibrium-ssb", "Long-run SSB", "At a constant F, with advice error.", chart, numbers)


def _risk(answer: ReferencePoints, points: dict[str, float]) -> Figure:
    chart, rows = Chart("Target Fbar (per year)", "Chance of SSB at or below Blim"), []
    for key, (name, dash) in _RUNS.items():
        run = answer.runs[key]
        chart.line(run.f, run.risk or [], name, ESTIMATE, dash)
        rows += [[name, f, risk] for f, risk in zip(run.f, run.risk or [], strict=True)]
    add_points(
        chart,
        {name: points[name] for name in ("fp05", "flim") if name in points},
        (0, 1),
        False,
        upright=True,
    )
    for level in (0.05, 0.5):
        chart.level(level)
    chart.layout["yaxis"].update(tickformat=".0%", hoverformat=".1%")
    caption = (
        "Fp05 is where the advice rule's risk reaches 5%, and Flim where the risk with no error reaches 50%."
    )
    return _figure("equilibrium-risk", "Long-run risk", caption, chart, as_csv(["run", "fbar", "risk"], rows))
