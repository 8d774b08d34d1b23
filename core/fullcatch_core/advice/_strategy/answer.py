"""What a strategy evaluation answers. It is plain data. A name that ends in `_error` is a Monte Carlo standard error."""

from pydantic import Field

from fullcatch_core.advice._points_answer import Band
from fullcatch_core.advice._strategy.options import Procedure, Scenario
from fullcatch_core.contracts._result import Record


class Statistics(Record):
    """On the true stocks, over some years. All but the risks are medians over replicates and years."""

    years: tuple[int, int]
    risk1: float = Field(description="The mean over the years of the chance of being below Blim")
    risk1_error: float
    risk2: float = Field(description="The chance of being below Blim in any of the years")
    risk2_error: float
    risk3: float = Field(description="The highest chance of any one year")
    risk3_error: float
    landings: float = Field(description="The reported catch, less its discards")
    landings_error: float
    reported: float = Field(description="The catch that counts against the quota")
    reported_error: float
    removals: float = Field(description="The reported and the missing catch")
    removals_error: float
    variation: float | None = Field(
        description="|C(y)/C(y − 1) − 1| of the reported catch; null if it is always 0"
    )
    variation_error: float | None
    ssb: float = Field(description="Biomass, in a model without ages")
    ssb_error: float
    f: float
    f_error: float
    assessment_bias: float | None = Field(
        description="Assessed over true SSB, less 1; null with no assessment"
    )
    assessment_bias_error: float | None


class Trajectories(Record):
    """By simulated year."""

    ssb: Band
    f: Band
    landings: Band
    removals: Band
    risk: list[float]


class RowAnswer(Statistics):
    """One procedure under one scenario. Its own statistics are those of the last period."""

    procedure: str
    scenario: str
    replicates: int
    fits: int
    failed_fits: int = Field(description="Each left the quota as it was")
    capped: float = Field(
        description="The share of years in which the fleet could not take all that it wanted"
    )
    rebuild_years: int | None = Field(
        description="Years of advice until 75% of the stocks are above Blim: 0 if they start so, null if never"
    )
    rebuild_years_range: tuple[int | None, int | None] = Field(
        description="At one standard error either side of 75%"
    )
    periods: list[Statistics]
    trajectories: Trajectories


class Candidate(Record):
    """In the last period. Where the assessment estimates Fmsy and Bmsy, `f` and `trigger` are at the run's medians."""

    f: float
    trigger: float
    f_multiple: float
    trigger_multiple: float
    replicates: int
    risk3: float
    risk3_error: float
    landings: float
    landings_error: float
    fits: int
    failed_fits: int


class SearchAnswer(Record):
    procedure: str
    scenario: str
    risk: float
    candidates: list[Candidate]
    best: Candidate | None = Field(description="The most landings within the risk; null if none is within it")


class Evaluation(Record):
    findings: list[str]
    complete: bool = Field(description="false: it holds only the batches that have ended")
    years: list[int] = Field(description="Simulated. Advice applies from the second")
    blim: float
    size_label: str
    size_unit: str
    catch_unit: str
    procedures: list[Procedure]
    scenarios: list[Scenario]
    rows: list[RowAnswer]
    search: SearchAnswer | None
    assumptions: list[str]
    cautions: list[str]
