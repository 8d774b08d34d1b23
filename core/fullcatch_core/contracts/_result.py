"""What every model returns. It is plain data: pages, exports and comparisons need nothing else.

Stored results must open in every later release. Add fields with defaults; for any other change, raise
`FORMAT` and convert older results on loading.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict

from pydantic import BaseModel, ConfigDict, Field

from fullcatch_core import __version__
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._points import AgreedPoints
from fullcatch_core.contracts._weighing import Weighing
from fullcatch_core.inference.verdict import Check

FORMAT = 1


class Record(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class Estimate(Record):
    """A posterior median or a maximum-likelihood value, with its interval."""

    estimate: float
    lower: float
    upper: float


class YearEstimate(Estimate):
    year: int


class AgeEstimate(Estimate):
    """A value at age, for one year or, where `year` is null, for all."""

    year: int | None = None
    age: int | None = Field(description="null for an index that sums over ages")


class Quantity(Record):
    """How a parameter or series is labelled. A `relative` one has an arbitrary scale."""

    label: str
    unit: str = ""
    relative: bool = False


class CatchYear(Record):
    """What was said about a year's catch, and how much the fit added."""

    year: int
    reported: float | None
    lower: float | None
    upper: float | None = Field(description="null: unbounded")
    censored: bool
    true_catch: float | None = Field(None, description="Known for simulated stocks only")
    narrowed: float | None = Field(None, description="The share of the bounds' width that the fit ruled out")
    presses: Literal["lower", "upper"] | None = None
    under_reported: bool = False


class CatchPart(Record):
    """One fleet's landings or discards. `key` names its estimates among the series, and `reported` runs beside them."""

    key: str
    fleet: str | None
    part: Literal["landings", "discards"]
    reported: list[float | None]


class SeriesUse(Record):
    """Whether a series of the stock bears on the result and, if not, why."""

    kind: str
    name: str
    used: bool
    reason: str = ""


class IndexPoint(Record):
    """`lower` and `upper` are the interval for a new observation; `residual` is in standard deviations."""

    year: int
    age: int | None = None
    observed: float
    predicted: float
    lower: float
    upper: float
    residual: float
    outlier_probability: float | None = None


class IndexFit(Record):
    name: str
    unit: str | None = None
    points: list[IndexPoint]


class Density(Record):
    """A parameter's prior and posterior on a shared grid. With `log`, they are densities of its logarithm."""

    parameter: str
    prior_text: str
    log: bool = True
    grid: list[float]
    prior: list[float] | None
    posterior: list[float]
    learned: float | None = Field(description="1 − posterior variance / prior variance")


class Status(Record):
    """Stock status in the last year of catch: draws for a Kobe plot, and the chance of each quadrant."""

    year: int
    b_over_bmsy: list[float]
    f_over_fmsy: list[float]
    quadrants: dict[str, float]


class Baseline(Record):
    """The same stock and priors, fitted with the landings taken as true."""

    converged: bool
    parameters: dict[str, Estimate]
    series: dict[str, list[YearEstimate]]


class Result(Record):
    format: int = FORMAT
    engine: str = __version__
    model: str
    converged: bool
    findings: list[str] = Field(description="The answer in two or three sentences")
    warnings: list[str] = Field(description="Reasons for doubt, and data that were left out or filled in")
    notes: list[str] = Field(description="What was assumed or chosen")
    drivers: list[str] = Field([], description="Where bounds and priors, not data, set the answer")
    settings: dict[str, Any]
    checks: list[Check]
    parameters: dict[str, Estimate]
    series: dict[str, list[YearEstimate]]
    at_age: dict[str, list[AgeEstimate]] = {}
    quantities: dict[str, Quantity]
    headline: list[str] = Field(description="The parameters and series that sum the run up")
    catch_record: list[CatchYear] = []
    indices: list[IndexFit] = []
    densities: list[Density] = []
    status: Status | None = None
    baseline: Baseline | None = None
    details: dict[str, Any] = Field({}, description="What only this model reports")
    analyses: dict[str, Any] = {}
    catch_parts: list[CatchPart] = []
    negative_log_likelihood: float | None = Field(
        None,
        description="At the estimate, for a model fitted by maximum likelihood",
        exclude_if=lambda value: value is None,
    )
    series_use: list[SeriesUse] = Field([], description="Every series of the stock, as used or unused")
    weighing: Weighing | None = Field(
        None,
        description="The chances of a suspect catch, with their priors and rivals",
        exclude_if=lambda value: value is None,
    )
    agreed_points: AgreedPoints | None = Field(
        None,
        exclude_if=lambda points: points is None,
        description="The stock's points as they stand now. They are no part of the stored run",
    )


def latest(source: Result | Baseline, key: str) -> tuple[int | None, Estimate] | None:
    """A parameter, or a series in its last year, with that year."""
    if key in source.parameters:
        return None, source.parameters[key]
    points = source.series.get(key)
    return (points[-1].year, points[-1]) if points else None


@dataclass(frozen=True)
class Fit:
    """A result with the draws behind it, each by chain, draw and, for a series, the years of `result.series`."""

    result: Result
    draws: dict[str, Floats] = field(default_factory=dict)


class Interval(TypedDict):
    """An `Estimate` within an analysis's answer."""

    estimate: float
    lower: float
    upper: float


class YearInterval(Interval):
    year: int


def as_interval(value: Estimate) -> Interval:
    return {"estimate": value.estimate, "lower": value.lower, "upper": value.upper}
