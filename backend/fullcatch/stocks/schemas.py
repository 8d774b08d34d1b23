from datetime import datetime

from pydantic import Field

from fullcatch.web import Name, Stored, Text
from fullcatch_core.data.series import Series, Strict


class NewData(Strict):
    series: list[Series]
    notes: list[Text] = Field([], description="What reading the files changed or left out")
    comment: Text = ""


class NewStock(Strict):
    name: Name
    description: Text = ""
    series: list[Series] | None = Field(None, description="The first version of its data")
    notes: list[Text] = Field([])
    group_id: Name | None = Field(None, description="Needed only if you can edit in several groups")


class StockChange(Strict):
    name: Name | None = None
    description: Text | None = None


class StockOut(Stored):
    id: str
    group_id: str
    name: str
    description: str
    latest_version: int = Field(description="0 until the stock has data")
    created_at: datetime


class VersionSummary(Stored):
    stock_id: str
    number: int
    comment: str
    notes: list[str]
    created_at: datetime


class VersionOut(VersionSummary):
    series: list[Series]
