"""The robust production model's own figure: each index value's chance of being an outlier."""

from fullcatch_core.contracts._result import IndexFit, Result
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.indices import LIKELY_OUTLIER
from fullcatch_frontend.figures.palette import ALARM, REFERENCE


def figures(result: Result) -> list[Figure]:
    if result.settings["likelihood"] != "robust":
        return []
    size = "full" if len(result.indices) == 1 else "half"
    return [_chances(index, number, size) for number, index in enumerate(result.indices, 1)]


def _chances(index: IndexFit, number: int, size: str) -> Figure:
    chances = {point.year: point.outlier_probability or 0.0 for point in index.points}
    chart = Chart("Year", "Probability", legend=False)
    colours = [ALARM if chance > LIKELY_OUTLIER else REFERENCE for chance in chances.values()]
    chart.add(chances, chances.values(), "Outlier", type="bar", marker={"color": colours}, width=0.6)
    chart.layout["yaxis"]["range"] = [0, 1]
    chart.level(LIKELY_OUTLIER)
    return Figure(
        key=f"index-{number}-outliers",
        section="fit",
        size=size,
        title=f"{index.name}: chance that each value is an outlier",
        caption="Values above the dotted line are marked as likely outliers. Look into how they were collected: "
        "the model cannot tell a faulty value from a real, brief change in the stock.",
        plot=chart.plot(),
        csv=as_csv(["year", "outlier_probability"], chances.items()),
    )
