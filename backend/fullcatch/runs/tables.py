from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.ext.associationproxy import AssociationProxy, association_proxy
from sqlalchemy.orm import Mapped, mapped_column, object_session, relationship

from fullcatch.database import Created, Id, Table, live_index
from fullcatch.jobs._place import queue_place
from fullcatch.jobs.tables import ACTIVE, Job, Status
from fullcatch.stocks.tables import DataVersion, Stock

FIT = "fit"


class Run(Table):
    """`requested` holds the settings as given, for copying; `settings` has every default filled in.

    A run repeats its stock's group, and is deleted with its stock, so that a list of runs needs no join.
    """

    __tablename__ = "runs"
    __table_args__ = (
        live_index("runs", "created_at"),
        live_index("runs", "group_id", "created_at"),
        live_index("runs", "stock_id", "created_at"),
        UniqueConstraint("author_id", "idempotency_key"),
    )

    id: Mapped[Id]
    group_id: Mapped[str] = mapped_column(ForeignKey("groups.id"))
    stock_id: Mapped[str] = mapped_column(ForeignKey("stocks.id"))
    version_id: Mapped[str] = mapped_column(ForeignKey("data_versions.id"))
    job_id: Mapped[str] = mapped_column(ForeignKey("jobs.id"))
    name: Mapped[str]
    model: Mapped[str]
    requested: Mapped[dict[str, Any]]
    settings: Mapped[dict[str, Any]]

    engine: Mapped[str | None]
    converged: Mapped[bool | None]
    finding: Mapped[str | None]
    # Its result came in a bundle, and was not computed here.
    imported: Mapped[bool] = mapped_column(default=False)

    author_id: Mapped[str | None] = mapped_column(ForeignKey("users.id"))
    idempotency_key: Mapped[str | None]
    request_digest: Mapped[str | None]
    created_at: Mapped[Created]
    deleted_at: Mapped[datetime | None]

    stock: Mapped[Stock] = relationship()
    version: Mapped[DataVersion] = relationship(lazy="joined", innerjoin=True)
    job: Mapped[Job] = relationship(lazy="joined", innerjoin=True)

    status: AssociationProxy[Status] = association_proxy("job", "status")
    stage: AssociationProxy[str] = association_proxy("job", "stage")
    progress: AssociationProxy[float] = association_proxy("job", "progress")
    error: AssociationProxy[str | None] = association_proxy("job", "error")
    started_at: AssociationProxy[datetime | None] = association_proxy("job", "started_at")
    finished_at: AssociationProxy[datetime | None] = association_proxy("job", "finished_at")

    @property
    def data_version(self) -> int:
        return self.version.number

    @property
    def active(self) -> bool:
        return self.status in ACTIVE

    @property
    def queue_place(self) -> int | None:
        db = object_session(self)
        return queue_place(db, self.job) if db else None


class RunResult(Table):
    __tablename__ = "run_results"

    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"), primary_key=True)
    result: Mapped[dict[str, Any]]
    draws: Mapped[bytes] = mapped_column(deferred=True)
