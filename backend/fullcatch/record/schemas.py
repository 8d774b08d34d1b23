from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, StringConstraints

from fullcatch.web import Name, Stored, Text
from fullcatch_core.data.changes import SeriesChange
from fullcatch_core.data.series import Strict


class EventOut(Stored):
    id: str
    author: str
    text: str = Field(description="What the author did")
    stock_id: str | None
    run_id: str | None
    created_at: datetime


class NewComment(Strict):
    text: Annotated[Text, StringConstraints(strip_whitespace=True, min_length=1)]


class CommentOut(Stored):
    id: str
    author: str
    author_id: str | None
    text: str
    created_at: datetime


class AcceptedIn(Strict):
    run_id: Name


class AcceptedOut(Stored):
    run_id: str
    author: str
    created_at: datetime


class DeletedOut(Stored):
    id: str
    kind: Literal["stock", "run", "scheme", "comment", "study"]
    name: str
    stock: str = Field(description="Empty for a study that is about no run")
    deleted_at: datetime


class SettingChange(BaseModel):
    setting: str = Field(description='For example "priors, r, median" or "bounds, 1985–1992, upper"')
    old: Any = Field(description="null where the run does not have it")
    new: Any


class RunDifferences(BaseModel):
    settings: list[SettingChange]
    data_summary: str
    data: list[SeriesChange]
