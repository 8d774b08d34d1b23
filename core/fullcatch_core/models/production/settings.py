"""Settings of the production model."""

from typing import Literal, Self

from pydantic import Field

from fullcatch_core.data.series import Strict, Timing
from fullcatch_core.models.bounds import Bounds, describe_catch
from fullcatch_core.models.outliers import Likelihood, OutlierShare, OutlierWidth
from fullcatch_core.models.priors import CatchabilityPrior, Prior, SdPrior
from fullcatch_core.models.settings import BASIC, Settings

Preset = Literal["hammond-trenkel-1", "hammond-trenkel-2", "meyer-millar-albacore"]
Resilience = Literal["unknown", "very-low", "low", "medium", "high"]
ProcessError = Literal["lognormal", "normal"]


class ProductionPriors(Strict):
    r: Prior | None = Field(None, title="Growth rate r")
    K: Prior | None = Field(None, title="Carrying capacity K")
    initial_depletion: Prior | None = Field(None, title="B/K in the first year")
    process_sd: SdPrior | None = Field(None, title="Process error sd")
    index_sd: SdPrior | None = Field(None, title="Index error sd")
    q: CatchabilityPrior | None = Field(None, title="Index catchability q")
    effort_sd: SdPrior | None = Field(None, title="Sd of catch about effort")
    effort_q: CatchabilityPrior | None = Field(None, title="Fleet catchability")
    walk_scale: SdPrior | None = Field(None, title="Scale of yearly steps in log F")


class IndexSettings(Strict):
    use: bool = Field(True, title="Use")
    timing: Timing | None = Field(None, title="Time of year (0 to 1)")
    q: CatchabilityPrior | None = Field(None, title="Own prior on q")
    sd: SdPrior | None = Field(None, title="Own prior on sd")


class ProductionSettings(Settings):
    model: Literal["production"] = "production"
    catch: Literal["censored", "reported", "effort"] | None = Field(
        None,
        title="Catch",
        description="censored: within the bounds. reported: equal to the landings. effort: from effort alone.",
        json_schema_extra=BASIC,
    )
    bounds: Bounds = Field([], description="Years in no period are trusted.")
    resilience: Resilience = Field(
        "unknown",
        title="Resilience",
        description="How fast the species can grow. It sets the default priors on r and K.",
        json_schema_extra=BASIC,
    )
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
    compare_reported: bool = Field(
        True, title="Compare with reported", description="Also fit the stock with its landings taken as true."
    )
    outlier_share: OutlierShare = 0.05
    outlier_width: OutlierWidth = 3.0
    indices: dict[str, IndexSettings] = Field({}, title="Indices")
    priors: ProductionPriors = Field(ProductionPriors(), title="Priors")

    def as_reported(self) -> Self | None:
        if self.catch == "reported" or not self.compare_reported:
            return None
        return self.model_copy(update={"catch": "reported", "bounds": []})

    def described(self) -> str:
        return describe_catch(self.catch, self.bounds) + (", robust" if self.likelihood == "robust" else "")
