"""The data behind a fit at a glance: what each fleet gave in which years, all indices together, and surveys by age."""

from collections import Counter, defaultdict
from math import ceil, log, log10
from statistics import fmean
from typing import Any

import numpy as np

from fullcatch_core.contracts._result import IndexFit, Result
from fullcatch_frontend.figures.chart import Chart, axis, plain
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import BOUNDS, DASHES, ESTIMATE, OBSERVED, SEQUENCE

_COLUMNS = 3
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "triangle-down", "cross", "star")


def overview_figures(result: Result) -> list[Figure]:
    if not result.indices:
        return []
    by_age = [
        _by_age(f"index-{number}-ages", index)
        for number, index in enumerate(result.indices, 1)
        if index.points[0].age is not None
    ]
    return [_coverage(result), _all_indices(result.indices), *by_age]


def _coverage(result: Result) -> Figure:
    years = [year.year for year in result.catch_record]
    reported = {
        result.quantities[part.key].label: dict(zip(years, part.reported, strict=False))
        for part in result.catch_parts
    } or {"Reported catch": {year.year: year.reported for year in result.catch_record}}
    rows = [
        (name, OBSERVED, Counter(year for year, value in values.items() if value is not None))
        for name, values in reported.items()
    ]
    rows.append(
        ("Bounded years", BOUNDS, Counter(year.year for year in result.catch_record if year.censored))
    )
    rows += [(one.name, ESTIMATE, Counter(point.year for point in one.points)) for one in result.indices]
    rows = [row for row in rows if row[2]]

    chart = Chart("Year", "", from_zero=False, legend=False)
    for place, (name, colour, counts) in enumerate(rows):
        sizes = [4 + 4 * (count / max(counts.values())) for count in counts.values()]
        chart.points(counts, [place] * len(counts), name, colour, symbol="square", size=sizes, opacity=1)
        chart.traces[-1] |= {
            "customdata": list(counts.values()),
            "hovertemplate": "%{x}: %{customdata} values",
        }
    names = {"tickvals": list(range(len(rows))), "ticktext": [plain(name[:30]) for name, _, _ in rows]}
    chart.layout["yaxis"].update(names, range=[len(rows) - 0.5, -0.5], ticks="")
    chart.layout["hovermode"] = "closest"
    numbers = ([name, year, count] for name, _, counts in rows for year, count in counts.items())
    return Figure(
        key="data-overview",
        section="data",
        title="Data by fleet and year",
        caption="The years that this run fitted. A smaller mark means fewer ages.",
        plot=chart.plot(),
        csv=as_csv(["series", "year", "values"], numbers),
    )


def _trend(index: IndexFit) -> dict[int, tuple[float, float]]:
    """By year, the log of the observed and of the fitted index. Each age counts from its own fitted mean."""
    points = [point for point in index.points if point.observed > 0 and point.predicted > 0]
    ages, years = defaultdict(list), defaultdict(list)
    for point in points:
        ages[point.age].append(log(point.predicted))
    level = {age: fmean(logs) for age, logs in ages.items()}
    for point in points:
        years[point.year].append(
            [log(value) - level[point.age] for value in (point.observed, point.predicted)]
        )
    return {year: tuple(np.mean(years[year], axis=0)) for year in sorted(years)}


def _all_indices(indices: list[IndexFit]) -> Figure:
    """Indices that cover different years are put on one scale by matching their fitted trends where they overlap."""
    trends = [_trend(index) for index in indices]
    common: dict[int, float] = {}
    shifts: dict[int, float] = {}
    while left := [i for i in range(len(trends)) if i not in shifts]:
        i = max(left, key=lambda i: (len(common.keys() & trends[i].keys()), len(trends[i])))
        gaps = [common[year] - fitted for year, (_, fitted) in trends[i].items() if year in common]
        shifts[i] = fmean(gaps) if gaps else 0.0
        common = {year: fitted + shifts[i] for year, (_, fitted) in trends[i].items()} | common

    chart, rows = Chart("Year", "Index (common scale)"), []
    for i, (index, trend) in enumerate(zip(indices, trends, strict=True)):
        values = {year: float(np.exp(observed + shifts[i])) for year, (observed, _) in trend.items()}
        years = range(min(values, default=0), max(values, default=-1) + 1)
        line = {
            "color": SEQUENCE[i % len(SEQUENCE)],
            "width": 1.2,
            "dash": DASHES[i // len(SEQUENCE) % len(DASHES)],
        }
        marker = {"size": 5, "symbol": _SYMBOLS[i % len(_SYMBOLS)]}
        chart.add(years, map(values.get, years), index.name, mode="lines+markers", line=line, marker=marker)
        rows += [[index.name, year, value] for year, value in values.items()]
    return Figure(
        key="indices",
        section="data",
        title="All indices",
        caption="As observed, and scaled so that their fitted values agree in the years that they share. An index by "
        "age is the geometric mean over its ages. Lines that part are indices in conflict.",
        plot=chart.plot(),
        csv=as_csv(["index", "year", "scaled"], rows),
    )


def _by_age(key: str, index: IndexFit) -> Figure:
    ages = sorted({point.age or 0 for point in index.points})
    columns = min(len(ages), 2 if len(ages) == 4 else max(_COLUMNS, ceil(len(ages) / 3)))
    rows = ceil(len(ages) / columns)
    chart = Chart("Year", "")
    chart.layout |= {"grid": {"rows": rows, "columns": columns, "pattern": "independent", "ygap": 0.3}}
    chart.layout |= {"annotations": [], "hovermode": "closest"}
    for i, age in enumerate(ages):
        points = sorted((p for p in index.points if (p.age or 0) == age), key=lambda point: point.year)
        years, n = [point.year for point in points], str(i + 1) if i else ""
        place: dict[str, Any] = {"xaxis": f"x{n}", "yaxis": f"y{n}", "showlegend": i == 0}
        chart.band(
            years, (p.lower for p in points), (p.upper for p in points), "Expected range", ESTIMATE, **place
        )
        chart.line(years, (p.predicted for p in points), "Fitted", ESTIMATE, **place)
        chart.points(years, (p.observed for p in points), "Observed", size=4)
        chart.traces[-1] |= place
        values = [value for p in points for value in (p.observed, p.lower, p.upper) if value > 0]
        small = {"tickfont": {"size": 11}}
        ticks = "D2" if values and log10(max(values) / min(values)) < 2 else 1
        bottom = i == (rows - 1) * columns
        chart.layout[f"xaxis{n}"] = axis("Year" * bottom, tickformat="d", showgrid=False, nticks=5, **small)
        chart.layout[f"yaxis{n}"] = axis("", type="log", dtick=ticks, minorloglabels="complete", **small)
        corner = {"xref": f"x{n} domain", "yref": f"y{n} domain", "x": 1, "y": 1, "yanchor": "top"}
        chart.layout["annotations"].append(
            {"text": f"Age {age}", "showarrow": False, "font": {"color": OBSERVED}, **corner}
        )
    return Figure(
        key=key,
        section="fit-by-age",
        size="full",
        title=f"{index.name}: observed and fitted at each age",
        caption=f"In {index.unit or 'its own units'}, on a log scale.",
        plot=chart.plot(),
        csv=as_csv(
            ["year", "age", "observed", "predicted", "lower", "upper"],
            ([p.year, p.age, p.observed, p.predicted, p.lower, p.upper] for p in index.points),
        ),
    )
