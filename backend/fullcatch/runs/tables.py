from datetime import datetime
from typing import Any, Literal

from sqlalchemy import ForeignKey, Index, String
from sqlalchemy.orm import Mapped, mapped_column, relationship

from fullcatch.database import Created, Id, Table
from fullcatch.stocks.tables import DataVersion, Stock

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
ACTIVE: tuple[Status, ...] = ("queued", "running")


class Run(Table):
    """`requested` holds the settings as given, for copying; `settings` has every default filled in."""

    __tablename__ = "runs"
    __table_args__ = (Index(None, "stock_id", "created_at"),)

    id: Mapped[Id]
    stock_id: Mapped[str] = mapped_column(ForeignKey("stocks.id"))
    version_id: Mapped[str] = mapped_column(ForeignKey("data_versions.id"))
    name: Mapped[str]
    model: Mapped[str]
    requested: Mapped[dict[str, Any]]
    settings: Mapped[dict[str, Any]]
    engine: Mapped[str | None]

    status: Mapped[Status] = mapped_column(String(16), default="queued", index=True)
    stage: Mapped[str] = mapped_column(default="Waiting for a worker")
    progress: Mapped[float] = mapped_column(default=0.0)
    error: Mapped[str | None]
    converged: Mapped[bool | None]
    finding: Mapped[str | None]

    attempts: Mapped[int] = mapped_column(default=0)
    created_at: Mapped[Created] = mapped_column(index=True)
    sent_at: Mapped[datetime | None]
    started_at: Mapped[datetime | None]
    heartbeat_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]
    deleted_at: Mapped[datetime | None]

    stock: Mapped[Stock] = relationship()
    version: Mapped[DataVersion] = relationship(lazy="joined", innerjoin=True)

    @property
    def data_version(self) -> int:
        return self.version.number

    @property
    def active(self) -> bool:
        return self.status in ACTIVE


class RunResult(Table):
    __tablename__ = "run_results"

    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"), primary_key=True)
    result: Mapped[dict[str, Any]]
    draws: Mapped[bytes] = mapped_column(deferred=True)
