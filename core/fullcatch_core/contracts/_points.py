"""Reference points as a group writes them down."""

from datetime import date
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from fullcatch_core.data._product_units import UNKNOWN_WEIGHT
from fullcatch_core.data.series import Age, Strict
from fullcatch_core.data.units import standard_unit
from fullcatch_core.wording import span

POINT_LABELS = {
    "blim": "Blim",
    "bpa": "Bpa",
    "msy_btrigger": "MSY Btrigger",
    "flim": "Flim",
    "fpa": "Fpa",
    "fp05": "Fp05",
    "fmsy": "Fmsy",
    "fmsy_lower": "Fmsy lower",
    "fmsy_upper": "Fmsy upper",
    "fmsy_uncapped": "Fmsy before its cap",
}
BIOMASS_POINTS = ("blim", "bpa", "msy_btrigger")
HIGHEST_F = 5.0

Biomass = Annotated[float, Field(gt=0, lt=1e20)]
FishingMortality = Annotated[float, Field(gt=0, le=HIGHEST_F)]


def check_rising(source: Strict, *names: str) -> None:
    given = [(name, value) for name in names if (value := getattr(source, name)) is not None]
    for (first, low), (second, high) in pairwise(given):
        if low > high:
            raise ValueError(
                f"{POINT_LABELS[first]} ({low:,.10g}) is above {POINT_LABELS[second]} ({high:,.10g}). "
                "Correct one of them, and check that both are in the same unit."
            )


class Points(Strict):
    """Reference points to advise by. Biomasses are in the unit of SSB, and each F is an Fbar."""

    blim: Biomass | None = Field(None, title="Blim")
    bpa: Biomass | None = Field(None, title="Bpa")
    msy_btrigger: Biomass | None = Field(None, title="MSY Btrigger")
    fmsy: FishingMortality | None = Field(None, title="Fmsy")
    fmsy_lower: FishingMortality | None = Field(None, title="Fmsy lower")
    fmsy_upper: FishingMortality | None = Field(None, title="Fmsy upper")
    fpa: FishingMortality | None = Field(None, title="Fpa")
    flim: FishingMortality | None = Field(None, title="Flim")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        # Fp05 is found with the advice rule and Flim without, so Fpa may lie above Flim.
        check_rising(self, "blim", "bpa")
        check_rising(self, "blim", "msy_btrigger")
        check_rising(self, "fmsy_lower", "fmsy", "fmsy_upper")
        return self

    def values(self) -> dict[str, float]:
        return self.model_dump(exclude_none=True)


class AgreedPoints(Strict):
    """The points that a stock's group has fixed, with the scales that they are on, where those are stated."""

    points: Points
    reason: str = Field(max_length=2000)
    agreed_on: date
    unit: str | None = Field(None, max_length=200, description="Of the biomasses")
    fbar_ages: tuple[Age, Age] | None = None

    @property
    def source(self) -> str:
        return f"Agreed points, recorded on {self.agreed_on:%Y-%m-%d}: {self.reason}"

    def mismatch(self, unit: str, fbar_ages: tuple[int, int] | None) -> str | None:
        """Why they cannot be laid against a run with SSB in `unit` and F averaged over `fbar_ages`."""
        units = {standard_unit(one) or one for one in (self.unit, unit) if one and one != UNKNOWN_WEIGHT}
        if len(units) > 1:
            return f"The agreed points are in {self.unit}, and this run's SSB is in {unit}."
        if self.fbar_ages and fbar_ages and self.fbar_ages != fbar_ages:
            return f"The agreed Fs are for ages {span(*self.fbar_ages)}, and this run's Fbar for {span(*fbar_ages)}."
        return None
