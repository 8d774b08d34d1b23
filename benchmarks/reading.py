"""Time and memory of reading a stock at its usual size and at ten times that.

Run with `python benchmarks/reading.py`. Memory is the peak that Python allocates, which leaves out the
separate process that opens a workbook.
"""

import os
import tracemalloc

import numpy as np

from fullcatch_core.data.export import SUFFIXES, export_data
from fullcatch_core.data.reading import Source, read
from fullcatch_core.data.series import Kind, StockData, age_series

USUAL_YEARS = 45
AGES = range(1, 13)
KINDS: tuple[Kind, ...] = ("catch_at_age", "catch_weight", "stock_weight", "maturity", "natural_mortality")
SURVEYS = 3


def stock(years: int) -> StockData:
    rng = np.random.default_rng(1)
    named: list[tuple[Kind, str]] = [(kind, kind) for kind in KINDS]
    named += [("index", f"Survey {number}") for number in range(SURVEYS)]
    tables = rng.uniform(size=(len(named), years, len(AGES))).round(4)
    return StockData(
        series=[
            age_series(kind, name, range(2020 - years, 2020), AGES, table)
            for (kind, name), table in zip(named, tables, strict=True)
        ]
    )


def year_by_age(data: StockData) -> list[Source]:
    sources = []
    for series in data.series:
        rows = zip(series.years, series.by_year_and_age(series.years, AGES), strict=True)
        lines = [("year", *AGES), *((year, *row) for year, row in rows)]
        text = "\n".join(",".join(map(str, line)) for line in lines)
        sources.append(Source(f"{series.name}.csv", text.encode()))
    return sources


def measure(sources: list[Source], data: StockData) -> tuple[float, float]:
    """The best of three CPU times in seconds, with that of child processes, and the peak in megabytes."""
    times = []
    for _ in range(3):
        start = sum(os.times()[:4])
        reading = read(sources)
        times.append(sum(os.times()[:4]) - start)
    assert [series.values for series in reading.series] == [series.values for series in data.series]
    tracemalloc.start()
    read(sources)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak / 1e6


def main() -> None:
    stocks = [stock(USUAL_YEARS), stock(10 * USUAL_YEARS)]
    sizes = [sum(len(series.values) for series in data.series) for data in stocks]
    print(f"{'':12}{sizes[0]:>12,} values{sizes[1]:>14,} values   growth in time, memory")
    forms = {"year by age": [year_by_age(data) for data in stocks]}
    for form, suffix in SUFFIXES.items():
        forms[form] = [[Source(f"stock{suffix}", export_data(data, form))] for data in stocks]
    for name, inputs in forms.items():
        (seconds, peak), (more_seconds, more_peak) = map(measure, inputs, stocks)
        print(
            f"{name:12}{seconds:8.2f} s{peak:6.1f} MB{more_seconds:9.2f} s{more_peak:7.1f} MB"
            f"{more_seconds / seconds:11.1f}×{more_peak / peak:7.1f}×"
        )


if __name__ == "__main__":
    main()
