from datetime import datetime

from pydantic import Field

from fullcatch.web import Name, Stored
from fullcatch_core.catch._bounds import BoundPeriod, Bounds
from fullcatch_core.data.series import Strict


class SchemeIn(Strict):
    name: Name
    bounds: Bounds


class SchemeChange(SchemeIn):
    revision: int = Field(
        description="The revision that you loaded. If there is a later one, the answer is 409"
    )


class SchemeOut(Stored):
    id: str
    stock_id: str
    name: str
    bounds: list[BoundPeriod]
    revision: int
    author: str = Field(description="Who saved it last")
    created_at: datetime
