from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from fullcatch.database import Created, Id, Table
from fullcatch.record.tables import Authored


class ComparedRun(Table):
    """A further run of a link that opens a comparison."""

    __tablename__ = "compared_runs"

    link_id: Mapped[str] = mapped_column(ForeignKey("links.id"), primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"), index=True)


class Link(Authored, Table):
    """Only the digest of its secret is kept, so a copy of the database opens no run. Revoking deletes it."""

    __tablename__ = "links"

    id: Mapped[Id]
    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"), index=True)
    digest: Mapped[str] = mapped_column(unique=True)
    label: Mapped[str]
    with_data: Mapped[bool]
    created_at: Mapped[Created]
    expires_at: Mapped[datetime | None]

    compared: Mapped[list[ComparedRun]] = relationship(
        order_by=ComparedRun.position, cascade="all, delete-orphan", lazy="selectin"
    )

    @property
    def run_ids(self) -> list[str]:
        return [self.run_id, *(one.run_id for one in self.compared)]
