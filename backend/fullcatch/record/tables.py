from datetime import datetime

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, declared_attr, mapped_column, relationship

from fullcatch.accounts.tables import User
from fullcatch.database import Created, Id, Table


class Authored:
    """What a user did. Where there is no author, the command line or the server itself did it."""

    author_id: Mapped[str | None] = mapped_column(ForeignKey("users.id"))

    @declared_attr
    def user(self) -> Mapped[User | None]:
        return relationship(User, lazy="joined")

    @property
    def author(self) -> str:
        return self.user.name if self.user else "Fullcatch"


class Event(Authored, Table):
    """One line of the history. It is never changed or removed."""

    __tablename__ = "events"
    __table_args__ = (Index(None, "group_id", "created_at"), Index(None, "stock_id", "created_at"))

    id: Mapped[Id]
    group_id: Mapped[str] = mapped_column(ForeignKey("groups.id"))
    stock_id: Mapped[str | None] = mapped_column(ForeignKey("stocks.id"))
    run_id: Mapped[str | None] = mapped_column(ForeignKey("runs.id"), index=True)
    text: Mapped[str]
    created_at: Mapped[Created]


class Comment(Authored, Table):
    __tablename__ = "comments"

    id: Mapped[Id]
    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"), index=True)
    text: Mapped[str]
    created_at: Mapped[Created]
    deleted_at: Mapped[datetime | None]


class Accepted(Authored, Table):
    """The one run that is a stock's accepted assessment."""

    __tablename__ = "accepted_runs"

    stock_id: Mapped[str] = mapped_column(ForeignKey("stocks.id"), primary_key=True)
    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"))
    created_at: Mapped[Created]
