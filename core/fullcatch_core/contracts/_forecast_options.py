"""The assumptions of a forecast. Those left as null are filled in from the run, and shown with the answer."""

from typing import Literal, Self

from pydantic import Field, model_validator

from fullcatch_core.data._ranges import YearRange
from fullcatch_core.data.series import Strict

Basis = Literal["ices", "fmsy", "f40", "f01", "fmax", "status-quo", "f", "removals", "landings"]


class CatchOption(Strict):
    """`value` is the F or the catch where the basis is one of those, and otherwise a multiple of its F."""

    basis: Basis = Field(title="Basis")
    value: float = Field(1, ge=0, lt=1e100, title="Multiple, F or catch")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.basis in ("f", "removals", "landings") and "value" not in self.model_fields_set:
            raise ValueError(f'the option "{self.basis}" has no value. Give the F or the catch.')
        if self.basis == "ices" and self.value != 1:
            raise ValueError("the ICES rule takes no multiple. Remove its value.")
        return self


class ForecastOptions(Strict):
    years: int = Field(3, ge=1, le=10, title="Years of advice")
    interim_year: bool = Field(
        True, title="Interim year", description="The year after the data passes before advice applies."
    )
    interim_removals: float | None = Field(
        None, ge=0, lt=1e100, title="Interim removals", description="Empty: status quo F."
    )
    status_quo_years: int = Field(1, ge=1, le=20, title="Years in status quo F")
    average_years: int = Field(
        3,
        ge=1,
        le=20,
        title="Years averaged",
        description="For weights, maturity, M, selectivity and reporting.",
    )
    recruitment_years: YearRange | None = Field(
        None, title="Recruitment from", description="Age models resample these years."
    )
    multiplier: float | None = Field(
        None, gt=0, le=100, title="Removals per unit landed", description="Empty: as estimated lately."
    )
    limit: float | None = Field(
        None, gt=0, lt=1e100, title="Biomass limit", description="Empty: 0.3 Bmsy, or the lowest SSB."
    )
    f_limit: float | None = Field(None, gt=0, le=10, title="F limit")
    noise: bool = Field(True, title="Future noise", description="Process error, or varying recruitment.")
    catch_options: list[CatchOption] = Field(
        [], max_length=20, title="Catch options", description="Empty: the usual ones."
    )
