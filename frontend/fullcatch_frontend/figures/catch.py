"""Reported against reconstructed catch."""

from collections.abc import Callable

from fullcatch_core.contracts._result import CatchYear, Result
from fullcatch_core.summaries._catch import assumes_under_reporting
from fullcatch_core.wording import spans
from fullcatch_frontend.figures.chart import Chart, axis_title
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ALARM, BOUNDS, OBSERVED, TRUTH, faded
from fullcatch_frontend.figures.series import interval_name

# The plot reaches this far above the estimate's interval, however wide the bounds are.
_HEADROOM = 1.6


def catch_figures(result: Result) -> list[Figure]:
    if not result.catch_record or "catch" not in result.series:
        return []
    figures = [_figure(result, "catch", lambda year: 1.0)]
    if "catch_multiplier" in result.series and any(year.censored for year in result.catch_record):
        figures.append(_figure(result, "catch_multiplier", lambda year: year.reported or 0.0))
    return figures


def _figure(result: Result, key: str, divisor: Callable[[CatchYear], float]) -> Figure:
    """The catch of each year over `divisor`."""
    estimates = {point.year: point for point in result.series[key]}
    record = [
        _scaled(year, divisor(year))
        for year in result.catch_record
        if year.year in estimates and divisor(year)
    ]
    years = [year.year for year in record]
    chart = Chart("Year", axis_title(result.quantities[key]))

    highest = max(
        *(point.upper for point in estimates.values()), *(y.true_catch or y.reported or 0 for y in record)
    )
    cut = _draw_bounds(chart, record, _HEADROOM * highest)
    given = all(point.lower == point.upper for point in estimates.values())
    name, band = ("Catch used", "") if given else ("Estimated catch", interval_name(result))
    chart.estimates(list(estimates.values()), name, band=band)
    if key == "catch":
        dots = {"mode": "lines+markers", "marker": {"size": 5}, "line": {"color": OBSERVED, "width": 1}}
        chart.add(years, (year.reported for year in record), "Reported", **dots)
    else:
        chart.level(1)
    if any(year.true_catch is not None for year in record):
        truth = (year.true_catch for year in record)
        chart.points(
            years, truth, "True catch (simulated)", TRUTH, symbol="x-thin", line={"color": TRUTH, "width": 2}
        )
    if flagged := [year.year for year in record if year.under_reported]:
        heights = (estimates[year].estimate for year in flagged)
        chart.points(flagged, heights, "Looks under-reported", ALARM, symbol="triangle-up", size=10)
    assumed = [
        year.year for year in result.catch_record if assumes_under_reporting(year) and year.year in years
    ]
    # The bounds of suspect years only limit a search.
    if assumed and key != "catch" and not result.weighing:
        heights = (estimates[year].estimate for year in assumed)
        chart.points(assumed, heights, "Assumed under-reported", ALARM, symbol="triangle-up-open", size=10)

    rows = [
        [
            y.year,
            y.reported,
            y.lower,
            y.upper,
            p.estimate,
            p.lower,
            p.upper,
            y.true_catch,
            int(y.under_reported),
        ]
        for y in record
        for p in [estimates[y.year]]
    ]
    header = [
        "year",
        "reported",
        "bound_lower",
        "bound_upper",
        "estimate",
        "lower",
        "upper",
        "true",
        "flagged",
    ]
    caption = "" if key == "catch" else "A multiplier of 1 means that the landings were the whole catch. "
    return Figure(
        key=key,
        section="catch",
        size="full" if key == "catch" or all(year.narrowed is None for year in record) else "half",
        title=f"Reported and {'assumed' if given else 'reconstructed'} catch"
        if key == "catch"
        else "Catch as a multiple of the landings",
        caption=caption + ("Where the bounds reach the top of the plot, they go higher." if cut else ""),
        plot=chart.plot(),
        csv=as_csv(header, rows),
    )


def _scaled(year: CatchYear, divisor: float) -> CatchYear:
    fields = ("reported", "lower", "upper", "true_catch")
    return year.model_copy(update={f: getattr(year, f) and getattr(year, f) / divisor for f in fields})


def _draw_bounds(chart: Chart, record: list[CatchYear], ceiling: float) -> bool:
    """A stepped band over each run of bounded years. Returns whether it was cut at `ceiling`."""
    bounded = {year.year: year for year in record if year.censored and (year.lower or year.upper)}
    tops = {year: ceiling if one.upper is None else min(one.upper, ceiling) for year, one in bounded.items()}
    for i, (first, last) in enumerate(spans(bounded)):
        doubled = [year for year in range(first, last + 1) for _ in (0, 1)]
        edges = [year + (0.5 if j % 2 else -0.5) for j, year in enumerate(doubled)]
        lower, upper = [bounded[year].lower for year in doubled], [tops[year] for year in doubled]
        outline = {"color": faded(BOUNDS, 0.7), "width": 1}
        chart.band(
            edges, lower, upper, "Bounds", BOUNDS, showlegend=i == 0, legendgroup="bounds", line=outline
        )
    if cut := ceiling in tops.values():
        chart.layout["yaxis"]["range"] = [0, ceiling * 0.995]
    return cut
