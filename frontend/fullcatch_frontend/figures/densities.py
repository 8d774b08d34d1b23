"""Priors against posteriors."""

from math import nan

from fullcatch_core.contracts._result import Density, Quantity, Result
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ESTIMATE, REFERENCE, faded


def density_figures(result: Result) -> list[Figure]:
    return [
        _figure(f"prior-{number}", density, result.quantities[density.parameter])
        for number, density in enumerate(result.densities, 1)
    ]


def _figure(key: str, density: Density, quantity: Quantity) -> Figure:
    chart = Chart(quantity.unit or quantity.label, "Density")
    if density.log:
        ticks = sorted({float(f"{value:.2g}") for value in density.grid[10::20]})
        labels = [f"{tick:,.0f}" if 100 <= tick < 1e7 else f"{tick:g}" for tick in ticks]
        chart.layout["xaxis"].update(type="log", tickvals=ticks, ticktext=labels, tickangle=0)
    chart.layout["xaxis"].update(showgrid=False, tickfont={"size": 11})
    chart.layout["yaxis"].update(showticklabels=False, ticks="", showgrid=False)
    if density.prior:
        chart.line(density.grid, density.prior, "Prior", REFERENCE, "dash")
    chart.line(
        density.grid,
        density.posterior,
        "Posterior",
        ESTIMATE,
        fill="tozeroy",
        fillcolor=faded(ESTIMATE, 0.18),
    )
    prior = density.prior or [nan] * len(density.grid)
    return Figure(
        key=key,
        section="priors",
        size="small",
        title=quantity.label,
        caption=f"Prior: {density.prior_text}.",
        plot=chart.plot(),
        csv=as_csv(["value", "prior", "posterior"], zip(density.grid, prior, density.posterior, strict=True)),
    )
