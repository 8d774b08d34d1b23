from datetime import datetime

from fullcatch.web import Name, Stored
from fullcatch_core.data.series import Strict
from fullcatch_core.models.bounds import BoundPeriod, Bounds


class SchemeIn(Strict):
    name: Name
    bounds: Bounds


class SchemeOut(Stored):
    id: str
    stock_id: str
    name: str
    bounds: list[BoundPeriod]
    created_at: datetime
