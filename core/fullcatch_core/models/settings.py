"""The settings that every model has. A setting left as null is filled in from the data."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field

from fullcatch_core.data.series import Age, Strict, Year


def _ascending(pair: tuple[int, int]) -> tuple[int, int]:
    if pair[0] > pair[1]:
        raise ValueError(f"the range runs backwards, from {pair[0]} to {pair[1]}. Give the lower one first.")
    return pair


AgeRange = Annotated[tuple[Age, Age], AfterValidator(_ascending)]
YearRange = Annotated[tuple[Year, Year], AfterValidator(_ascending)]

# Marks the settings that the form shows at once. The others are under "More settings".
BASIC: dict[str, Any] = {"basic": True}


class Settings(Strict):
    model: str
    years: YearRange | None = Field(
        None, title="Years", description="First and last year to fit.", json_schema_extra=BASIC
    )
    analyses: list[str] = Field(
        [], title="Analyses", description="Further questions to ask of the fit.", json_schema_extra=BASIC
    )
    analysis_options: dict[str, dict[str, Any]] = Field(
        {}, description="Options, by the name of the analysis"
    )
    interval: float = Field(
        0.95, ge=0.5, le=0.99, title="Interval", description="The probability that each interval holds."
    )
    draws: int = Field(
        2000, ge=100, le=10_000, title="Draws", description="Draws kept from each of four chains."
    )
    seed: int = Field(
        1, ge=0, lt=2**32, title="Seed", description="The same data, settings and seed give the same numbers."
    )

    def as_reported(self) -> Self | None:
        """The settings of the comparison with the landings taken as true, if the run should have one."""
        return None

    def as_given(self) -> dict[str, Any]:
        """The settings that were set, without the defaults."""
        return self.model_dump(mode="json", include=self.model_fields_set | {"model"})

    def described(self) -> str:
        """What follows the model's title in a run's default name."""
        return ""
