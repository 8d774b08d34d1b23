"""A suspect catch: each year's chance of under-reporting, beside its prior and its rivals."""

from typing import Any

from fullcatch_core.contracts._result import Result
from fullcatch_core.contracts._weighing import Weighing, probability
from fullcatch_core.summaries._suspect_result import BY_YEAR, rivals_sentence
from fullcatch_frontend.figures.chart import Chart, plain
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ALARM, ESTIMATE, OBSERVED, faded
from fullcatch_frontend.figures.series import series_figure

CHANCE_HEADER = ("Explanation", "Year", "ChanceBeforeData", "ChanceAfterData")
_MARGIN = 96  # px: room for a large catch's ticks, so that the years line up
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


def under_the_catch(figures: list[Figure]) -> list[Figure]:
    """The strip, and Z_y where the test was run, follow the catch, so that their years can be compared."""
    order = ("catch", BY_YEAR, "z")
    first = [one for key in order for one in figures if one.key == key]
    if not any(one.key == BY_YEAR for one in first):
        return figures
    moved = [one.model_copy(update={"section": "catch"}) for one in first]
    years = [round(year) for trace in first[1].plot["data"] for year in trace["x"]]
    for one in moved:
        one.plot["layout"]["xaxis"]["range"] = [min(years) - 0.8, max(years) + 0.8]
        one.plot["layout"]["margin"]["l"] = _MARGIN
    return moved + [one for one in figures if one.key not in order]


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
    chart.layout["yaxis"].update(range=[0, 1.3], tickvals=[0, 0.5, 1], hoverformat=".2f")
    chart.layout["bargap"] = 0.1
    # In the plot itself, so that a saved picture keeps them.
    first, *rest = [plain(f"{one.label} ({one})") for one in weighing.rivals] or ["none was weighed"]
    place = {
        "xref": "paper",
        "yref": "paper",
        "x": 0,
        "y": 1,
        "xanchor": "left",
        "yanchor": "top",
        "borderpad": 0,
    }
    text = f"Rivals: {first}" + f";<br>{'; '.join(rest)}" * bool(rest)
    chart.layout["annotations"] = [
        place | {"text": text, "showarrow": False, "align": "left", "font": {"size": 11}}
    ]
    caption = "The bars give each year's chance of under-reporting, and are orange where a period stands out."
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
