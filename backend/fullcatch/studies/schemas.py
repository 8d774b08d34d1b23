from datetime import datetime

from pydantic import BaseModel, Field

from fullcatch.jobs.tables import Status
from fullcatch.web import Name
from fullcatch_core.data.series import Strict

MAX_REPLICATES = 1000


class StudyRequest(Strict):
    name: Name
    replicates: int | None = Field(None, ge=2, le=MAX_REPLICATES, description="null: the study's own number")
    seed: int = Field(1, ge=0, lt=2**31)
    run_id: Name | None = Field(None, description='For "my-stock": the run whose data and bounds are studied')
    group_id: Name | None = Field(None, description="Needed without a run, if you can edit in several groups")


class StudyOut(BaseModel):
    id: str
    group_id: str
    run_id: str | None
    subject: str | None = Field(description="The names of that run and its stock")
    name: str
    title: str
    replicates: int
    seed: int
    engine: str
    status: Status
    stage: str
    progress: float
    error: str | None
    finding: str | None
    created_at: datetime


class StudyOffer(BaseModel):
    name: str
    title: str
    question: str
    design: str
    replicates: int
    needs_run: bool
    minutes: int = Field(description="Roughly how long one worker takes over that many replicates")
