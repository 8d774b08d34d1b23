"""Numbers, years and lists as they are written in messages and findings."""

from collections.abc import Iterable
from math import floor, isfinite, log10


def spans(years: Iterable[int]) -> list[tuple[int, int]]:
    """Runs of consecutive years, each as (first, last)."""
    runs: list[tuple[int, int]] = []
    for year in sorted({int(year) for year in years}):
        if runs and runs[-1][1] == year - 1:
            runs[-1] = (runs[-1][0], year)
        else:
            runs.append((year, year))
    return runs


def span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def year_list(years: Iterable[int]) -> str:
    """For example "1975–1982 and 1990"."""
    return listed(span(*run) for run in spans(years))


def listed(items: Iterable[str]) -> str:
    """For example "a, b and c"."""
    *most, last = list(items) or [""]
    return f"{', '.join(most)} and {last}" if most else last


def number(value: float, digits: int = 3) -> str:
    """`value` to `digits` significant figures, with thousands separated and no exponent at usual sizes."""
    if value == 0 or not isfinite(value):
        return f"{value:g}"
    rounded = float(f"{value:.{digits}g}")
    magnitude = floor(log10(abs(rounded)))
    if not -5 < magnitude < 13:
        return f"{rounded:.{digits - 1}e}"
    return f"{rounded:,.{max(digits - 1 - magnitude, 0)}f}"


def chance(probability: float) -> str:
    """A probability from a finite sample, which never shows as certain."""
    if probability > 0.99:
        return "over 99%"
    return "under 1%" if probability < 0.01 else f"{probability:.0%}"


def typed(value: float) -> str:
    """A number that a user gave, with the digits that they gave it."""
    return f"{value:,.10g}" if abs(value) < 1e10 else number(value)


def setting(value: float) -> str:
    """A setting that was typed, which keeps its few digits, or that follows from the data, which is rounded."""
    return typed(value) if float(f"{value:.6g}") == value else number(value)
