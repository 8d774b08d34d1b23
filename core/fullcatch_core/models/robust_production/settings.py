"""Settings of the robust production model."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, field_validator

from fullcatch_core.biomass._settings import (
    BiomassIndexChoice,
    BiomassPriors,
    FirstDepletionSetting,
    Likelihood,
    OutlierShare,
    OutlierWidth,
    ResilienceSetting,
)
from fullcatch_core.contracts._settings import BASIC, Settings
from fullcatch_core.data._ranges import Period, disjoint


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


class RobustPriors(BiomassPriors):
    pass


class IndexSettings(BiomassIndexChoice):
    from_landings: bool | None = Field(None, title="A CPUE from the reported landings")


class RobustSettings(Settings):
    model: Literal["robust-production"] = "robust-production"
    likelihood: Likelihood = "robust"
    resilience: ResilienceSetting = "unknown"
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
    first_depletion: FirstDepletionSetting = None
    outlier_share: OutlierShare = 0.05
    outlier_width: OutlierWidth = 3.0
    indices: dict[str, IndexSettings] = Field({}, title="Indices")
    priors: RobustPriors = Field(RobustPriors(), title="Priors")

    def described(self) -> str:
        adjusted = self.adjustments and (self.adjust_catch or self.adjust_cpue)
        return (", normal likelihood" if self.likelihood == "normal" else "") + (
            ", adjusted" if adjusted else ""
        )
