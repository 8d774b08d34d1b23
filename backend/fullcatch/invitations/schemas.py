from datetime import datetime

from pydantic import Field

from fullcatch.accounts.schemas import NewPassword, Username
from fullcatch.groups.tables import Role
from fullcatch.web import Days, Name, Stored
from fullcatch_core.data.series import Strict


class NewInvitation(Strict):
    role: Role
    label: Name | None = Field(None, description="Whom it is for, as a reminder")
    days: Days = 7


class InvitationOut(Stored):
    id: str
    role: Role | None
    label: str
    created_at: datetime
    expires_at: datetime


class IssuedInvitation(InvitationOut):
    url: str = Field(description="Shown only now. It works once")


class Acceptance(Strict):
    """A new account needs a user name and a password, a reset only a password, and someone signed in nothing."""

    username: Username | None = None
    name: Name | None = None
    password: NewPassword | None = None
    group_name: Name | None = Field(None, description="Only the first account names its group")
