"""Settings of the robust production model."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, field_validator

from fullcatch_core.data.series import Strict, Timing, Year
from fullcatch_core.models.bounds import Period, disjoint
from fullcatch_core.models.outliers import Likelihood, OutlierShare, OutlierWidth
from fullcatch_core.models.priors import CatchabilityPrior, Prior, SdPrior
from fullcatch_core.models.production.settings import Resilience
from fullcatch_core.models.settings import BASIC, Settings


class Adjustment(Period):
    """`unreported` is a share of the commercial catch really taken. `recreational` is added as a share of it."""

    unreported: float = Field(0.0, ge=0, title="Unreported share")
    recreational: float = Field(0.0, ge=0, title="Recreational share")

    @field_validator("unreported", "recreational")
    @classmethod
    def _below_one(cls, share: float) -> float:
        if share >= 1:
            raise ValueError(f"a share must be below 1, and this is {share:g}. Write 30% as 0.3.")
        return share


class RobustPriors(Strict):
    r: Prior | None = Field(None, title="Growth rate r")
    K: Prior | None = Field(None, title="Carrying capacity K")
    initial_depletion: Prior | None = Field(None, title="B/K in the first year")
    index_sd: SdPrior | None = Field(None, title="Index error sd")
    q: CatchabilityPrior | None = Field(None, title="Index catchability q")


class IndexSettings(Strict):
    use: bool = Field(True, title="Use")
    timing: Timing | None = Field(None, title="Time of year (0 to 1)")
    breaks: list[Year] = Field([], title="Years that start a new q", max_length=20)
    from_landings: bool | None = Field(None, title="A CPUE from the reported landings")
    q: CatchabilityPrior | None = Field(None, title="Own prior on q")
    sd: SdPrior | None = Field(None, title="Own prior on sd")


class RobustSettings(Settings):
    model: Literal["robust-production"] = "robust-production"
    likelihood: Likelihood = "robust"
    resilience: Resilience = Field(
        "unknown",
        title="Resilience",
        description="How fast the species can grow. It sets the default priors on r and K.",
        json_schema_extra=BASIC,
    )
    adjustments: Annotated[list[Adjustment], AfterValidator(disjoint)] = Field(
        [],
        title="Unreported and recreational catch",
        description="Catch = landings / (1 − unreported) × (1 + recreational), and CPUE = reported CPUE / "
        "(1 − unreported). Other years are taken as reported.",
        json_schema_extra=BASIC,
    )
    adjust_catch: bool = Field(
        True, title="Adjust the catch", description="Apply those shares to the landings."
    )
    adjust_cpue: bool = Field(
        True,
        title="Adjust CPUE",
        description="Apply the unreported share to each index made from the landings.",
    )
    sigma: Literal["estimated", "index-spread"] = Field(
        "estimated",
        title="Index error sd",
        description="index-spread: the sd of the log index itself, as in Chen's paper. It is too wide for a trend.",
    )
    outlier_share: OutlierShare = 0.05
    outlier_width: OutlierWidth = 3.0
    indices: dict[str, IndexSettings] = Field({}, title="Indices")
    priors: RobustPriors = Field(RobustPriors(), title="Priors")

    def described(self) -> str:
        adjusted = self.adjustments and (self.adjust_catch or self.adjust_cpue)
        return (", normal likelihood" if self.likelihood == "normal" else "") + (
            ", adjusted" if adjusted else ""
        )
