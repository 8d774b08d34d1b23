"""Several runs overlaid."""

from collections import Counter
from collections.abc import Sequence

from fullcatch_core.models.result import Result
from fullcatch_frontend.figures.chart import Chart, axis_title
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import DASHES, SEQUENCE
from fullcatch_frontend.figures.series import RATIOS, STATUS_SERIES

Named = tuple[str, Result]


def labelled(runs: Sequence[Named]) -> list[Named]:
    """The runs with labels that differ, and that say if a run did not converge."""
    counts = Counter(name for name, _ in runs)
    return [
        (
            name + (f" ({i})" if counts[name] > 1 else "") + ("" if result.converged else " (not converged)"),
            result,
        )
        for i, (name, result) in enumerate(runs, 1)
    ]


def comparison_figures(runs: Sequence[Named]) -> list[Figure]:
    runs = labelled(runs)
    keys = ("catch", "catch_multiplier", *STATUS_SERIES)
    return [_overlay(runs, key) for key in keys if sum(key in result.series for _, result in runs) > 1]


def _overlay(runs: Sequence[Named], key: str) -> Figure:
    holders = [(i, name, result) for i, (name, result) in enumerate(runs) if key in result.series]
    quantity = holders[0][2].quantities[key]
    chart = Chart("Year", axis_title(quantity))
    rows = []
    for i, name, result in holders:
        chart.estimates(result.series[key], name, SEQUENCE[i], DASHES[i])
        rows += [[name, p.year, p.estimate, p.lower, p.upper] for p in result.series[key]]
    if key == "catch":
        record = holders[0][2].catch_record
        chart.points((year.year for year in record), (year.reported for year in record), "Reported")
    if key in RATIOS:
        chart.level(1)
    units = {result.quantities[key].unit for _, _, result in holders}
    return Figure(
        key=key,
        section="comparison",
        size="full" if key == "catch" else "half",
        title=quantity.label,
        caption=f"The runs are in different units: {', '.join(sorted(units))}." if len(units) > 1 else "",
        plot=chart.plot(),
        csv=as_csv(["run", "year", "estimate", "lower", "upper"], rows),
    )
