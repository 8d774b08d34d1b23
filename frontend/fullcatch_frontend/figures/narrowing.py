"""How much the data narrowed each year's catch within its bounds."""

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ALARM, ESTIMATE, OBSERVED


def narrowing_figures(result: Result) -> list[Figure]:
    years = [year for year in result.catch_record if year.narrowed is not None]
    if not years:
        return []
    chart = Chart("Year", "Width of the bounds ruled out (%)")
    chart.add(
        (y.year for y in years),
        (100 * (y.narrowed or 0) for y in years),
        "Narrowed",
        type="bar",
        marker={"color": ESTIMATE},
    )
    for side, colour, symbol in (("upper", ALARM, "triangle-up"), ("lower", OBSERVED, "triangle-down")):
        if pressing := [year for year in years if year.presses == side]:
            heights = (100 * (year.narrowed or 0) + 4 for year in pressing)
            chart.points(
                (year.year for year in pressing),
                heights,
                f"Presses on the {side} bound",
                colour,
                symbol=symbol,
                size=10,
            )
    chart.layout["yaxis"]["range"] = [0, 108]
    chart.layout["xaxis"]["dtick"] = max(1, (years[-1].year - years[0].year) // 7)
    return [
        Figure(
            key="narrowing",
            section="catch",
            title="What the data add to the bounds",
            caption="Near 0, the estimate only repeats the bounds. Years with an open end are not shown.",
            plot=chart.plot(),
            csv=as_csv(
                ["year", "narrowed", "presses"], ([year.year, year.narrowed, year.presses] for year in years)
            ),
        )
    ]
