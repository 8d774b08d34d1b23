"""The catch-scenario table, unrounded. It is plain data, and with the run's result it makes the advice sheet."""

from pydantic import Field

from fullcatch_core.contracts._points import Points
from fullcatch_core.contracts._result import Record


class Quota(Record):
    """What to set so that a row's catch is removed if misreporting goes on. Each risk is that of SSB under Blim."""

    catch: float
    landings: float
    risk_if_it_stops: float | None
    risk_if_it_goes_on: float | None
    risk_if_ignored: float | None = Field(
        description="If the row's whole catch is set, and misreporting goes on"
    )


class Outcome(Record):
    """Catches and F are those of the year of advice, `ssb` that of the year after, and changes are in per cent."""

    catch: float
    landings: float
    discards: float
    f: float
    f_landings: float
    f_discards: float
    ssb: float
    ssb_before: float | None = Field(None, description="In the year of advice, at this F")
    ssb_change: float | None
    tac_change: float | None
    advice_change: float | None
    risk: float | None = Field(description="The chance of SSB under Blim, if this catch is removed")
    quota: Quota | None


class ScenarioRow(Record):
    basis: str
    outcome: Outcome | None = Field(description="null: no F reaches the target")
    remark: str = ""


class FirstYear(Record):
    """The year after the data. `f` and the catches are null where advice applies to it."""

    year: int
    ssb: float
    recruits: float
    f: float | None = None
    catch: float | None = None
    landings: float | None = None
    basis: str = ""


class ScenarioTable(Record):
    year: int = Field(description="Of the advice")
    advice: ScenarioRow | None = Field(description="null without Fmsy and MSY Btrigger")
    rows: list[ScenarioRow]
    points: Points
    points_source: str
    first_year: FirstYear
    ssb: float = Field(description="In the year of advice")
    recruits: float = Field(description="In each projected year")
    recruitment_years: tuple[int, int]
    recruitment_age: int
    fbar_ages: tuple[int, int]
    multiplier: float | None = Field(
        description="Removals per unit reported. null: the catch is taken as true"
    )
    landed_share: dict[int, float] = Field(description="Of each past year's catch. Empty with no discards")
    assumptions: list[str]
    cautions: list[str]
    lacking: list[str] = Field(description="Why a point that the run was to set has no value")

    @property
    def all_rows(self) -> list[ScenarioRow]:
        return [self.advice, *self.rows] if self.advice else self.rows
