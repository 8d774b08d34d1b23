"""The history, comments and the accepted run. Callers commit."""

from typing import Any

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from fullcatch.accounts.caller import Caller
from fullcatch.database import now
from fullcatch.errors import ForbiddenError, NotFoundError
from fullcatch.groups.service import lock_group
from fullcatch.record.schemas import CommentOut, EventOut
from fullcatch.record.tables import Accepted, Comment, Event
from fullcatch.runs.service import note_run, runs_of, stored_result
from fullcatch.runs.tables import Run
from fullcatch.stocks.tables import Stock
from fullcatch.web import Window, listing

_OTHER_RUNS = 100
_EVENTS = select(Event).order_by(Event.created_at.desc(), Event.id)


def history(group_id: str, stock_id: str | None = None, run_id: str | None = None) -> Select[Event]:
    query = _EVENTS.where(Event.group_id == group_id)
    if stock_id:
        query = query.where(Event.stock_id == stock_id)
    return query.where(Event.run_id == run_id) if run_id else query


def comments(run: Run) -> Select[Comment]:
    query = select(Comment).where(Comment.run_id == run.id, Comment.deleted_at.is_(None))
    return query.order_by(Comment.created_at.desc(), Comment.id)


def add_comment(db: Session, caller: Caller, run: Run, text: str) -> Comment:
    comment = Comment(run_id=run.id, author_id=caller.id, text=text)
    db.add(comment)
    note_run(db, run, f"commented on the run “{run.name}”")
    return comment


def delete_comment(db: Session, caller: Caller, run: Run, comment_id: str) -> None:
    comment = db.scalar(comments(run).where(Comment.id == comment_id))
    if comment is None:
        raise NotFoundError("Comment")
    if comment.author_id != caller.id and not caller.has("owner", run.group_id):
        raise ForbiddenError("Comment", "it is someone else's.", "Ask its author, or an owner of the group.")
    comment.deleted_at = now()
    note_run(db, run, f"deleted a comment by {comment.author} on the run “{run.name}”")


def accepted_runs(db: Session, stock_ids: list[str]) -> dict[str, Run]:
    query = select(Run).join(Accepted, Accepted.run_id == Run.id).where(Accepted.stock_id.in_(stock_ids))
    return {run.stock_id: run for run in db.scalars(query)}


def accept(db: Session, caller: Caller, stock: Stock, run_id: str) -> Accepted:
    lock_group(db, stock.group_id)
    run = db.scalar(runs_of(stock).where(Run.id == run_id))
    if run is None:
        raise NotFoundError("Run", "Name a run of this stock.")
    stored_result(db, run)
    earlier = db.get(Accepted, stock.id)
    if earlier and earlier.run_id == run.id:
        return earlier
    instead = f", in place of “{db.get_one(Run, earlier.run_id).name}”" if earlier else ""
    note_run(db, run, f"accepted the run “{run.name}” as the assessment{instead}")
    accepted = earlier or Accepted(stock_id=stock.id)
    accepted.run_id, accepted.author_id, accepted.created_at = run.id, caller.id, now()
    db.add(accepted)
    db.flush()
    db.expire(accepted, ["user"])
    return accepted


def withdraw_acceptance(db: Session, stock: Stock) -> None:
    lock_group(db, stock.group_id)
    if accepted := db.get(Accepted, stock.id):
        run = db.get_one(Run, accepted.run_id)
        note_run(db, run, f"withdrew the acceptance of the run “{run.name}”")
        db.delete(accepted)


def record_of(db: Session, run: Run, window: Window) -> dict[str, Any]:
    """What a run's page shows of the group's record."""
    others = runs_of(run.stock).with_only_columns(Run.id, Run.name, Run.created_at).where(Run.id != run.id)
    return {
        "accepted": db.get(Accepted, run.stock_id),
        "comments": listing(db, comments(run), window, CommentOut),
        "events": listing(db, _EVENTS.where(Event.run_id == run.id), Window(limit=10, offset=0), EventOut),
        "others": db.execute(others.limit(_OTHER_RUNS)).all(),
    }
