"""Deleting, which only hides, and undoing it. Callers commit."""

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from fullcatch.analyses.tables import Analysis
from fullcatch.database import now
from fullcatch.errors import ConflictError
from fullcatch.groups.service import lock_group
from fullcatch.jobs.lifecycle import cancel
from fullcatch.record.tables import Accepted
from fullcatch.runs.service import note_run
from fullcatch.runs.tables import Run
from fullcatch.stocks.service import note_stock
from fullcatch.stocks.tables import Stock
from fullcatch.studies.service import note_study, stop
from fullcatch.studies.tables import Study


def delete_stock(db: Session, stock: Stock) -> None:
    """Its runs take the same time of deletion, by which they are told from those deleted before."""
    lock_group(db, stock.group_id)
    stock.deleted_at = now()
    cancel(db, select(Run.id).where(Run.stock_id == stock.id))
    for work in (Analysis, Study):
        cancel(db, select(work.id).join(Run).where(Run.stock_id == stock.id))
    db.execute(
        update(Run)
        .where(Run.stock_id == stock.id, Run.deleted_at.is_(None))
        .values(deleted_at=stock.deleted_at)
    )
    note_stock(db, stock, f"deleted the stock “{stock.name}”")


def delete_run(db: Session, run: Run) -> None:
    lock_group(db, run.group_id)
    if db.scalar(select(Accepted.run_id).where(Accepted.stock_id == run.stock_id)) == run.id:
        cure = "Accept another run, or withdraw the acceptance, and then delete it."
        raise ConflictError(f'Run "{run.name}"', "it is the accepted assessment.", cure)
    cancel(db, [run.id])
    for work in (Analysis, Study):
        cancel(db, select(work.id).where(work.run_id == run.id))
    run.deleted_at = now()
    note_run(db, run, f"deleted the run “{run.name}”")


def delete_study(db: Session, study: Study) -> None:
    stop(db, study)
    study.deleted_at = now()
    note_study(db, study, "deleted")
