"""The stock through time, beside the same fit with the landings taken as true."""

from fullcatch_core.contracts._result import Result
from fullcatch_frontend._advice.agreed import agreed_view
from fullcatch_frontend._advice.lines import add_points
from fullcatch_frontend.figures.chart import Chart, axis_title
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import AS_REPORTED

STATUS_SERIES = ("b_over_bmsy", "f_over_fmsy", "ssb", "fbar", "recruitment", "biomass")
RATIOS = ("b_over_bmsy", "f_over_fmsy", "catch_multiplier")


def interval_name(result: Result) -> str:
    return f"{result.settings['interval']:.0%} interval"


def series_figure(result: Result, key: str, section: str = "status", caption: str = "") -> Figure:
    chart = Chart("Year", axis_title(result.quantities[key]))
    fits = {"this run": result.series[key]}
    if result.baseline and key in result.baseline.series:
        fits["landings as true"] = other = result.baseline.series[key]
        name = "Landings as true" + ("" if result.baseline.converged else " (not converged)")
        chart.line((p.year for p in other), (p.estimate for p in other), name, AS_REPORTED, "dash")
    chart.estimates(result.series[key], "This run", band=interval_name(result))
    if key in RATIOS:
        chart.level(1)
    if key in ("ssb", "fbar") and (agreed := agreed_view(result)) and agreed.points:
        years = result.series[key][0].year, result.series[key][-1].year
        add_points(chart, agreed.points.values(), years, biomass=key == "ssb")
    rows = [[fit, p.year, p.estimate, p.lower, p.upper] for fit, points in fits.items() for p in points]
    return Figure(
        key=key,
        section=section,
        title=result.quantities[key].label,
        caption=caption,
        plot=chart.plot(),
        csv=as_csv(["fit", "year", "estimate", "lower", "upper"], rows),
    )


def status_figures(result: Result) -> list[Figure]:
    return [series_figure(result, key) for key in STATUS_SERIES if key in result.series]
