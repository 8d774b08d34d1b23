"""Writes who changed what, in the transaction that makes the change."""

from sqlalchemy.orm import Session

from fullcatch.record.tables import Event


def act_as(db: Session, user_id: str) -> None:
    """Put this user's name to whatever is noted through this session."""
    db.info["author_id"] = user_id


def author_id(db: Session) -> str | None:
    return db.info.get("author_id")


def note(
    db: Session, group_id: str, text: str, stock_id: str | None = None, run_id: str | None = None
) -> None:
    """`text` follows the author's name, as in "renamed the stock"."""
    db.add(Event(group_id=group_id, stock_id=stock_id, run_id=run_id, author_id=author_id(db), text=text))
