"""The settings that every model has. A setting left as null is filled in from the data."""

from collections.abc import Mapping
from math import prod
from typing import Any, Self, get_args

from pydantic import Field

from fullcatch_core.catch._bounds import Bounds, describe_catch, has_stored_bounds
from fullcatch_core.data._observations import IndexChoice
from fullcatch_core.data._ranges import YearRange
from fullcatch_core.data.series import StockData, Strict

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

    def index_choices(self) -> Mapping[str, IndexChoice]:
        """What is chosen for each index, by its name. A model that fits indices has them as `indices`."""
        choices: Mapping[str, IndexChoice] = dict(self).get("indices", {})
        return choices

    def leaving_out(self, name: str) -> dict[str, Any]:
        """The changes that take one index out of the fit."""
        indices = self.model_dump(mode="json")["indices"]
        return {"indices": indices | {name: indices[name] | {"use": False}}}

    def size(self) -> int:
        """The number of values that each draw of the fit holds, roughly. The settings must be filled in."""
        ranges = (self.years, dict(self).get("ages"))
        return prod(last - first + 1 for first, last in filter(None, ranges))

    def described(self) -> str:
        """What follows the model's title in a run's default name."""
        return ""


class BoundedSettings(Settings):
    """The settings of a model in which the catch may be known only within bounds."""

    catch: str | None = None
    bounds: Bounds = Field([], description="Years in no period are trusted.")
    compare_reported: bool = Field(
        True, title="Compare with reported", description="Also fit the stock with its landings taken as true."
    )

    def treatment(self, data: StockData) -> str:
        """The setting `catch`, or else what the bounds imply."""
        if (
            self.catch is None
            and self.can_be_suspect()
            and any(one.chance is not None for one in self.bounds)
        ):
            return "suspect"
        return self.catch or ("censored" if self.bounds or has_stored_bounds(data) else "reported")

    @classmethod
    def can_be_suspect(cls) -> bool:
        return any("suspect" in get_args(one) for one in get_args(cls.model_fields["catch"].annotation))

    def as_reported(self) -> Self | None:
        if self.catch == "reported" or not self.compare_reported:
            return None
        return self.model_copy(update={"catch": "reported", "bounds": []})

    def described(self) -> str:
        return describe_catch(self.catch, self.bounds)
