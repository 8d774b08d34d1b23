"""Finding and storing schemes. Callers commit."""

from sqlalchemy import Select, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from fullcatch.database import now
from fullcatch.errors import ConflictError, NotFoundError
from fullcatch.groups.service import lock_group
from fullcatch.record.history import author_id
from fullcatch.schemes.schemas import SchemeChange, SchemeIn
from fullcatch.schemes.tables import Scheme
from fullcatch.stocks.service import get_version, note_stock
from fullcatch.stocks.tables import Stock
from fullcatch_core.data._ranges import check_within
from fullcatch_core.wording import span


def schemes(stock: Stock) -> Select[Scheme]:
    return (
        select(Scheme).where(Scheme.stock_id == stock.id, Scheme.deleted_at.is_(None)).order_by(Scheme.name)
    )


def get_scheme(db: Session, stock: Stock, scheme_id: str) -> Scheme:
    scheme = db.scalar(schemes(stock).where(Scheme.id == scheme_id))
    if scheme is None:
        raise NotFoundError("Scheme")
    return scheme


def add_scheme(db: Session, stock: Stock, body: SchemeIn) -> Scheme:
    return _save(db, stock, Scheme(stock_id=stock.id), body)


def replace_scheme(db: Session, stock: Stock, scheme_id: str, body: SchemeChange) -> Scheme:
    """Refuses unless the caller has seen the revision that they replace."""
    lock_group(db, stock.group_id)
    scheme = get_scheme(db, stock, scheme_id)
    if scheme.revision != body.revision:
        raise ConflictError(
            f'Scheme "{scheme.name}"',
            f"{scheme.author} has saved it since you loaded it, as {_in_words(scheme)}.",
            f"Save yours under another name, or replace theirs, which is revision {scheme.revision}.",
        )
    scheme.revision += 1
    return _save(db, stock, scheme, body)


def delete_scheme(db: Session, stock: Stock, scheme_id: str) -> None:
    scheme = get_scheme(db, stock, scheme_id)
    scheme.deleted_at = now()
    note_stock(db, stock, f"deleted the scheme “{scheme.name}”")


def _save(db: Session, stock: Stock, scheme: Scheme, body: SchemeIn) -> Scheme:
    years = sorted({year for series in get_version(db, stock).data.series for year in series.years})
    check_within(body.bounds, years, "Bounds", "data")
    scheme.name, scheme.bounds = body.name, body.model_dump(mode="json")["bounds"]
    scheme.author_id = author_id(db)
    db.add(scheme)
    try:
        db.flush()
    except IntegrityError:
        raise ConflictError(
            "Scheme name",
            f'this stock already has a scheme "{body.name}".',
            "Choose another name, or update it.",
        ) from None
    db.expire(scheme, ["user"])
    note_stock(db, stock, f"saved the scheme “{scheme.name}” as {_in_words(scheme)}")
    return scheme


def _in_words(scheme: Scheme) -> str:
    periods = [
        f"{span(period['from'], period['to'])}: {period['lower'] or 0:g} to "
        + ("unbounded" if period["upper"] is None else f"{period['upper']:g}")
        + ("" if period["absolute"] else " × landings")
        + (f" ({period['reason']})" if period["reason"] else "")
        for period in scheme.bounds
    ]
    # A reason is kept as JSON, which can hold a character that a text column cannot.
    return "; ".join(periods).replace("\0", "") or "no bounds"
