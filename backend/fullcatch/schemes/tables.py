from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from fullcatch.database import Created, Id, Table, live_index
from fullcatch.record.tables import Authored


class Scheme(Authored, Table):
    """A run takes a copy of a scheme's bounds, so changing the scheme changes no run. Its author saved it last."""

    __tablename__ = "schemes"
    __table_args__ = (live_index("schemes", "stock_id", "name", unique=True),)

    id: Mapped[Id]
    stock_id: Mapped[str] = mapped_column(ForeignKey("stocks.id"))
    name: Mapped[str]
    bounds: Mapped[list[Any]]
    revision: Mapped[int] = mapped_column(default=1)
    created_at: Mapped[Created]
    deleted_at: Mapped[datetime | None]
