"""Settings of the survey-only model."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from fullcatch_core.ages._settings import AgeIndexChoice
from fullcatch_core.contracts._settings import BASIC, Settings
from fullcatch_core.data._ranges import AgeRange, YearRange
from fullcatch_core.data.series import Strict
from fullcatch_core.priors._positive import CatchabilityPrior, SdPrior
from fullcatch_core.priors._real import AnyRealPrior, RealPrior
from fullcatch_core.wording import span


def _above_zero(prior: AnyRealPrior) -> AnyRealPrior:
    if prior.limits()[0] <= 0:
        raise ValueError(
            "this prior allows zero or less, which is impossible. Give it a lower limit above 0."
        )
    return prior


PositivePrior = Annotated[RealPrior, AfterValidator(_above_zero)]


class SurveyOnlyPriors(Strict):
    log_first_f: RealPrior | None = Field(None, title="Log of fully selected F in the first year")
    walk_sd: SdPrior | None = Field(None, title="Sd of yearly steps in log F")
    l50: RealPrior | None = Field(None, title="Fleet L50 (cm)")
    fleet_range: PositivePrior | None = Field(None, title="Fleet selection range (cm)")
    lorenzen_alpha: PositivePrior | None = Field(None, title="Lorenzen's α (M at 1 g)")
    lorenzen_beta: RealPrior | None = Field(None, title="Lorenzen's β")
    a50: RealPrior | None = Field(None, title="Survey A50 (years)")
    survey_range: PositivePrior | None = Field(None, title="Survey selection range (years)")
    q: CatchabilityPrior | None = Field(None, title="Catchability relative to the reference survey")
    index_sd: SdPrior | None = Field(None, title="Survey error sd at each age")


class SurveySettings(AgeIndexChoice):
    a50: RealPrior | None = Field(None, title="Own prior on A50")
    survey_range: PositivePrior | None = Field(None, title="Own prior on selection range")
    q: CatchabilityPrior | None = Field(None, title="Own prior on q")
    sd: SdPrior | None = Field(None, title="Own prior on sd")


class SurveyOnlySettings(Settings):
    model: Literal["survey-only"] = "survey-only"
    ages: AgeRange | None = Field(
        None,
        title="Ages",
        description="Youngest and oldest age. There is no plus group.",
        json_schema_extra=BASIC,
    )
    fbar_ages: AgeRange | None = Field(
        None, title="Ages of Fbar", description="The ages over which F is averaged.", json_schema_extra=BASIC
    )
    minimum_landing_size: float | None = Field(
        None,
        gt=0,
        le=500,
        title="Minimum landing size",
        description="In cm. It centres the prior on the length at which the fleet keeps half of the fish.",
        json_schema_extra=BASIC,
    )
    calibration: YearRange | None = Field(
        None,
        title="Calibration period",
        description="Years whose reported catch you trust. The estimated catch is scaled to match it there.",
        json_schema_extra=BASIC,
    )
    weight_unit: Literal["kg", "g"] | None = Field(
        None,
        title="Unit of the stock weights",
        description="Needed only where the data do not state it. Natural mortality follows from it.",
        json_schema_extra=BASIC,
    )
    length_weight_a: float = Field(
        0.01,
        ge=1e-5,
        le=1,
        title="Length-weight a",
        description="In grams = a × cm^b, which gives the lengths of a stock without length at age.",
    )
    length_weight_b: float = Field(3.0, ge=2, le=4, title="Length-weight b")
    reference: str | None = Field(
        None, title="Reference survey", description="Abundance is in the units of this survey."
    )
    zeros: Literal["missing", "replace"] = Field(
        "missing", title="Survey zeros", description="Leave them out, or replace them with a small value."
    )
    zero_value: float = Field(
        0.01, gt=0, lt=1e100, title="Value for a zero", description="In the survey's units. Cook used 0.01."
    )
    indices: dict[str, SurveySettings] = Field({}, title="Surveys")
    priors: SurveyOnlyPriors = Field(SurveyOnlyPriors(), title="Priors")

    def leaving_out(self, name: str) -> dict[str, Any]:
        return super().leaving_out(name) | ({"reference": None} if self.reference == name else {})

    def described(self) -> str:
        return f", calibrated on {span(*self.calibration)}" if self.calibration else ""
