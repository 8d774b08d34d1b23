from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from fullcatch.database import Created, Id, Table
from fullcatch.record.tables import Authored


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
