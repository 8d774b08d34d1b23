"""The assumptions of a forecast. Those left as null are filled in from the run, and shown with the answer."""

from typing import Literal, Self

from pydantic import Field, model_validator

from fullcatch_core.contracts._points import AgreedPoints, Points
from fullcatch_core.contracts._scenario_options import Scenario, StockCodes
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
    interim_f: float | None = Field(
        None, ge=0, le=3, title="Interim F", description="In place of status quo F."
    )
    selectivity_average_years: int | None = Field(
        None, ge=1, le=20, title="Years averaged for selectivity", description="Empty: as for the rest."
    )
    stock_recruit: Literal["ricker", "beverton-holt", "hockey-stick"] | None = Field(
        None,
        title="Stock-recruit curve",
        description="For the options over several years. Empty: past recruitments.",
    )
    sigma_b: float | None = Field(
        None,
        ge=0,
        le=2,
        title="σ of log stock size",
        description="For an assessment that states none. Empty: 0.2.",
    )
    previous_tac: float | None = Field(None, gt=0, lt=1e20, title="TAC of the year before")
    previous_advice: float | None = Field(None, gt=0, lt=1e20, title="Advice for the year before")
    use_agreed_points: bool = Field(
        True, title="Advise by the agreed points", description="No: by this run's own."
    )
    scenarios: list[Scenario] = Field([], max_length=20, title="More rows for the catch scenarios")
    points: Points | None = Field(
        None,
        title="Reference points",
        description="Empty: the stock's agreed points, or else this run's own.",
    )
    agreed_points: AgreedPoints | None = Field(None, description="The server fills these in from the stock.")
    standard_graphs: StockCodes = Field(StockCodes(), title="For ICES's standard graphs")

    @model_validator(mode="after")
    def _one_interim(self) -> Self:
        if self.interim_f is not None and self.interim_removals is not None:
            raise ValueError("the interim year has both an F and removals. Give one of the two.")
        return self


# The options that only a model with ages can use, and those that need absolute numbers as well.
BY_AGE_ONLY = ("selectivity_average_years", "stock_recruit")
ABSOLUTE_ONLY = (
    "sigma_b",
    "previous_tac",
    "previous_advice",
    "use_agreed_points",
    "scenarios",
    "points",
    "standard_graphs",
)
