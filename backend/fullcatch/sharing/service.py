"""Making links, and what they open. Callers commit."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends
from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from fullcatch.accounts.keys import digest, new_secret
from fullcatch.analyses.service import full_result
from fullcatch.database import after_days, unexpired
from fullcatch.errors import NotFoundError
from fullcatch.record.history import author_id
from fullcatch.runs.service import note_run, stored_result
from fullcatch.runs.tables import Run
from fullcatch.sharing.schemas import NewLink, SharedRun
from fullcatch.sharing.tables import Link
from fullcatch.sharing.withholding import WITHHELD, without_data
from fullcatch.web import Db
from fullcatch_core.models.result import Result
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
    about = SharedRun(
        name=run.name,
        stock=run.stock.name,
        model=run.model,
        imported=run.imported,
        finished_at=run.finished_at,
        expires_at=link.expires_at,
        with_data=link.with_data,
        withheld=None if link.with_data else WITHHELD,
    )
    result = full_result(db, run)
    return Opened(run, about, result if link.with_data else without_data(result))


PathLink = Annotated[Opened, Depends(_open)]
