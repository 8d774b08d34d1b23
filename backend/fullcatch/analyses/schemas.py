from datetime import datetime
from typing import Any

from pydantic import BaseModel, Field

from fullcatch.jobs.tables import Status
from fullcatch.web import Name
from fullcatch_core.data.series import Strict


class AnalysisRequest(Strict):
    name: Name
    options: dict[str, Any] = Field({}, description="Those left out take their defaults")
    scheme_ids: list[Name] = Field([], max_length=20, description='For "sensitivity": saved schemes to run')


class AnalysisOut(BaseModel):
    id: str
    run_id: str
    name: str
    options: dict[str, Any]
    status: Status
    stage: str
    progress: float
    error: str | None
    created_at: datetime


class AnalysisWithAnswer(AnalysisOut):
    answer: dict[str, Any] | None = Field(description="null until it has succeeded")


class Offer(BaseModel):
    """An analysis that a run's model has."""

    name: str
    title: str
    question: str
    diagnostic: bool
    options_schema: dict[str, Any]
    latest: AnalysisOut | None = Field(description="The last one of this name that was added to the run")
