"""A suspect catch: each year's chance of under-reporting, beside its prior and its rivals."""

from typing import Any

from fullcatch_core.contracts._result import Result
from fullcatch_core.contracts._weighing import Weighing, probability
from fullcatch_core.summaries._suspect_result import BY_YEAR, rivals_sentence
from fullcatch_frontend.figures.chart import Chart, plain
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ALARM, ESTIMATE, OBSERVED, REFERENCE, faded
from fullcatch_frontend.figures.series import series_figure

CHANCE_HEADER = ("Explanation", "Year", "ChanceBeforeData", "ChanceAfterData")
# The series that show a rival, by the start of their names.
_RIVAL_SERIES = {"mortality_change": "extra_mortality", "survey_drift": "q_drift["}


def chance_rows(weighing: Weighing) -> list[list[Any]]:
    """Hidden catch and its rivals, which every file keeps in one table."""
    rivals: list[list[Any]] = [
        [f"Rival: {one.label}", None, one.prior, one.posterior] for one in weighing.rivals
    ]
    return [
        ["Under-reporting in any year", None, weighing.any_year.prior, weighing.any_year.posterior],
        *(rivals or [[rivals_sentence(weighing), None, None, None]]),
        *(["Under-reporting", one.year, one.prior, one.posterior] for one in weighing.years),
    ]


def chance_figures(result: Result) -> list[Figure]:
    if not (weighing := result.weighing):
        return []
    risen = [one.key for one in weighing.rivals if one.posterior > one.prior and one.key in _RIVAL_SERIES]
    caption = (
        "A rival to hidden catch. The line is the median, which shows no change while none is the likelier."
    )
    rivals = [
        series_figure(result, key, "catch", caption)
        for key in result.series
        if key.startswith(tuple(_RIVAL_SERIES[one] for one in risen))
    ]
    return [_strip(result, weighing), *rivals]


def _strip(result: Result, weighing: Weighing) -> Figure:
    years, priors = [one.year for one in weighing.years], {one.year: one.prior for one in weighing.years}
    every_year = [point.year for point in result.series[BY_YEAR]]
    chart = Chart("Year", "Chance")
    chart.add(
        years,
        (one.posterior for one in weighing.years),
        "After the data",
        type="bar",
        marker={"color": [faded(ALARM if _stands_out(weighing, year) else ESTIMATE, 0.75) for year in years]},
        customdata=[probability(one.posterior) for one in weighing.years],
        hovertemplate="%{customdata}",
        showlegend=False,
    )
    steps = {"color": OBSERVED, "width": 1.5, "dash": "dot", "shape": "hvh"}
    chart.add(
        every_year, (priors.get(year, 0) for year in every_year), "Before the data", mode="lines", line=steps
    )
    chart.layout["yaxis"].update(range=[0, 1.02], dtick=0.25, hoverformat=".2f")
    chart.layout["xaxis"]["range"] = [every_year[0] - 0.5, every_year[-1] + 0.5]
    chart.layout["bargap"] = 0.1
    # In the plot itself, so that a saved picture keeps them.
    lines = [f"{one.label}: {one}" for one in weighing.rivals] or ["none was weighed"]
    place = {"xref": "paper", "yref": "paper", "x": 0.01, "y": 1, "xanchor": "left", "yanchor": "top"}
    if _is_higher_early(weighing, every_year):
        place |= {"x": 0.99, "xanchor": "right"}
    look = {"showarrow": False, "align": "left", "font": {"size": 11}, "bgcolor": "rgba(255,255,255,0.8)"}
    chart.layout["annotations"] = [place | look | {"text": "<br>".join(["Rivals", *map(plain, lines)])}]
    caption = "The bars are after the data, and red where a period stands out. " + rivals_sentence(weighing)
    if z := result.analyses.get("detection", {}).get("z"):
        excess = (point["value"] - point["null_upper"] for point in z)
        name = "Z_y less its honest limit (right)"
        chart.line((point["year"] for point in z), excess, name, REFERENCE, yaxis="y2")
        reach = 1.1 * max(abs(point["value"] - point["null_upper"]) for point in z)
        side = {"overlaying": "y", "side": "right", "showgrid": False, "automargin": True}
        chart.layout["yaxis2"] = side | {
            "range": [-reach, reach],
            "hoverformat": ".1f",
            "title": {"text": "Z_y"},
        }
        caption += " Where the grey line is above 0, Z_y exceeds what 39 honest years in 40 give."
    return Figure(
        key=BY_YEAR,
        section="catch",
        size="full",
        title="Chance that a year was under-reported",
        caption=caption,
        plot=chart.plot(),
        csv=as_csv(CHANCE_HEADER, chance_rows(weighing)),
    )


def _stands_out(weighing: Weighing, year: int) -> bool:
    return any(one.first <= year <= one.last and one.prior < 1 for one in weighing.periods)


def _is_higher_early(weighing: Weighing, years: list[int]) -> bool:
    middle = (years[0] + years[-1]) / 2
    return sum((middle - one.year) * one.posterior**2 for one in weighing.years) > 0
