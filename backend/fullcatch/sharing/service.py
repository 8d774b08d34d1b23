"""Making links, and what they open. Callers commit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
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
from fullcatch.runs.service import data_of, note_run, stored_result
from fullcatch.runs.tables import Run
from fullcatch.sharing._caveats import with_caveats
from fullcatch.sharing.schemas import NewLink, SharedRun
from fullcatch.sharing.tables import ComparedRun, Link
from fullcatch.sharing.withholding import WITHHELD, name_without_data, without_data
from fullcatch.web import Db
from fullcatch_core.contracts._result import Result
from fullcatch_frontend._comparison import Compared
from fullcatch_frontend.figures.comparison import comparison_figures
from fullcatch_frontend.figures.dashboard import dashboard_figures
from fullcatch_frontend.figures.figure import Figure
from fullcatch_frontend.figures.ratios import ratio_figures


def links(run: Run) -> Select[Link]:
    """With those of the comparisons that the run is in."""
    opens = (Link.run_id == run.id) | Link.compared.any(ComparedRun.run_id == run.id)
    return select(Link).where(opens, unexpired(Link.expires_at)).order_by(Link.created_at.desc())


def runs_beside(db: Session, run: Run, ids: Sequence[str]) -> list[Run]:
    """Finished runs of the same group, since the right to share one is a right in its group."""
    found = []
    for run_id in dict.fromkeys(one for one in ids if one != run.id):
        other = db.scalar(
            select(Run).where(Run.id == run_id, Run.group_id == run.group_id, Run.deleted_at.is_(None))
        )
        if other is None:
            raise NotFoundError("Run", "A link compares finished runs of one group.")
        stored_result(db, other)
        found.append(other)
    return found


def add_link(db: Session, run: Run, body: NewLink) -> tuple[Link, str]:
    """A link to a finished run, and its path."""
    stored_result(db, run)
    others, secret = runs_beside(db, run, body.compared_with), new_secret()
    link = Link(
        run_id=run.id,
        digest=digest(secret),
        label=body.label or "",
        with_data=body.with_data,
        expires_at=after_days(body.days),
        author_id=author_id(db),
        compared=[ComparedRun(position=i, run_id=other.id) for i, other in enumerate(others)],
    )
    db.add(link)
    for one in (run, *others):
        note_run(db, one, f"made {_described(link, one)}")
    return link, f"/shared/{secret}"


def revoke_link(db: Session, run: Run, link_id: str) -> None:
    link = db.scalar(links(run).where(Link.id == link_id))
    if link is None:
        raise NotFoundError("Link")
    for one in (db.get_one(Run, run_id) for run_id in link.run_ids):
        note_run(db, one, f"revoked {_described(link, one)}")
    db.delete(link)


def _described(link: Link, run: Run) -> str:
    whom = f" for {link.label}" if link.label else ""
    what = "a comparison that holds the run" if link.compared else "the run"
    return f"a link{whom} to {what} “{run.name}”, {'with' if link.with_data else 'without'} its data"


@dataclass(frozen=True)
class Opened:
    """A run as its link shows it. Routes send `about`, `result` and `figures`, and never the run."""

    run: Run
    about: SharedRun
    result: Result
    others: tuple["Opened", ...] = ()

    @property
    def compared(self) -> list[Compared]:
        return [
            Compared(one.about.name, data_of(one.run), one.result, one.about.imported)
            for one in (self, *self.others)
        ]

    @property
    def figures(self) -> list[Figure]:
        if self.others:
            return comparison_figures([(one.name, one.result) for one in self.compared])
        return dashboard_figures(self.result) if self.about.with_data else ratio_figures(self.result)


def _open(db: Db, link_secret: str) -> Opened:
    link = db.scalar(select(Link).where(Link.digest == digest(link_secret), unexpired(Link.expires_at)))
    runs = [db.get_one(Run, run_id) for run_id in link.run_ids] if link else []
    if link is None or any(run.deleted_at for run in runs):
        raise NotFoundError("Shared run", "The link may have expired or been revoked. Ask for a new one.")
    return compared_as_shown(db, runs, link.with_data, link.expires_at)


def compared_as_shown(
    db: Session, runs: Sequence[Run], with_data: bool, expires_at: datetime | None = None
) -> Opened:
    first, *others = (as_shown(db, run, with_data, expires_at) for run in runs)
    return replace(first, others=tuple(others))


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
