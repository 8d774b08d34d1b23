from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, String
from sqlalchemy.orm import Mapped, mapped_column

from fullcatch.database import Created, Id, Table
from fullcatch.groups.tables import Role

Purpose = Literal["first", "join", "reset"]


class Invitation(Table):
    """A reset names a user; the others name a group and a role. The command line's have no author."""

    __tablename__ = "invitations"

    id: Mapped[Id]
    purpose: Mapped[Purpose] = mapped_column(String(16))
    digest: Mapped[str] = mapped_column(unique=True)
    label: Mapped[str] = mapped_column(default="")
    group_id: Mapped[str | None] = mapped_column(ForeignKey("groups.id"))
    role: Mapped[Role | None] = mapped_column(String(16))
    user_id: Mapped[str | None] = mapped_column(ForeignKey("users.id"))
    author_id: Mapped[str | None] = mapped_column(ForeignKey("users.id"))
    created_at: Mapped[Created]
    expires_at: Mapped[datetime]
