"""Making links, and what they open. Callers commit."""

from dataclasses import dataclass
from datetime import datetime
from typing import Annotated

from fastapi import Depends
from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from fullcatch.accounts.keys import digest, new_secret
from fullcatch.database import after_days, unexpired
from fullcatch.errors import NotFoundError
from fullcatch.record.history import author_id
from fullcatch.runs._views import full_view
from fullcatch.runs.service import note_run, stored_result
from fullcatch.runs.tables import Run
from fullcatch.sharing._caveats import with_caveats
from fullcatch.sharing.schemas import NewLink, SharedRun
from fullcatch.sharing.tables import Link
from fullcatch.sharing.withholding import WITHHELD, name_without_data, without_data
from fullcatch.web import Db
from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.dashboard import dashboard_figures
from fullcatch_frontend.figures.figure import Figure
from fullcatch_frontend.figures.ratios import ratio_figures


def links(run: Run) -> Select[Link]:
    return (
        select(Link).where(Link.run_id == run.id, unexpired(Link.expires_at)).order_by(Link.created_at.desc())
    )


def add_link(db: Session, run: Run, body: NewLink) -> tuple[Link, str]:
    """A link to a finished run, and its path."""
    stored_result(db, run)
    secret = new_secret()
    link = Link(
        run_id=run.id,
        digest=digest(secret),
        label=body.label or "",
        with_data=body.with_data,
        expires_at=after_days(body.days),
        author_id=author_id(db),
    )
    db.add(link)
    note_run(db, run, f"made {_described(link, run)}")
    return link, f"/shared/{secret}"


def revoke_link(db: Session, run: Run, link_id: str) -> None:
    link = db.scalar(links(run).where(Link.id == link_id))
    if link is None:
        raise NotFoundError("Link")
    db.delete(link)
    note_run(db, run, f"revoked {_described(link, run)}")


def _described(link: Link, run: Run) -> str:
    whom = f" for {link.label}" if link.label else ""
    return f"a link{whom} to the run “{run.name}”, {'with' if link.with_data else 'without'} its data"


@dataclass(frozen=True)
class Opened:
    """A run as its link shows it. Routes send `about`, `result` and `figures`, and never the run."""

    run: Run
    about: SharedRun
    result: Result

    @property
    def figures(self) -> list[Figure]:
        return dashboard_figures(self.result) if self.about.with_data else ratio_figures(self.result)


def _open(db: Db, link_secret: str) -> Opened:
    query = select(Link, Run).join(Run).where(Link.digest == digest(link_secret))
    found = db.execute(query.where(unexpired(Link.expires_at), Run.deleted_at.is_(None))).first()
    if found is None:
        raise NotFoundError("Shared run", "The link may have expired or been revoked. Ask for a new one.")
    link, run = found
    return as_shown(db, run, link.with_data, link.expires_at)


def as_shown(db: Session, run: Run, with_data: bool, expires_at: datetime | None = None) -> Opened:
    """The one way from a run to what a link shows, which the preview takes too."""
    result = full_view(db, run).result
    about = SharedRun(
        name=run.name if with_data else name_without_data(run.name, result),
        stock=run.stock.name,
        model=run.model,
        imported=run.imported,
        finished_at=run.finished_at,
        expires_at=expires_at,
        with_data=with_data,
        withheld=None if with_data else WITHHELD,
    )
    return Opened(run, about, result if with_data else with_caveats(without_data(result), result))


PathLink = Annotated[Opened, Depends(_open)]
