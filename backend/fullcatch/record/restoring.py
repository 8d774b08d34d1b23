"""Listing what has been deleted, and bringing it back. Callers commit."""

from typing import Any

from sqlalchemy import (
    ColumnElement,
    Select,
    SQLColumnExpression,
    Subquery,
    case,
    func,
    literal,
    select,
    true,
    union_all,
    update,
)
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from fullcatch.accounts.caller import Caller
from fullcatch.errors import ConflictError, NotFoundError
from fullcatch.groups.service import lock_group
from fullcatch.record.schemas import DeletedOut
from fullcatch.record.tables import Comment
from fullcatch.runs.service import note_run
from fullcatch.runs.tables import Run
from fullcatch.schemes.tables import Scheme
from fullcatch.stocks.service import note_stock
from fullcatch.stocks.tables import Stock
from fullcatch.studies.service import note_study
from fullcatch.studies.tables import Study
from fullcatch.web import Listing, Window
from fullcatch_core.studies.registry import STUDIES


def _deleted(caller: Caller, group_id: str) -> Subquery:
    """What went with a stock or a run comes back with it, and is not listed. A comment is for its author or an owner."""

    def of(
        kind: str, table: type[Stock | Run | Scheme | Comment], name: SQLColumnExpression[str]
    ) -> Select[*tuple[Any, ...]]:
        columns: tuple[SQLColumnExpression[Any], ...] = (
            table.id,
            literal(kind).label("kind"),
            name.label("name"),
            Stock.name.label("stock"),
            table.deleted_at,
        )
        return (
            select(*columns)
            .select_from(table)
            .where(table.deleted_at.is_not(None), Stock.group_id == group_id)
        )

    live = Stock.deleted_at.is_(None)
    own: ColumnElement[bool] = true() if caller.has("owner", group_id) else Comment.author_id == caller.id
    title = case({name: spec.title for name, spec in STUDIES.items()}, value=Study.name)
    return union_all(
        of("stock", Stock, Stock.name),
        of("run", Run, Run.name).join(Stock).where(live),
        of("scheme", Scheme, Scheme.name).join(Stock).where(live),
        of("comment", Comment, func.substr(Comment.text, 1, 200))
        .join(Run)
        .join(Stock)
        .where(Run.deleted_at.is_(None), own),
        select(Study.id, literal("study"), title, func.coalesce(Stock.name, ""), Study.deleted_at)
        .outerjoin(Run, Study.run_id == Run.id)
        .outerjoin(Stock, Run.stock_id == Stock.id)
        .where(Study.deleted_at.is_not(None), Study.group_id == group_id, Run.deleted_at.is_(None)),
    ).subquery()


def deleted(db: Session, caller: Caller, group_id: str, window: Window) -> Listing[DeletedOut]:
    items = _deleted(caller, group_id)
    rows = db.execute(
        select(items)
        .order_by(items.c.deleted_at.desc(), items.c.id)
        .limit(window.limit)
        .offset(window.offset)
    )
    shown = [DeletedOut.model_validate(row) for row in rows]
    return Listing(
        items=shown, total=db.scalars(select(func.count()).select_from(items)).one(), **window.model_dump()
    )


def restore(db: Session, caller: Caller, group_id: str, item_id: str) -> None:
    items = _deleted(caller, group_id)
    kind = db.scalar(select(items.c.kind).where(items.c.id == item_id))
    if kind is None:
        raise NotFoundError(
            "Deleted item", "It may have been restored, or its stock or run must be restored first."
        )
    if kind == "comment":
        return _restore_comment(db, db.get_one(Comment, item_id))
    caller.require("editor", group_id)
    lock_group(db, group_id)
    if kind == "stock":
        return _restore_stock(db, db.get_one(Stock, item_id))
    if kind == "run":
        return _restore_run(db, db.get_one(Run, item_id))
    if kind == "study":
        return _restore_study(db, db.get_one(Study, item_id))
    return _restore_scheme(db, db.get_one(Scheme, item_id))


def _restore_stock(db: Session, stock: Stock) -> None:
    db.execute(
        update(Run)
        .where(Run.stock_id == stock.id, Run.deleted_at == stock.deleted_at)
        .values(deleted_at=None)
    )
    stock.deleted_at = None
    note_stock(db, stock, f"restored the stock “{stock.name}”")


def _restore_run(db: Session, run: Run) -> None:
    run.deleted_at = None
    note_run(db, run, f"restored the run “{run.name}”")


def _restore_study(db: Session, study: Study) -> None:
    study.deleted_at = None
    note_study(db, study, "restored")


def _restore_scheme(db: Session, scheme: Scheme) -> None:
    name = scheme.name
    note_stock(db, db.get_one(Stock, scheme.stock_id), f"restored the scheme “{name}”")
    scheme.deleted_at = None
    try:
        db.flush()
    except IntegrityError:
        cause = "the stock now has another scheme of that name."
        raise ConflictError(f'Scheme "{name}"', cause, "Rename or delete that one first.") from None


def _restore_comment(db: Session, comment: Comment) -> None:
    comment.deleted_at = None
    run = db.get_one(Run, comment.run_id)
    note_run(db, run, f"restored a comment by {comment.author} on the run “{run.name}”")
