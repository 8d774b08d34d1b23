"""The choices behind reference points."""

from typing import Literal, Self

from pydantic import Field, model_validator

from fullcatch_core.contracts._points import HIGHEST_F, Biomass, check_rising
from fullcatch_core.data._ranges import YearRange
from fullcatch_core.data.series import Strict, Year

Curve = Literal["ricker", "beverton-holt", "hockey-stick", "hockey-stick-at-blim"]
CURVE_LABELS: dict[Curve, str] = {
    "ricker": "Ricker",
    "beverton-holt": "Beverton-Holt",
    "hockey-stick": "Hockey stick",
    "hockey-stick-at-blim": "Hockey stick at Blim",
}
_MOST_SIMULATED = 400_000


class PointsOptions(Strict):
    curves: list[Curve] = Field(
        ["ricker", "beverton-holt", "hockey-stick"],
        min_length=1,
        max_length=4,
        title="Stock-recruit curves",
        description="Several are weighted by the bootstrap.",
    )
    ssb_years: YearRange | None = Field(
        None, title="Years of spawning", description="The pairs to fit. Empty: all."
    )
    excluded_years: list[Year] = Field([], max_length=200, title="Years of spawning left out")
    recruitment_lag: int | None = Field(
        None,
        ge=0,
        le=30,
        title="Years from spawning to recruitment",
        description="Empty: the first age. Add 1 for autumn spawners.",
    )
    autocorrelation: float | None = Field(
        None, gt=-1, lt=1, title="Autocorrelation of recruitment", description="Empty: estimated."
    )
    stock_type: Literal[1, 2, 3, 4, 5, 6] | None = Field(
        None,
        title="ICES stock type",
        description="1: rare huge year classes. 2: recruitment falls at low SSB. 3: it rises throughout. "
        "4: it rises as SSB falls. 5: no signal. 6: no signal, in a narrow range of SSB. Empty: suggested by the pairs.",
    )
    blim: Biomass | None = Field(None, title="Blim", description="Empty: by the stock type.")
    bpa: Biomass | None = Field(None, title="Bpa", description="Empty: Blim × exp(1.645 σ).")
    sigma_b: float | None = Field(
        None, ge=0, le=2, title="σ of log SSB", description="In the last year. Empty: the fit's, or else 0.2."
    )
    msy_btrigger: Biomass | None = Field(None, title="MSY Btrigger", description="Empty: by ICES's rule.")
    previous_btrigger: Biomass | None = Field(
        None, title="MSY Btrigger so far", description="It stays, unless the rule gives a higher one."
    )
    years_at_fmsy: int = Field(
        5,
        ge=0,
        le=5,
        title="Years at or below Fmsy",
        description="How many of the last five, before MSY Btrigger may rise above Bpa.",
    )
    biology_years: YearRange | None = Field(
        None, title="Weights, maturity and M from", description="Empty: the five years before the last."
    )
    selectivity_years: YearRange | None = Field(
        None, title="Selectivity and discards from", description="Empty: the five years before the last."
    )
    constant: bool = Field(False, title="Use their means", description="No: each year draws one of them.")
    f_cv: float = Field(0.212, ge=0, le=1, title="Advice error in F")
    f_phi: float = Field(0.423, ge=0, le=0.95, title="Its autocorrelation")
    ssb_cv: float = Field(0, ge=0, le=1, title="Error in SSB")
    replicates: int = Field(1000, ge=50, le=10_000, title="Simulated stocks")
    f_values: int = Field(40, ge=30, le=401, title="Values of F")
    highest_f: float | None = Field(
        None, ge=0.05, le=HIGHEST_F, title="Highest F", description="Empty: found by a small trial."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_rising(self, "blim", "bpa")
        check_rising(self, "blim", "msy_btrigger")
        if self.replicates * self.f_values > _MOST_SIMULATED:
            raise ValueError(
                f"{self.replicates:,} stocks at {self.f_values} values of F are too many. "
                f"Keep their product within {_MOST_SIMULATED:,}."
            )
        return self
