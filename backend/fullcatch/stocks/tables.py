from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from fullcatch.database import Created, Id, Table
from fullcatch_core.data.series import StockData


class Stock(Table):
    __tablename__ = "stocks"

    id: Mapped[Id]
    group_id: Mapped[str] = mapped_column(ForeignKey("groups.id"), index=True)
    name: Mapped[str]
    description: Mapped[str] = mapped_column(default="")
    latest_version: Mapped[int] = mapped_column(default=0)
    example_key: Mapped[str | None] = mapped_column(unique=True)
    created_at: Mapped[Created]
    deleted_at: Mapped[datetime | None]


class DataVersion(Table):
    """A stock's whole data at one time. It never changes."""

    __tablename__ = "data_versions"
    __table_args__ = (UniqueConstraint("stock_id", "number"),)

    id: Mapped[Id]
    stock_id: Mapped[str] = mapped_column(ForeignKey("stocks.id"))
    number: Mapped[int]
    comment: Mapped[str] = mapped_column(default="")
    notes: Mapped[list[Any]]
    series: Mapped[list[Any]] = mapped_column(deferred=True)
    created_at: Mapped[Created]

    @property
    def data(self) -> StockData:
        return StockData(series=self.series)
