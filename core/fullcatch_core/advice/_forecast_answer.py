"""The forecast's answer."""

from typing import Any, NotRequired, TypedDict

from fullcatch_core.contracts._analysis import Answer
from fullcatch_core.contracts._forecast_options import Basis
from fullcatch_core.contracts._result import Interval

PerRecruit = TypedDict("PerRecruit", {"f": float, "yield": float, "spawners": float})


class Limit(Interval):
    text: str


class ForecastYear(TypedDict):
    """`risk` is the share of draws below the limit, and `short` the share too small to give what is asked."""

    year: int
    size: Interval
    f: Interval
    removals: Interval
    quota: Interval | None
    risk: float
    f_risk: float | None
    short: float


class OptionRow(TypedDict):
    basis: Basis
    value: float
    label: str
    years: list[ForecastYear]
    flagged: NotRequired[bool]


class ForecastTable(TypedDict):
    first_advice_year: int
    size: dict[str, Any]
    limit: Limit
    status_quo_f: Interval
    multiplier: Interval | None
    reference_points: dict[str, Interval]
    undefined_points: list[str]
    per_recruit: list[PerRecruit]
    assumptions: list[str]
    catch_options: list[OptionRow]
    # A `ScenarioTable`, for a stock with ages and absolute numbers.
    scenarios: NotRequired[dict[str, Any]]


class ForecastAnswer(Answer, ForecastTable):
    pass
