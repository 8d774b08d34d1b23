from datetime import datetime
from functools import reduce
from operator import or_
from typing import Annotated, Any

from pydantic import BaseModel, Field, PlainValidator

from fullcatch.jobs.tables import Status
from fullcatch.web import Name, Stored
from fullcatch_core.data.series import Strict
from fullcatch_core.models.registry import MODELS

# The engine validates settings, so that the API and the command line refuse them in the same words.
RawSettings = Annotated[
    Any,
    PlainValidator(
        lambda raw: raw, json_schema_input_type=reduce(or_, (m.settings for m in MODELS.values()))
    ),
]


class RunRequest(Strict):
    stock_id: Name
    settings: RawSettings
    data_version: int | None = Field(None, description="By default the latest")
    scheme_id: Name | None = Field(None, description="Take the bounds from this scheme")
    name: Name | None = None


class RunCopy(Strict):
    settings: dict[str, Any] = Field({}, description="The top-level settings to change")
    data_version: int | None = Field(None, description="By default the copied run's")
    name: Name | None = None


class RunChange(Strict):
    name: Name


class Prepared(BaseModel):
    """What a run would use, and what it would warn of before fitting."""

    settings: dict[str, Any]
    warnings: list[str]
    notes: list[str]


class ModelOut(BaseModel):
    name: str
    title: str
    assumes: str
    settings_schema: dict[str, Any]
    defaults: dict[str, Any] | None = Field(
        None, description="The settings that it would choose for the stock"
    )
    obstacle: str | None = Field(None, description="Why the stock cannot be fitted with the default settings")


class RunOut(Stored):
    id: str
    stock_id: str
    data_version: int
    name: str
    model: str
    status: Status
    stage: str
    progress: float
    queue_place: int | None = Field(None, description="While it is queued: 1 if it is the next to start")
    error: str | None
    converged: bool | None
    finding: str | None
    requested: dict[str, Any]
    settings: dict[str, Any]
    engine: str | None
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
