"""What the analysis of reference points answers. It is plain data."""

from pydantic import Field

from fullcatch_core.advice._points_options import Curve
from fullcatch_core.contracts._points import POINT_LABELS, Points
from fullcatch_core.contracts._result import Record
from fullcatch_core.wording import listed

# How the rule begins of a point that was typed in. Stored answers are known by these words too.
AS_SET, AS_IT_WAS = "As you set it.", "As it was"
ALL_ESTIMATED = "Estimated from this run"


class Point(Record):
    estimate: float | None = Field(description="null: the data cannot define it")
    rule: str = Field(description="How it was set, or why it has no value")
    mc_error: float | None = Field(None, description="Monte Carlo standard error. 0: not simulated")
    lower: float | None = Field(None, description="With `upper`, its interval over the fit's draws")
    upper: float | None = None
    as_reported: float | None = Field(None, description="With the landings taken as true")


class Pair(Record):
    year: int = Field(description="Of spawning")
    ssb: float
    recruits: float
    used: bool


class FittedCurve(Record):
    """The fit to the pairs themselves, and the share of bootstrap resamples in which this curve was likeliest."""

    curve: Curve
    a: float
    b: float
    sigma: float
    log_likelihood: float
    weight: float
    recruits: list[float] = Field(description="On the grid of SSB")


class Band(Record):
    """The 5th, 50th and 95th percentiles, along a grid."""

    lower: list[float]
    median: list[float]
    upper: list[float]


class Recruitment(Record):
    lag: int
    pairs: list[Pair]
    ssb: list[float] = Field(description="The grid for the curves")
    curves: list[FittedCurve]
    simulated: Band
    autocorrelation: float = Field(description="The median over the replicates")


class SimulatedRun(Record):
    f: list[float]
    ssb: Band
    landings: Band | None
    risk: list[float] | None


class ReferencePoints(Record):
    points: dict[str, Point]
    stock_type: int | None
    recruitment: Recruitment
    runs: dict[str, SimulatedRun] = Field(description="By the point that each sets: flim, fmsy and fp05")
    assumptions: list[str]
    cautions: list[str]
    fbar_ages: tuple[int, int]
    findings: list[str] = Field([])

    def adopted(self) -> Points:
        """The values that have a number, to advise by."""
        return Points(**{name: self.points[name].estimate or None for name in Points.model_fields})

    def given(self) -> list[str]:
        """The names of the points that were typed in, and not estimated."""
        return [name for name, point in self.points.items() if point.rule.startswith((AS_SET, AS_IT_WAS))]

    def given_in_words(self) -> str:
        labels = [POINT_LABELS[name] for name in self.given()]
        return f"{listed(labels)} {'was' if len(labels) == 1 else 'were'} given, not estimated." * bool(
            labels
        )

    def source(self, by_default: bool = False) -> str:
        """Where the points are from."""
        origin = f"{ALL_ESTIMATED}{', with the default options' * by_default}."
        if given := self.given():
            them = "it" if len(given) == 1 else "them"
            origin = f"{self.given_in_words()} The other points are worked out from {them} and this run."
        return f"{origin} The group has not agreed them."
