from datetime import datetime

from pydantic import Field

from fullcatch.groups.tables import Role
from fullcatch.web import Name, Stored
from fullcatch_core.data.series import Strict


class GroupIn(Strict):
    name: Name


class GroupOut(Stored):
    id: str
    name: str
    role: Role = Field(description="Yours")


class MemberChange(Strict):
    role: Role


class MemberOut(Stored):
    user_id: str
    username: str
    name: str
    role: Role
    created_at: datetime
