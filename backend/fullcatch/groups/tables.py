from datetime import datetime
from typing import Literal, get_args

from sqlalchemy import ForeignKey, String
from sqlalchemy.orm import Mapped, mapped_column, relationship

from fullcatch.accounts.tables import User
from fullcatch.database import Created, Id, Table

# Each role may do all that those before it may.
Role = Literal["viewer", "editor", "owner"]
ROLES: tuple[Role, ...] = get_args(Role)


class Group(Table):
    """`served_at` is when a worker last started one of its jobs."""

    __tablename__ = "groups"

    id: Mapped[Id]
    name: Mapped[str]
    created_at: Mapped[Created]
    served_at: Mapped[datetime | None]


class Member(Table):
    __tablename__ = "members"

    group_id: Mapped[str] = mapped_column(ForeignKey("groups.id"), primary_key=True)
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id"), primary_key=True, index=True)
    role: Mapped[Role] = mapped_column(String(16))
    created_at: Mapped[Created]

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)

    @property
    def name(self) -> str:
        return self.user.name

    @property
    def username(self) -> str:
        return self.user.username
