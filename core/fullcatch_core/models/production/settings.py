"""Settings of the production model."""

from typing import Literal

from pydantic import Field

from fullcatch_core.biomass._settings import (
    BiomassIndexChoice,
    BiomassPriors,
    FirstDepletionSetting,
    Likelihood,
    OutlierShare,
    OutlierWidth,
    ResilienceSetting,
)
from fullcatch_core.contracts._settings import BASIC, BoundedSettings
from fullcatch_core.priors._positive import CatchabilityPrior, SdPrior

Preset = Literal["hammond-trenkel-1", "hammond-trenkel-2", "meyer-millar-albacore"]
ProcessError = Literal["lognormal", "normal"]


class ProductionPriors(BiomassPriors):
    process_sd: SdPrior | None = Field(None, title="Process error sd")
    effort_sd: SdPrior | None = Field(None, title="Sd of catch about effort")
    effort_q: CatchabilityPrior | None = Field(None, title="Fleet catchability")
    walk_scale: SdPrior | None = Field(None, title="Scale of yearly steps in log F")


class IndexSettings(BiomassIndexChoice):
    pass


class ProductionSettings(BoundedSettings):
    model: Literal["production"] = "production"
    catch: Literal["censored", "reported", "effort", "suspect"] | None = Field(
        None,
        title="Catch",
        description="censored: within the bounds. reported: equal to the landings. effort: from effort alone. "
        "suspect: each bounded year may be honest.",
        json_schema_extra=BASIC,
    )
    resilience: ResilienceSetting = "unknown"
    likelihood: Likelihood = "normal"
    preset: Preset | None = Field(
        None, title="Preset", description="The priors of a published analysis. They suit only its stocks."
    )
    bmsy_over_k: float = Field(
        0.5,
        ge=0.2,
        le=0.8,
        title="Bmsy/K",
        description="The shape of the production curve: 0.5 is Schaefer's and 0.368 is Fox's.",
    )
    process_error: ProcessError | None = Field(
        None, title="Process error", description="Lognormal in biomass, or normal in B/K as in the paper."
    )
    use_effort: bool = Field(
        True, title="Use effort", description="Let the stock's effort series, if any, guide censored catches."
    )
    first_depletion: FirstDepletionSetting = None
    outlier_share: OutlierShare = 0.05
    outlier_width: OutlierWidth = 3.0
    indices: dict[str, IndexSettings] = Field({}, title="Indices")
    priors: ProductionPriors = Field(ProductionPriors(), title="Priors")

    def described(self) -> str:
        return super().described() + (", robust" if self.likelihood == "robust" else "")
