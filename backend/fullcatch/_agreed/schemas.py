from datetime import datetime
from typing import Annotated, Self

from pydantic import Field, StringConstraints, model_validator

from fullcatch.web import Name, Stored
from fullcatch_core.contracts._points import Points
from fullcatch_core.data._ranges import AgeRange
from fullcatch_core.data.series import Strict

Reason = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000, pattern=r"^[^\x00]*$")
]


class AgreementIn(Strict):
    """Either `points`, or the run whose analysis of reference points is adopted."""

    reason: Reason = Field(description="Who agreed them, and why")
    points: Points | None = None
    unit: Name | None = Field(None, description="Of the biomasses. A run in another unit will not use them")
    fbar_ages: AgeRange | None = Field(
        None, description="A run that averages F over other ages will not use them"
    )
    run_id: Name | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.run_id and (self.points or self.unit or self.fbar_ages):
            raise ValueError("it has both values and a run to adopt them from. Give one of the two.")
        if not self.run_id and not (self.points and self.points.values()):
            raise ValueError("it has no points. Give at least one, or a run to adopt them from.")
        return self


class AgreementOut(Stored):
    number: int
    points: dict[str, float] = Field(description="Empty: the points before were withdrawn")
    unit: str | None
    fbar_ages: tuple[int, int] | None
    reason: str
    run_id: str | None = Field(description="The run that they were adopted from")
    author: str
    created_at: datetime
