"""Settings of the cohort model."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field

from fullcatch_core.data.series import Strict, Timing
from fullcatch_core.models.bounds import Bounds, Period, describe_catch, disjoint
from fullcatch_core.models.settings import BASIC, AgeRange, Settings

# The paper's figure.
DEFAULT_CATCH_SD = 0.072
SMALLEST_CATCH_SD, LARGEST_CATCH_SD = 0.001, 0.5


class MortalityPeriod(Period):
    value: float = Field(gt=0, le=5, title="M")
    ages: AgeRange | None = Field(None, title="Ages (all if empty)")


def _no_overlap(periods: list[MortalityPeriod]) -> list[MortalityPeriod]:
    for age in {0, *(period.ages[0] for period in periods if period.ages)}:
        disjoint([one for one in periods if one.ages is None or one.ages[0] <= age <= one.ages[1]])
    return periods


class SurveySettings(Strict):
    use: bool = Field(True, title="Use")
    timing: Timing | None = Field(None, title="Time of year (0 to 1)")
    ages: AgeRange | None = Field(None, title="Ages")
    plus_group: bool | None = Field(None, title="Last age is a plus group")
    shared_q: AgeRange | None = Field(None, title="Ages that share one Q")


class CohortSettings(Settings):
    model: Literal["cohort"] = "cohort"
    catch: Literal["censored", "noisy", "reported"] | None = Field(
        None,
        title="Catch",
        description="censored: within the bounds. noisy: the landings with error. reported: the landings exactly.",
        json_schema_extra=BASIC,
    )
    bounds: Bounds = Field([], description="Years in no period are trusted.")
    ages: AgeRange | None = Field(
        None, title="Ages", description="First and last age.", json_schema_extra=BASIC
    )
    plus_group: bool | None = Field(
        None, title="Plus group", description="The last age holds all older fish.", json_schema_extra=BASIC
    )
    natural_mortality: Annotated[list[MortalityPeriod], AfterValidator(_no_overlap)] = Field(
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
    compare_reported: bool = Field(
        True, title="Compare with reported", description="Also fit the stock with its landings taken as true."
    )
    draws: int = Field(
        1000, ge=100, le=10_000, title="Draws", description="Draws for intervals, in each of four chains."
    )
    indices: dict[str, SurveySettings] = Field({}, title="Surveys")

    @property
    def given_catch_sd(self) -> float:
        """The number that was set, or the default where it is to be estimated."""
        return DEFAULT_CATCH_SD if self.catch_sd == "estimate" else self.catch_sd

    def as_reported(self) -> Self | None:
        if self.catch == "reported" or not self.compare_reported:
            return None
        return self.model_copy(update={"catch": "reported", "bounds": []})

    def described(self) -> str:
        return describe_catch(self.catch, self.bounds)
