"""One-step-ahead and process residuals: bubbles by year and age, or bars where there are no ages."""

from typing import Any

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ESTIMATE

_KINDS = {"one_step": "one-step-ahead residuals", "process": "process residuals"}


def figures(result: Result) -> list[Figure]:
    answer = result.analyses["residuals"]
    return [
        _figure(f"residuals-{kind.replace('_', '-')}-{number}", f"{name}: {title}", cells)
        for kind, title in _KINDS.items()
        for number, (name, cells) in enumerate(answer[kind].items(), 1)
    ]


def _figure(key: str, title: str, cells: list[dict[str, Any]]) -> Figure:
    if len({cell["age"] for cell in cells}) == 1:
        chart, caption = (
            Chart("Year", "Residual (sd)", from_zero=False, legend=False),
            "One in 20 should pass a dotted line.",
        )
        bars = {"type": "bar", "marker": {"color": ESTIMATE}}
        chart.add((cell["year"] for cell in cells), (cell["value"] for cell in cells), "Residual", **bars)
        for level in (-1.96, 1.96):
            chart.level(level)
    else:
        chart, largest = Chart("Year", "Age (years)"), max(abs(cell["value"]) for cell in cells)
        chart.bubbles(
            [(cell["year"], cell["age"], cell["value"]) for cell in cells],
            ("Above expected", "Below expected"),
        )
        caption = f"The largest circle is {largest:.1f} standard deviations. No row or column should be of one colour."
    rows = ([cell["year"], cell["age"], cell["value"]] for cell in cells)
    return Figure(
        key=key,
        section="residuals",
        title=title,
        caption=caption,
        plot=chart.plot(),
        csv=as_csv(["year", "age", "residual"], rows),
    )
