"""A result by year, and its bounds, as the rows of a page's tables."""

from dataclasses import dataclass
from typing import Any

from fullcatch_core.contracts._result import Result, YearEstimate
from fullcatch_core.contracts._weighing import SuspectPeriod
from fullcatch_core.summaries._catch import set_by_bounds
from fullcatch_core.summaries._suspect_result import rivals_sentence
from fullcatch_core.summaries._weighing import PROBABLE
from fullcatch_core.wording import number, span, typed, year_list

# An estimate this near to an end of its interval, as a share of the width, is at its edge.
_EDGE = 0.03


@dataclass(frozen=True)
class BoundRow:
    years: str
    subject: str
    limits: str
    chance: float | None
    reason: str


def by_year(result: Result, keys: list[str]) -> dict[int, list[YearEstimate | None]]:
    """The latest year first."""
    columns = [{point.year: point for point in result.series[key]} for key in keys]
    years = sorted({year for column in columns for year in column}, reverse=True)
    return {year: [column.get(year) for column in columns] for year in years}


def catch_sources(result: Result) -> dict[int, str]:
    """Whose number each year's catch is."""
    estimates = {point.year: point for point in result.series.get("catch", [])}
    doubted = {one.year for one in result.weighing.years if one.prior < 1} if result.weighing else set()
    sources = {}
    for year in result.catch_record:
        point = estimates.get(year.year)
        if year.year in doubted:
            sources[year.year] = "The data and the prior"
        elif year.censored:
            sources[year.year] = "Mostly the bounds" if set_by_bounds(year) else "The data, within the bounds"
        elif point and point.lower < point.upper:
            sources[year.year] = "The fit"
        else:
            sources[year.year] = "As reported" if point and point.estimate == year.reported else "As assumed"
    return sources


def bound_rows(result: Result) -> list[BoundRow]:
    """The periods that the run used."""
    if result.settings.get("catch") in ("reported", "noisy", "effort"):
        return []
    unit = result.quantities["catch"].unit if "catch" in result.quantities else ""
    return [_bound_row(period, unit) for period in result.settings.get("bounds") or []]


def years_bounded_by_data(result: Result) -> list[int]:
    """The years whose bounds are those of the stock's files, and of no period of the run."""
    if result.settings.get("catch") not in ("censored", "suspect"):
        return []
    periods = result.settings.get("bounds") or []
    return [
        one.year
        for one in result.catch_record
        if one.censored
        and one.reported is not None
        and not any(period["from"] <= one.year <= period["to"] for period in periods)
    ]


def _bound_row(period: dict[str, Any], unit: str) -> BoundRow:
    lower, upper = typed(period["lower"] or 0), period["upper"]
    subject = " ".join(period[key] for key in ("fleet", "part") if period.get(key))
    scale = unit if period["absolute"] else f"× the {'reported' if subject else 'landings'}"
    limits = f"{lower} {scale} or more" if upper is None else f"{lower} to {typed(upper)} {scale}"
    return BoundRow(
        span(period["from"], period["to"]),
        subject or "whole catch",
        limits,
        period.get("chance"),
        period["reason"],
    )


def ordinary_bounds(result: Result, found: SuspectPeriod) -> list[dict[str, Any]]:
    """The run's own bounds, cut to the years that it found and to those that it took as certain."""
    reason = f"Found by a run that was not sure which years: chance {found} before the data."
    reason += f" {rivals_sentence(result.weighing)}" if result.weighing else ""
    bounds = []
    for period in result.settings.get("bounds") or []:
        plain = {key: value for key, value in period.items() if key != "chance"}
        years = {"from": max(period["from"], found.first), "to": min(period["to"], found.last)}
        if period.get("chance") == 1:
            bounds.append(plain)
        elif years["from"] <= years["to"] and period.get("chance") != 0:
            bounds.append(plain | years | {"reason": reason})
    if any(one["from"] <= found.last and found.first <= one["to"] for one in bounds):
        return bounds
    lower, upper = found.bounds
    return [
        *bounds,
        {"from": found.first, "to": found.last, "lower": lower, "upper": upper, "reason": reason},
    ]


def edge_remark(result: Result, keys: list[str]) -> str:
    """Why some estimates of these series are not inside their intervals, if any is not."""
    years = {
        point.year
        for key in keys
        for point in result.series.get(key, [])
        if number(point.lower) != number(point.upper)
        and min(point.estimate - point.lower, point.upper - point.estimate)
        < _EDGE * (point.upper - point.lower)
    }
    if not years:
        return ""
    if result.weighing and years <= {one.year for one in result.weighing.years if one.posterior <= PROBABLE}:
        return (
            f"In {year_list(years)} the estimate of the catch is at the edge of its interval. Each of those years is "
            "more likely honest than not, so its estimate is the landings, and its interval holds the chance of more."
        )
    return (
        f"In {year_list(years)} an estimate is at the edge of its interval. The likeliest value there lies at a "
        "limit, such as a bound on the catch, and the other values that fit nearly as well are all on one side of "
        "it. Quote the interval, not the estimate alone."
    )
