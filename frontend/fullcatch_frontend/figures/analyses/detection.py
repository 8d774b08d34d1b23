"""The test for under-reporting: Z_y in its envelope, the map of the scan, and the fall in tau."""

from typing import Any

from fullcatch_core.contracts._result import Result
from fullcatch_core.wording import span
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ALARM, ESTIMATE, OBSERVED, REFERENCE

# An envelope narrower than this means that Z_y only repeats the middle of the bounds.
_NO_WIDTH = 1.0


def figures(result: Result) -> list[Figure]:
    answer = result.analyses["detection"]
    return [_z(answer), _map(answer), _tau(answer)] if "z" in answer else [_map(answer)]


def _z(answer: dict[str, Any]) -> Figure:
    years, values, lower, upper = zip(*(point.values() for point in answer["z"]), strict=True)
    informed = [point for point in answer["z"] if point["null_upper"] - point["null_lower"] > _NO_WIDTH]
    chart = Chart("Year", "Excess catch, Z_y (standard errors)", from_zero=False)
    chart.band(years, lower, upper, "Where 95% of honest simulations fall", REFERENCE)
    chart.line(years, values, "Z_y", ESTIMATE, mode="lines+markers")
    if above := [point for point in informed if point["value"] > point["null_upper"]]:
        chart.points(
            (p["year"] for p in above),
            (p["value"] for p in above),
            "Above that band",
            ALARM,
            symbol="triangle-up",
            size=11,
        )
    chart.level(1.645)
    if answer["evidence"]:
        chart.shade(answer["period"][0], answer["period"][1], ALARM)
    return Figure(
        key="z",
        section="detection",
        size="full",
        title="Each year's excess catch (Z_y), against what honest data give",
        caption="Z_y is a year's estimated catch over its landings, in measurement errors on the log scale. "
        f"It comes from a fit with every year between 1 and {answer['options']['upper']:g} times its landings. "
        "Honest years mostly lie above the 1.645 of Bousquet et al. (dotted), so read Z_y against the grey band, "
        "which one honest year in 40 still exceeds."
        + " Where it has no width, no survey informs the year." * (len(informed) < len(years))
        + (" The flagged period is tinted." if answer["evidence"] else ""),
        plot=chart.plot(),
        csv=as_csv(["year", "z", "null_lower", "null_upper"], zip(years, values, lower, upper, strict=True)),
    )


def _map(answer: dict[str, Any]) -> Figure:
    scores = {(one["from"], one["to"] - one["from"] + 1): one["score"] for one in answer["scan"]}
    starts = list(range(min(start for start, _ in scores), max(start for start, _ in scores) + 1))
    lengths = sorted({length for _, length in scores})
    threshold, (first, last) = answer["threshold"], answer["period"]
    top = max(answer["score"], 1.2 * threshold, 1)
    # The colour turns at the threshold, so that what is significant can be told at a glance.
    turn = min(max(threshold / top, 0.01), 0.99)
    colours = [[0, "#f5f7f9"], [turn, "#9aa5b1"], [turn, "#f0b48a"], [1, ALARM]]
    chart = Chart("First year of the period", "Length of the period (years)", from_zero=False)
    chart.add(
        starts,
        lengths,
        "Score",
        type="heatmap",
        z=[[scores.get((start, length)) for start in starts] for length in lengths],
        zmin=0,
        zmax=top,
        colorscale=colours,
        colorbar={"title": {"text": "Score"}, "thickness": 12},
        hoverongaps=False,
        hovertemplate="%{y} years from %{x}: %{z:.2f}<extra></extra>",
    )
    ring = {"symbol": "circle-open", "size": 13, "line": {"width": 2}}
    chart.points([first], [last - first + 1], f"Highest: {span(first, last)}", OBSERVED, **ring)
    chart.layout["xaxis"].update(tickformat="d", showgrid=False)
    chart.layout["yaxis"].update(showgrid=False)
    return Figure(
        key="scan",
        section="detection",
        title="The scan over periods",
        caption="A period's score grows with the fish that are missing in it. "
        f"Orange periods score above {threshold:.1f}, which the best period of honest data exceeds one time in 20.",
        plot=chart.plot(),
        csv=as_csv(["from", "to", "score"], (list(one.values()) for one in answer["scan"])),
    )


def _tau(answer: dict[str, Any]) -> Figure:
    tau, period = answer["tau"], span(*answer["period"])
    fits = {
        "Landings exact": tau["reported"],
        "Landings noisy": tau["noisy"],
        f"More catch in {period}": tau["period_catch"],
        f"More M in {period}": tau["period_mortality"],
        "Every year censored": tau["censored"],
    }
    chart = Chart("Survey error sd, tau (log scale)", "", from_zero=False)
    rows = list(range(len(fits)))
    honest = {"mode": "lines", "line": {"color": "#c5cdd6", "width": 14}}
    chart.add(
        [tau["honest_lower"], tau["honest_upper"]], rows[-1:] * 2, "The fall that honest data give", **honest
    )
    chart.points(fits.values(), rows, "Tau", ESTIMATE, size=11)
    chart.layout["yaxis"].update(tickvals=rows, ticktext=list(fits), range=[len(fits) - 0.5, -0.5])
    return Figure(
        key="tau",
        section="detection",
        title="The surveys' misfit (tau) under each explanation",
        caption="Tau is the sd of the surveys about the fit. Freeing every year's catch lowers it even for honest data, "
        "so only a fall beyond the grey bar counts.",
        plot=chart.plot(),
        csv=as_csv(
            ["fit", "tau"], [*fits.items(), *((key, tau[key]) for key in ("honest_lower", "honest_upper"))]
        ),
    )
