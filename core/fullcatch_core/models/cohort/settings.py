"""Settings of the cohort model."""

from typing import Annotated, Literal

from pydantic import Field

from fullcatch_core.ages._settings import AgeIndexChoice, MortalityPeriods
from fullcatch_core.contracts._settings import BASIC, BoundedSettings
from fullcatch_core.data._ranges import AgeRange

# The paper's figure.
DEFAULT_CATCH_SD = 0.072
SMALLEST_CATCH_SD, LARGEST_CATCH_SD = 0.001, 0.5


class SurveySettings(AgeIndexChoice):
    shared_q: AgeRange | None = Field(None, title="Ages that share one Q")


class CohortSettings(BoundedSettings):
    model: Literal["cohort"] = "cohort"
    catch: Literal["censored", "noisy", "reported"] | None = Field(
        None,
        title="Catch",
        description="censored: within the bounds. noisy: the landings with error. reported: the landings exactly.",
        json_schema_extra=BASIC,
    )
    ages: AgeRange | None = Field(
        None, title="Ages", description="First and last age.", json_schema_extra=BASIC
    )
    plus_group: bool | None = Field(
        None, title="Plus group", description="The last age holds all older fish.", json_schema_extra=BASIC
    )
    natural_mortality: MortalityPeriods = Field(
        [],
        title="Natural mortality",
        description="Replaces the stock's own values there.",
        json_schema_extra=BASIC,
    )
    catch_sd: Annotated[float, Field(ge=SMALLEST_CATCH_SD, le=LARGEST_CATCH_SD)] | Literal["estimate"] = (
        Field(
            DEFAULT_CATCH_SD,
            title="Catch sd",
            description='The error of a measured log catch, or "estimate".',
        )
    )
    censored_ages: AgeRange | None = Field(
        None, title="Censored ages", description="For high-grading: the bounds apply to these ages alone."
    )
    oldest_f_ages: AgeRange | None = Field(
        None, title="Ages that set the oldest F", description="F at the oldest true age is their mean."
    )
    plus_dynamics: Literal["catch", "combined"] = Field(
        "catch",
        title="Plus group dynamics",
        description="catch: its numbers follow from its catch. combined: they also carry over between years.",
    )
    fbar_ages: AgeRange | None = Field(None, title="Fbar ages", description="The ages that Fbar averages.")
    shared_tau: bool = Field(False, title="One tau", description="All surveys have the same error sd.")
    draws: int = Field(
        1000, ge=100, le=10_000, title="Draws", description="Draws for intervals, in each of four chains."
    )
    indices: dict[str, SurveySettings] = Field({}, title="Surveys")

    @property
    def given_catch_sd(self) -> float:
        """The number that was set, or the default where it is to be estimated."""
        return DEFAULT_CATCH_SD if self.catch_sd == "estimate" else self.catch_sd
