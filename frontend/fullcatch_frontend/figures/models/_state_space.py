"""The state-space model's own figures: selectivity, the catch that it predicts, and each fleet's F."""

from collections import defaultdict

from fullcatch_core.contracts._result import AgeEstimate, Result
from fullcatch_frontend.figures._at_age import at_age_csv, at_age_figures
from fullcatch_frontend.figures.chart import Chart, axis_title
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import DASHES, ESTIMATE, SEQUENCE
from fullcatch_frontend.figures.series import interval_name, series_figure

_EARLIER_YEARS = 4


def figures(result: Result) -> list[Figure]:
    by_fleet = [series_figure(result, key) for key in result.series if key.startswith("fbar[")]
    return [*by_fleet, *_selectivity(result), *at_age_figures(result), _predicted_catch(result)]


def _selectivity(result: Result) -> list[Figure]:
    points = result.at_age["selectivity"]
    by_year: dict[int, list[AgeEstimate]] = defaultdict(list)
    for point in points:
        by_year[point.year or 0].append(point)
    if not (years := sorted(by_year)):
        return []
    ages, last = [point.age or 0 for point in by_year[years[0]]], by_year[years[-1]]
    chart = Chart("Age (years)", axis_title(result.quantities["selectivity"]))
    chart.band(ages, (p.lower for p in last), (p.upper for p in last), "", ESTIMATE)
    earlier = dict.fromkeys(years[i * (len(years) - 1) // _EARLIER_YEARS] for i in range(_EARLIER_YEARS))
    for i, year in enumerate(earlier, 1):
        chart.line(ages, (point.estimate for point in by_year[year]), str(year), SEQUENCE[i], DASHES[i])
    chart.line(ages, (point.estimate for point in last), str(years[-1]), ESTIMATE, mode="lines+markers")
    chart.layout["xaxis"]["dtick"] = 1
    caption = f"The band is the {interval_name(result)} for {years[-1]}. The CSV has every year."
    return [
        Figure(
            key="selectivity",
            section="ages",
            title="Selectivity",
            caption=caption,
            plot=chart.plot(),
            csv=at_age_csv(points),
        )
    ]


def _predicted_catch(result: Result) -> Figure:
    predicted, catch = result.series["predicted_catch"], result.series["catch"]
    chart = Chart("Year", axis_title(result.quantities["catch"]))
    chart.estimates(predicted, "From N and F", band=interval_name(result))
    chart.points((point.year for point in catch), (point.estimate for point in catch), "Catch")
    rows = ([p.year, c.estimate, p.estimate, p.lower, p.upper] for p, c in zip(predicted, catch, strict=True))
    return Figure(
        key="predicted_catch",
        section="fit",
        title=result.quantities["predicted_catch"].label,
        caption="The points are the landings, times the multiplier in any doubted year. Runs of points outside the "
        "band show a catch that the model cannot follow.",
        plot=chart.plot(),
        csv=as_csv(["year", "catch", "predicted", "lower", "upper"], rows),
    )
