"""Each refit's estimate over the truth that it was simulated from."""

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ALARM, ESTIMATE, faded


def figures(result: Result) -> list[Figure]:
    refits, found = result.analyses["self-test"]["refits"], []
    for key in list(refits[0]["series"])[:2]:
        chart, rows = Chart("Year", "Estimate / simulated truth", from_zero=False, legend=False), []
        for refit in refits:
            points, look = (
                refit["series"][key],
                (faded(ESTIMATE, 0.5), "solid") if refit["converged"] else (ALARM, "dot"),
            )
            chart.line(
                (p["year"] for p in points),
                (p["ratio"] for p in points),
                f"Simulation {refit['number']}",
                *look,
            )
            rows += [[refit["number"], refit["converged"], p["year"], p["ratio"], p["held"]] for p in points]
        chart.level(1)
        chart.layout["hovermode"] = "closest"
        found.append(
            Figure(
                key=f"self-test-{key}",
                section="self-test",
                title=result.quantities[key].label,
                caption=""
                if all(refit["converged"] for refit in refits)
                else "Dotted orange lines did not converge.",
                plot=chart.plot(),
                csv=as_csv(["simulation", "converged", "year", "ratio", "held"], rows),
            )
        )
    return found
