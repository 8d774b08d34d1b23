from typing import Any

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from fullcatch.database import Created, Id, Table
from fullcatch.record.tables import Authored


class Agreement(Authored, Table):
    """It is never changed: a stock's highest `number` stands, and one with no points withdraws those before it."""

    __tablename__ = "agreed_points"
    __table_args__ = (Index(None, "stock_id", "number", unique=True),)

    id: Mapped[Id]
    stock_id: Mapped[str] = mapped_column(ForeignKey("stocks.id"))
    number: Mapped[int]
    points: Mapped[dict[str, Any]]
    unit: Mapped[str | None]
    fbar_ages: Mapped[list[Any] | None]
    reason: Mapped[str]
    run_id: Mapped[str | None] = mapped_column(ForeignKey("runs.id"))
    created_at: Mapped[Created]
