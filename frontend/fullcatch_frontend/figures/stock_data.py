"""A stock's data as it was read."""

import numpy as np

from fullcatch_core.data._fleets import title_of
from fullcatch_core.data.series import KIND_LABELS, Series
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import DASHES, OBSERVED, SEQUENCE, faded

_COUNTS = (
    "catch_at_age",
    "index",
    "stock_numbers",
    "landings_at_age",
    "discards_at_age",
    "index_proportions",
)
_FEWEST_PAIRS = 4


def series_figures(key: str, series: Series) -> list[Figure]:
    if not series.ages:
        return [_figure(key, series, _yearly(series), "")]
    if series.kind not in _COUNTS:
        return [_figure(key, series, _lines_by_age(series), "A line for each age.")]
    chart = Chart("Year", "Age (years)", legend=False)
    chart.bubbles([(p.year, p.age or 0, p.value) for p in series.values if p.value], (series.name, ""))
    caption = f"Area is in proportion to the value ({_unit(series)}). Strong cohorts run up the diagonals."
    return [_figure(key, series, chart, caption), *_consistency(f"{key}-cohorts", series)]


def _unit(series: Series) -> str:
    return series.unit or "unit not given"


def _figure(key: str, series: Series, chart: Chart, caption: str) -> Figure:
    rows = ([point.year, point.age, point.value] for point in series.values)
    numbers = as_csv(["year", "age", "value"], rows)
    return Figure(
        key=key, section="data", title=title_of(series), caption=caption, plot=chart.plot(), csv=numbers
    )


def _every_year(series: Series) -> range:
    years = series.years
    return range(years[0], years[-1] + 1) if years else range(0)


def _yearly(series: Series) -> Chart:
    chart = Chart("Year", f"{KIND_LABELS[series.kind]} ({_unit(series)})", legend=False)
    years = _every_year(series)
    style = {"mode": "lines+markers", "line": {"color": OBSERVED, "width": 1}, "marker": {"size": 5}}
    chart.add(years, series.by_year(years), series.name, **style)
    return chart


def _lines_by_age(series: Series) -> Chart:
    chart = Chart("Year", KIND_LABELS[series.kind] + (f" ({series.unit})" if series.unit else ""))
    years = _every_year(series)
    for i, (age, values) in enumerate(
        zip(series.ages, series.by_year_and_age(years, series.ages).T, strict=True)
    ):
        chart.line(
            years, values, str(age), SEQUENCE[i % len(SEQUENCE)], DASHES[i // len(SEQUENCE) % len(DASHES)]
        )
    return chart


def _consistency(key: str, series: Series) -> list[Figure]:
    """Each cohort at one age against itself a year later. A series that tracks cohorts lies along a line."""
    years, ages = _every_year(series), series.ages[: -1 if series.plus_group else None]
    table = series.by_year_and_age(years, ages)
    chart = Chart("Log value at an age, less that age's mean", "The same, a year later", from_zero=False)
    rows = []
    for i, age in enumerate(ages[:-1]):
        both = (table[:-1, i] > 0) & (table[1:, i + 1] > 0)
        if ages[i + 1] != age + 1 or both.sum() < _FEWEST_PAIRS:
            continue
        now, later = np.log(table[:-1, i][both]), np.log(table[1:, i + 1][both])
        if np.ptp(now) and np.ptp(later):
            name = f"{age}→{age + 1}: {np.corrcoef(now, later)[0, 1]:.2f}"
            symbol = ("circle", "diamond", "square")[i // len(SEQUENCE) % 3]
            chart.points(
                now - now.mean(),
                later - later.mean(),
                name,
                faded(SEQUENCE[i % len(SEQUENCE)], 0.75),
                symbol=symbol,
            )
            rows += [
                [year, age, *pair] for year, *pair in zip(np.array(years[:-1])[both], now, later, strict=True)
            ]
    if not rows:
        return []
    return [
        Figure(
            key=key,
            section="data",
            title=f"{title_of(series)}: cohort consistency",
            caption="The legend gives the correlation for each pair of ages. Near 1, the series follows cohorts well.",
            plot=chart.plot(),
            csv=as_csv(["year", "age", "log_value", "log_value_a_year_later"], rows),
        )
    ]
