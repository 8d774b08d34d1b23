"""What a strategy evaluation is asked. Options left as null are filled in from the run, and shown with the answer."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fullcatch_core.advice._points_options import Curve
from fullcatch_core.contracts._points import HIGHEST_F, AgreedPoints, Biomass, FishingMortality
from fullcatch_core.data._ranges import YearRange
from fullcatch_core.data.series import Strict

Assessment = Literal["reported", "bounds", "suspect", "shortcut", "perfect", "none"]
RuleName = Literal["ices", "constant-f", "constant-catch", "index", "own"]
Misreporting = Literal["none", "estimated", "multiple", "tonnage", "fading", "quota-bites"]

Amount = Annotated[float, Field(ge=0, lt=1e20)]
Name = Annotated[str, Field(min_length=1, max_length=120)]
Multiples = Annotated[list[Annotated[float, Field(ge=0, le=20)]], Field(min_length=1, max_length=30)]
F_RULES: tuple[RuleName, ...] = ("ices", "constant-f")


class Procedure(Strict):
    """An assessment and a rule."""

    name: Name | None = Field(None, title="Name")
    assessment: Assessment | None = Field(
        None,
        title="Assessment",
        description="Empty: it trusts the landings, or there is none if the rule needs none.",
    )
    rule: RuleName = Field("ices", title="Rule")
    f: float | None = Field(None, ge=0, le=HIGHEST_F, title="Target F", description="Empty: Fmsy.")
    trigger: Biomass | None = Field(None, title="Trigger", description="Empty: MSY Btrigger.")
    catch: Amount | None = Field(None, title="Constant catch", description="Empty: the first year's quota.")
    max_change: float | None = Field(
        None, gt=0, le=1, title="Limit on yearly change", description="0.2 is 20%. Empty: none."
    )
    deduct: bool = Field(
        True, title="Deduct missing catch", description="From the advice, to give the quota."
    )
    multiplier: float | None = Field(
        None, gt=0, le=100, title="Removals per unit reported", description="Empty: as the assessment finds."
    )
    upper: float | None = Field(
        None, gt=1, le=20, title="Upper bound", description="In years to come. Empty: 2, or 2.5 if suspect."
    )
    weigh_every: int = Field(
        3,
        ge=1,
        le=10,
        title="Years between weighings",
        description="For suspect. The fit is updated every year.",
    )
    error_cv: float = Field(0.2, ge=0, le=1, title="Short cut's error", description="The sd of its log.")
    error_phi: float = Field(0.5, ge=0, le=0.95, title="Its autocorrelation")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.rule in F_RULES and self.assessment == "none":
            raise ValueError(f'the rule "{self.rule}" sets an F, which needs an assessment. Choose one.')
        for field, rules in (("f", F_RULES), ("trigger", ("ices",)), ("catch", ("constant-catch",))):
            if getattr(self, field) is not None and self.rule not in rules:
                raise ValueError(
                    f'the rule "{self.rule}" has no use for {field}. Remove it, or change the rule.'
                )
        if self.upper is not None and self.assessment not in ("bounds", "suspect"):
            raise ValueError(
                'only "bounds" and "suspect" have an upper bound. Remove it, or change the assessment.'
            )
        return self


class Scenario(Strict):
    """What happens that the managers are not told."""

    name: Name | None = Field(None, title="Name")
    misreporting: Misreporting = Field("none", title="Misreporting")
    value: Amount | None = Field(
        None,
        title="Its size",
        description="A multiple of the quota; the missing tonnage; or the share of a cut that is taken anyway.",
    )
    fade_years: int = Field(10, ge=1, le=100, title="Years to fade out")
    survey_drift: float = Field(
        0, ge=-0.2, le=0.2, title="Survey drift", description="0.02: catchability rises 2% a year."
    )
    mortality_rise: float = Field(0, ge=0, le=2, title="Rise in M", description="Added at every age.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        kind, value = self.misreporting, self.value
        if value is None:
            if kind == "tonnage":
                raise ValueError("the tonnage has no value. Give the catch that goes missing each year.")
        elif kind in ("none", "estimated"):
            raise ValueError(f'misreporting "{kind}" takes no value. Remove it, or choose "multiple".')
        elif kind in ("multiple", "fading") and not 0.1 <= value <= 20:
            raise ValueError(
                f"{value:g} is no likely multiple of the quota. Give one from 0.1 to 20, such as 1.5."
            )
        elif kind == "quota-bites" and value > 1:
            raise ValueError(f"{value:g} is more than the whole cut. Give a share from 0 to 1.")
        return self


class Search(Strict):
    """Every pair of these multiples of a procedure's own F and trigger is tried."""

    procedure: Name | None = Field(
        None, title="Procedure", description="Empty: the first with the ICES rule."
    )
    scenario: Name | None = Field(None, title="Scenario", description="Empty: the last.")
    f_multiples: Multiples = Field([0.4, 0.7, 1, 1.3, 1.6, 2], title="Multiples of F")
    trigger_multiples: Multiples = Field([1, 1.5, 2], title="Multiples of the trigger")
    risk: float = Field(0.05, gt=0, le=0.5, title="Highest risk 3")


class StrategyOptions(Strict):
    replicates: int = Field(200, ge=2, le=10_000, title="Replicates")
    years: int = Field(20, ge=1, le=200, title="Years of advice")
    procedures: list[Procedure] = Field(
        [], max_length=12, title="Procedures", description="Empty: the ICES rule, with and without trust."
    )
    scenarios: list[Scenario] = Field(
        [], max_length=8, title="Scenarios", description="Empty: with and without misreporting."
    )
    search: Search | None = Field(None, title="Search for the best F and trigger")
    blim: Biomass | None = Field(None, title="Blim", description="Empty: the agreed one, or else the run's.")
    first_quota: Amount | None = Field(
        None, title="Quota of the first year", description="Empty: the last reported catch."
    )
    highest_f: FishingMortality = Field(2, title="Highest F that the fleet can reach")
    process_error: bool = Field(True, title="Process error", description="In survival or growth, as fitted.")
    curves: list[Curve] | None = Field(
        None,
        min_length=1,
        max_length=4,
        title="Stock-recruit curves",
        description="Empty: as for reference points.",
    )
    ssb_years: YearRange | None = Field(
        None, title="Years of spawning", description="The pairs to fit. Empty: as for reference points."
    )
    use_agreed_points: bool = Field(True, title="Use the agreed points", description="No: this run's own.")
    agreed_points: AgreedPoints | None = Field(None, description="The server fills these in from the stock.")


# The options that only a model with ages can use.
BY_AGE_ONLY = ("curves", "ssb_years", "use_agreed_points")
