from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from fullcatch.database import Created, Id, Table


class Scheme(Table):
    """A run takes a copy of a scheme's bounds, so changing the scheme changes no run."""

    __tablename__ = "schemes"
    __table_args__ = (UniqueConstraint("stock_id", "name"),)

    id: Mapped[Id]
    stock_id: Mapped[str] = mapped_column(ForeignKey("stocks.id"))
    name: Mapped[str]
    bounds: Mapped[list[Any]]
    created_at: Mapped[Created]
