from fastapi import APIRouter

from fullcatch.accounts.dependencies import Me
from fullcatch.groups.dependencies import PathGroup
from fullcatch.record import restoring, service
from fullcatch.record.differences import TwoRuns, run_differences
from fullcatch.record.schemas import (
    AcceptedIn,
    AcceptedOut,
    CommentOut,
    DeletedOut,
    EventOut,
    NewComment,
    RunDifferences,
)
from fullcatch.record.tables import Accepted
from fullcatch.runs.dependencies import VisibleRun
from fullcatch.stocks.dependencies import PathStock
from fullcatch.web import Db, Listing, Paging, listing

router = APIRouter(tags=["record"])


@router.get("/groups/{group_id}/history")
def list_history(
    db: Db, group: PathGroup, window: Paging, stock_id: str | None = None, run_id: str | None = None
) -> Listing[EventOut]:
    """Who changed what and when, newest first."""
    return listing(db, service.history(group.id, stock_id, run_id), window, EventOut)


@router.get("/groups/{group_id}/deleted")
def list_deleted(db: Db, me: Me, group: PathGroup, window: Paging) -> Listing[DeletedOut]:
    return restoring.deleted(db, me, group.id, window)


@router.post("/groups/{group_id}/deleted/{item_id}/restore", status_code=204)
def restore(db: Db, me: Me, group: PathGroup, item_id: str) -> None:
    """Undo the deleting of a stock, run, scheme or comment."""
    restoring.restore(db, me, group.id, item_id)
    db.commit()


@router.get("/runs/{run_id}/comments")
def list_comments(db: Db, run: VisibleRun, window: Paging) -> Listing[CommentOut]:
    return listing(db, service.comments(run), window, CommentOut)


@router.post("/runs/{run_id}/comments", status_code=201)
def add_comment(db: Db, me: Me, run: VisibleRun, body: NewComment) -> CommentOut:
    """Viewers may comment too."""
    comment = service.add_comment(db, me, run, body.text)
    db.commit()
    return CommentOut.model_validate(comment)


@router.delete("/runs/{run_id}/comments/{comment_id}", status_code=204)
def delete_comment(db: Db, me: Me, run: VisibleRun, comment_id: str) -> None:
    """For its author, or an owner."""
    service.delete_comment(db, me, run, comment_id)
    db.commit()


@router.get("/stocks/{stock_id}/accepted")
def get_accepted(db: Db, stock: PathStock) -> AcceptedOut | None:
    accepted = db.get(Accepted, stock.id)
    return AcceptedOut.model_validate(accepted) if accepted else None


@router.put("/stocks/{stock_id}/accepted")
def accept_run(db: Db, me: Me, stock: PathStock, body: AcceptedIn) -> AcceptedOut:
    """Mark a finished run as the stock's accepted assessment, in place of any other."""
    accepted = service.accept(db, me, stock, body.run_id)
    db.commit()
    return AcceptedOut.model_validate(accepted)


@router.delete("/stocks/{stock_id}/accepted", status_code=204)
def withdraw_acceptance(db: Db, stock: PathStock) -> None:
    service.withdraw_acceptance(db, stock)
    db.commit()


@router.get("/differences")
def get_differences(runs: TwoRuns) -> RunDifferences:
    """The settings and data that differ from the run `old` to the run `new`."""
    return run_differences(*runs)
