from datetime import datetime

from pydantic import BaseModel, Field

from fullcatch.runs.dependencies import MAX_COMPARED
from fullcatch.web import Days, Name, Stored
from fullcatch_core.contracts._result import Result
from fullcatch_core.data.series import Strict


class NewLink(Strict):
    label: Name | None = Field(None, description="Whom it is for, as a reminder")
    with_data: bool = Field(
        False, description="Whether the input data, and all that gives them away, go with it"
    )
    days: Days | None = Field(None, description="How long it lasts. By default, until it is revoked")
    compared_with: list[Name] = Field(
        [],
        max_length=MAX_COMPARED - 1,
        description="Further runs of the group. The link then opens their comparison",
    )


class LinkOut(Stored):
    id: str
    label: str
    with_data: bool
    run_ids: list[str] = Field([], description="More than one if it opens a comparison")
    author: str
    created_at: datetime
    expires_at: datetime | None


class IssuedLink(LinkOut):
    url: str = Field(description="Shown only now")


class SharedRun(BaseModel):
    """All that a link says about its run, apart from the result."""

    name: str
    stock: str
    model: str
    imported: bool
    finished_at: datetime | None
    expires_at: datetime | None
    with_data: bool
    withheld: str | None = Field(description="What a link without data leaves out")


class SharedResult(BaseModel):
    about: SharedRun
    result: Result
