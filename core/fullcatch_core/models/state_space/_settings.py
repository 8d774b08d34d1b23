"""Settings of the state-space model. A null takes the preset's choice, or else our own default."""

from collections import Counter
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from fullcatch_core.ages._settings import AgeIndexChoice, MortalityPeriods
from fullcatch_core.contracts._settings import BASIC, BoundedSettings
from fullcatch_core.data._index_ages import Measure
from fullcatch_core.data._ranges import AgeRange
from fullcatch_core.data.series import Age, Series, StockData, Year
from fullcatch_core.models.state_space._arrays import ErrorCorrelation, FCorrelation, Recruitment

# The name of the fishery in settings and results. As a key it also stands for each fleet that has no entry.
CATCH = "catch"


def _each_once(groups: list[list[int]]) -> list[list[int]]:
    counts = Counter(member for group in groups for member in group)
    if repeated := [member for member, count in counts.items() if count > 1]:
        raise ValueError(f"{repeated[0]} is listed twice. Put it in one group only.")
    return groups


def _for_the_catch(groups: Any) -> Any:
    return {CATCH: groups} if isinstance(groups, list) else groups


def _each_year_once(years: list[int | list[int]]) -> list[int | list[int]]:
    _each_once(year_groups(years))
    return years


def year_groups(years: list[int | list[int]]) -> list[list[int]]:
    return [one if isinstance(one, list) else [one] for one in years]


AgeGroups = Annotated[list[list[Age]], Field(max_length=200), AfterValidator(_each_once)]
GroupsByFleet = Annotated[dict[str, AgeGroups], BeforeValidator(_for_the_catch)]
GRID: dict[str, Any] = {"control": "age-grid"}


class StateSpaceIndex(AgeIndexChoice):
    measure: Measure | None = Field(None, title="Without ages, it follows")
    year_effects: bool | None = Field(None, title="Year effects")
    correlation: ErrorCorrelation | None = Field(None, title="Errors over ages")

    def measure_of(self, series: Series) -> Measure:
        return self.measure or super().measure_of(series)


class StateSpaceSettings(BoundedSettings):
    model: Literal["state-space"] = "state-space"
    preset: Literal["sam", "ccam"] | None = Field(
        None,
        title="Preset",
        description="sam: SAM's default configuration. ccam: a censored total and a composition, as in CCAM.",
        json_schema_extra=BASIC,
    )
    catch: Literal["suspect", "censored", "scaled", "reported"] | None = Field(
        None,
        title="Catch",
        description="suspect: the data say which years were under-reported. censored: within the bounds. "
        "scaled: a free multiplier in each bounded year. reported: as landed.",
        json_schema_extra=BASIC,
    )
    ages: AgeRange | None = Field(
        None, title="Ages", description="First and last age.", json_schema_extra=BASIC
    )
    plus_group: bool | None = Field(
        None, title="Plus group", description="The last age holds all older fish.", json_schema_extra=BASIC
    )
    fbar_ages: AgeRange | None = Field(
        None, title="Fbar ages", description="The ages that Fbar averages.", json_schema_extra=BASIC
    )
    recruitment: Recruitment | None = Field(
        None, title="Recruitment", description="What recruits vary about.", json_schema_extra=BASIC
    )
    natural_mortality: MortalityPeriods = Field(
        [], title="Natural mortality", description="Replaces the stock's own values there."
    )
    scaled_catch_years: Annotated[list[Year | list[Year]], AfterValidator(_each_year_once)] = Field(
        [], title="Scaled years", description="Years with a free multiplier, if not those of the bounds."
    )
    censored_ages: AgeRange | None = Field(
        None,
        title="Censored ages",
        description="For high-grading: the multipliers apply to these ages alone.",
    )
    catch_sd: float | None = Field(
        None,
        ge=0,
        le=0.5,
        title="Catch sd",
        description="The error of a year's log total, which all its ages share.",
    )
    catch_correlation: ErrorCorrelation | None = Field(
        None, title="Catch errors over ages", description="ar: neighbouring ages err together."
    )
    f_correlation: FCorrelation | None = Field(
        None, title="F steps over ages", description="equal: all ages correlate alike. ar: near ages do more."
    )
    separate_fleets: bool | None = Field(
        None,
        title="Separate fleets",
        description="Each fleet has its own F. Otherwise their catches are summed.",
    )
    survival_year_effects: bool | None = Field(
        None,
        title="Survival year effects",
        description="A further error in survival that all ages of a year share.",
    )
    weak_priors: bool | None = Field(
        None,
        title="Weak priors",
        description="Keep each sd from collapsing to 0, and each correlation from 1.",
    )
    f_state_groups: GroupsByFleet = Field({}, title="Ages that share F", json_schema_extra=GRID)
    f_sd_groups: GroupsByFleet = Field({}, title="Ages that share the sd of F steps", json_schema_extra=GRID)
    n_sd_groups: AgeGroups | None = Field(
        None, title="Ages that share the sd of log N", json_schema_extra=GRID
    )
    catchability_groups: dict[str, AgeGroups] = Field(
        {}, title="Ages that share a catchability", json_schema_extra=GRID
    )
    sd_groups: GroupsByFleet = Field({}, title="Ages that share an observation sd", json_schema_extra=GRID)
    distance_groups: GroupsByFleet = Field(
        {},
        title="Steps that share a distance",
        description="For ar errors. A step to the next age is named by its younger age.",
        json_schema_extra=GRID,
    )
    sam_configuration: str | None = Field(
        None,
        max_length=100_000,
        title="SAM's configuration",
        description="The text of a saved model.cfg. It fills in the settings that are left empty.",
        json_schema_extra={"control": "text-file"},
    )
    draws: int = Field(
        250, ge=100, le=10_000, title="Draws", description="A quarter of the joint draws kept for forecasts."
    )
    indices: dict[str, StateSpaceIndex] = Field({}, title="Surveys")

    def treatment(self, data: StockData) -> str:
        return "scaled" if self.catch is None and self.scaled_catch_years else super().treatment(data)

    def as_reported(self) -> "StateSpaceSettings | None":
        plain = super().as_reported()
        return plain and plain.model_copy(update={"scaled_catch_years": []})
