"""The posteriors from Chen's four data sets, under the run's own likelihood."""

from itertools import pairwise
from typing import Any

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import DASHES, SEQUENCE


def figures(result: Result) -> list[Figure]:
    parameters = result.analyses["four-way"]["parameters"].values()
    return [_figure(one, number, result.settings["likelihood"]) for number, one in enumerate(parameters, 1)]


def _figure(parameter: dict[str, Any], number: int, likelihood: str) -> Figure:
    bins = list(pairwise(parameter["edges"]))
    chart = Chart(parameter["unit"], "Share")
    chart.layout["xaxis"]["showgrid"] = False
    chart.layout["legend"]["font"] = {"size": 11}
    for i, fit in enumerate(fit for fit in parameter["fits"] if fit["likelihood"] == likelihood):
        chart.line(
            ((low + high) / 2 for low, high in bins), fit["shares"], fit["set"], SEQUENCE[i], DASHES[i]
        )
    rows = [
        [fit["likelihood"], fit["set"], *ends, share]
        for fit in parameter["fits"]
        for ends, share in zip(bins, fit["shares"], strict=True)
    ]
    return Figure(
        key=f"four-way-{number}",
        section="four-way",
        size="small",
        title=parameter["label"],
        plot=chart.plot(),
        csv=as_csv(["likelihood", "set", "bin_from", "bin_to", "share"], rows),
    )
