"""The stock under each catch option, and the curves per recruit."""

from typing import Any

from fullcatch_core.contracts._result import Quantity, Result, YearEstimate
from fullcatch_core.models.registry import MODELS
from fullcatch_frontend.figures.chart import Chart, axis_title
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import DASHES, ESTIMATE, OBSERVED, SEQUENCE

_PAST_YEARS = 12
_POINT_NAMES = {"f40": "F40%", "f01": "F0.1", "fmax": "Fmax"}


def figures(result: Result) -> list[Figure]:
    answer = result.analyses["forecast"]
    past = result.series[MODELS[result.model].family.projected]
    found = [
        _paths(answer, "size", Quantity(**answer["size"]), past),
        _paths(
            answer,
            "removals",
            result.quantities["catch"].model_copy(update={"label": "Removals"}),
            result.series["catch"],
        ),
    ]
    return found + ([_per_recruit(answer)] if answer["per_recruit"] else [])


def _paths(answer: dict[str, Any], key: str, quantity: Quantity, past: list[YearEstimate]) -> Figure:
    chart, rows = Chart("Year", axis_title(quantity)), []
    chart.estimates(past[-_PAST_YEARS:], "Fitted", OBSERVED)
    for i, option in enumerate(answer["catch_options"]):
        years = option["years"][: None if key == "size" else -1]
        points = [YearEstimate(year=year["year"], **year[key]) for year in years]
        path = [past[-1], *(point for point in points if point.year > past[-1].year)]
        if i == 0:
            chart.estimates(path, option["label"])
        else:
            look = SEQUENCE[i % len(SEQUENCE)], DASHES[i % len(DASHES)]
            chart.line((p.year for p in path), (p.estimate for p in path), option["label"], *look)
        rows += [[option["label"], p.year, p.estimate, p.lower, p.upper] for p in points]
    if key == "size":
        chart.level(answer["limit"]["estimate"])
    return Figure(
        key=f"forecast-{key}",
        section="forecast",
        title=f"{quantity.label} under each option",
        caption="The band is the first option's interval."
        + (f" The dotted line is {answer['limit']['text']}." if key == "size" else ""),
        plot=chart.plot(),
        csv=as_csv(["option", "year", "estimate", "lower", "upper"], rows),
    )


def _per_recruit(answer: dict[str, Any]) -> Figure:
    fs, yields, spawners = zip(*(point.values() for point in answer["per_recruit"]), strict=True)
    chart = Chart("Fbar (per year)", "Share")
    chart.line(
        fs, (value / max(yields) for value in yields), "Yield per recruit, of its highest here", ESTIMATE
    )
    chart.line(fs, spawners, "Spawners per recruit, of the unfished", OBSERVED, "dash")
    marks = {_POINT_NAMES[key]: point["estimate"] for key, point in answer["reference_points"].items()}
    heights = [0.03 + 0.07 * i for i in range(len(marks))]
    chart.add(
        marks.values(),
        heights,
        "",
        mode="markers+text",
        text=list(marks),
        textposition="middle right",
        marker={"color": OBSERVED},
        showlegend=False,
    )
    numbers = as_csv(
        ["fbar", "yield_per_recruit", "spawners_per_recruit_share"], zip(fs, yields, spawners, strict=True)
    )
    return Figure(key="per-recruit", section="forecast", title="Per recruit", plot=chart.plot(), csv=numbers)
