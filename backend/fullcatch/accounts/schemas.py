from datetime import datetime
from typing import Annotated

from pydantic import AfterValidator, Field, StringConstraints

from fullcatch.groups.schemas import GroupOut
from fullcatch.web import Days, Name, Stored
from fullcatch_core.data.series import Strict

MIN_PASSWORD = 10


def _folded(username: str) -> str:
    if not username.isprintable() or " " in username:
        raise ValueError("a user name holds no spaces. Use one word, or an email address.")
    return username.casefold()


Username = Annotated[Name, AfterValidator(_folded)]
Password = Annotated[str, StringConstraints(max_length=1000)]
NewPassword = Annotated[str, StringConstraints(min_length=MIN_PASSWORD, max_length=1000)]


class SignIn(Strict):
    username: Username
    password: Password


class AccountChange(Strict):
    name: Name


class PasswordChange(Strict):
    current: Password
    password: NewPassword


class AccountOut(Stored):
    id: str
    username: str
    name: str
    groups: list[GroupOut]
    csrf: str = Field(description="With a session cookie, send this as X-CSRF-Token in every request but GET")


class NewToken(Strict):
    name: Name
    days: Days | None = Field(None, description="How long it lasts. By default, until it is revoked")


class TokenOut(Stored):
    id: str
    name: str
    created_at: datetime
    expires_at: datetime | None
    last_used_at: datetime | None


class IssuedToken(TokenOut):
    token: str = Field(description="Shown only now. Send it as `Authorization: Bearer TOKEN`")
