"""The survey-only model's own figures. With the shared ones, they hold Cook's figures 1 to 9 and 11."""

from math import log

from fullcatch_core.contracts._result import IndexFit, Result
from fullcatch_core.wording import year_list
from fullcatch_frontend.figures.chart import Chart, axis_title
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ESTIMATE, OBSERVED, REFERENCE
from fullcatch_frontend.figures.series import interval_name, series_figure

_STATED = {"m": "In the stock's data", "fleet_selectivity": "F of an earlier assessment"}


def figures(result: Result) -> list[Figure]:
    sizes = year_list(result.details["curve_years"])
    curves = [
        _curve(result, "fleet_selectivity", "fleet-selectivity", f"At the mean lengths of {sizes}."),
        _curve(result, "m", "natural-mortality", f"At the mean weights of {sizes}."),
        *(
            _curve(result, key, f"survey-selectivity-{number}")
            for number, index in enumerate(result.indices, 1)
            if (key := f"selectivity[{index.name}]") in result.at_age
        ),
    ]
    ages = sorted({point.age or 0 for point in result.at_age["catch_proportion"]})
    return [
        _missing_catch(result) if "missing_catch" in result.series else _relative_catch(result),
        *curves,
        *(_proportion(result, age) for age in ages),
        *(_fitted_against_observed(index, number) for number, index in enumerate(result.indices, 1)),
    ]


def _relative_catch(result: Result) -> Figure:
    figure = series_figure(
        result, "catch", "catch", "Only the trend is known: no reported catch sets the scale."
    )
    figure.size = "full"
    return figure


def _missing_catch(result: Result) -> Figure:
    points = result.series["missing_catch"]
    chart = Chart("Year", axis_title(result.quantities["missing_catch"]), from_zero=False)
    chart.estimates(points, "Estimated less reported", band=interval_name(result))
    chart.level(0)
    trusted = result.details["curve_years"]
    chart.shade(trusted[0], trusted[-1], REFERENCE)
    return Figure(
        key="missing_catch",
        section="catch",
        size="full",
        title="Missing catch",
        caption="The shaded years are the calibration period, over which it sums to zero. Only gross "
        "misreporting shows, and a lone year above zero may be chance.",
        plot=chart.plot(),
        csv=as_csv(
            ["year", "estimate", "lower", "upper"], ([p.year, p.estimate, p.lower, p.upper] for p in points)
        ),
    )


def _curve(result: Result, key: str, figure_key: str, caption: str = "") -> Figure:
    """A quantity at age, beside its prior and any values in the stock's data."""
    points, quantity = result.at_age[key], result.quantities[key]
    ages = [point.age or 0 for point in points]
    chart = Chart("Age (years)", axis_title(quantity) if key == "m" else "Selectivity (share)")
    chart.layout["xaxis"].update(dtick=1, showgrid=False)
    chart.band(ages, (p.lower for p in points), (p.upper for p in points), interval_name(result), ESTIMATE)
    chart.line(ages, (point.estimate for point in points), "Posterior", ESTIMATE)
    columns = {"age": ages} | {
        end: [getattr(p, end) for p in points] for end in ("estimate", "lower", "upper")
    }
    if prior := result.details["prior_curves"].get(key):
        chart.line(ages, prior, "Prior median", REFERENCE, "dash")
        columns["prior"] = prior
    if stated := result.details["stated_curves"].get(key):
        chart.points(ages, stated, _STATED[key])
        columns["in_the_data"] = stated
    return Figure(
        key=figure_key,
        section="at-age",
        title=quantity.label,
        caption=caption,
        plot=chart.plot(),
        csv=as_csv(list(columns), zip(*columns.values(), strict=True)),
    )


def _proportion(result: Result, age: int) -> Figure:
    points = [point for point in result.at_age["catch_proportion"] if point.age == age]
    years = [point.year or 0 for point in points]
    observed = {
        one["year"]: one["value"] for one in result.details["observed_proportions"] if one["age"] == age
    }
    chart = Chart("Year", "Share of numbers", legend=False)
    chart.band(years, (p.lower for p in points), (p.upper for p in points), "", ESTIMATE)
    chart.line(years, (point.estimate for point in points), "Predicted", ESTIMATE)
    if observed:
        chart.points(observed, observed.values(), "Observed", size=5)
    return Figure(
        key=f"catch-share-age-{age}",
        section="proportions",
        size="small",
        title=f"Age {age}",
        plot=chart.plot(),
        csv=as_csv(
            ["year", "predicted", "lower", "upper", "observed"],
            ([p.year, p.estimate, p.lower, p.upper, observed.get(p.year)] for p in points),
        ),
    )


def _fitted_against_observed(index: IndexFit, number: int) -> Figure:
    points = index.points
    observed, fitted = [log(p.observed) for p in points], [log(p.predicted) for p in points]
    chart = Chart("Observed (log index)", "Fitted (log index)", from_zero=False, legend=False)
    ends = [min(*observed, *fitted), max(*observed, *fitted)]
    chart.line(ends, ends, "Equal", REFERENCE, "dash", hoverinfo="skip")
    chart.add(
        observed,
        fitted,
        "Age",
        mode="text",
        text=[str(point.age) for point in points],
        textfont={"color": OBSERVED, "size": 11},
        customdata=[point.year for point in points],
        hovertemplate="%{customdata}, age %{text}<extra></extra>",
    )
    return Figure(
        key=f"index-{number}-fitted",
        section="fit",
        title=f"{index.name}: fitted against observed",
        caption="Each number is an age in one year. On the dashed line the two are equal.",
        plot=chart.plot(),
        csv=as_csv(
            ["year", "age", "log_observed", "log_fitted"],
            ([p.year, p.age, x, y] for p, x, y in zip(points, observed, fitted, strict=True)),
        ),
    )
