"""Settings that the production models share."""

from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from fullcatch_core.biomass._late_index import FirstDepletion
from fullcatch_core.contracts._settings import BASIC
from fullcatch_core.data._observations import IndexChoice
from fullcatch_core.data.series import Strict
from fullcatch_core.equations._outliers import Outliers
from fullcatch_core.priors._positive import CatchabilityPrior, Prior, SdPrior

Resilience = Literal["unknown", "very-low", "low", "medium", "high"]
ResilienceSetting = Annotated[
    Resilience,
    Field(
        title="Resilience",
        description="How fast the species can grow. It sets the default priors on r and K.",
        json_schema_extra=BASIC,
    ),
]
FirstDepletionSetting = Annotated[
    FirstDepletion | None,
    Field(
        title="B/K at the first index",
        description="even: its prior is spread evenly. implied: it follows from the other priors and the catches. "
        "By default it is even if heavy catches came before any index and K has its default prior.",
    ),
]
Likelihood = Annotated[
    Literal["normal", "robust"],
    Field(
        title="Likelihood",
        description="robust: a few index values may be outliers, which then count for little.",
        json_schema_extra=BASIC,
    ),
]


OutlierShare = Annotated[
    float,
    Field(
        gt=0,
        le=0.5,
        title="Share of outliers α",
        description="Their expected share, if the likelihood is robust.",
    ),
]


OutlierWidth = Annotated[
    float,
    Field(
        ge=1.5,
        le=100,
        title="Width of outliers g",
        description="Their scale, in ordinary standard deviations.",
    ),
]


def outliers_of(settings: Any) -> Outliers | None:
    """The mixture that a production model's settings ask for; None for the normal likelihood."""
    if settings.likelihood == "normal":
        return None
    return Outliers(np.float64(settings.outlier_share), np.float64(settings.outlier_width))


class BiomassPriors(Strict):
    r: Prior | None = Field(None, title="Growth rate r")
    K: Prior | None = Field(None, title="Carrying capacity K")
    initial_depletion: Prior | None = Field(None, title="B/K in the first year")
    index_sd: SdPrior | None = Field(None, title="Index error sd")
    q: CatchabilityPrior | None = Field(None, title="Index catchability q")


class BiomassIndexChoice(IndexChoice):
    q: CatchabilityPrior | None = Field(None, title="Own prior on q")
    sd: SdPrior | None = Field(None, title="Own prior on sd")
