"""Finding and storing schemes. Callers commit."""

from sqlalchemy import Select, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from fullcatch.errors import ConflictError, NotFoundError
from fullcatch.schemes.schemas import SchemeIn
from fullcatch.schemes.tables import Scheme
from fullcatch.stocks.service import get_version
from fullcatch.stocks.tables import Stock
from fullcatch_core.models.bounds import check_within


def schemes(stock: Stock) -> Select[Scheme]:
    return select(Scheme).where(Scheme.stock_id == stock.id).order_by(Scheme.name)


def get_scheme(db: Session, stock: Stock, scheme_id: str) -> Scheme:
    scheme = db.scalar(schemes(stock).where(Scheme.id == scheme_id))
    if scheme is None:
        raise NotFoundError("Scheme")
    return scheme


def save_scheme(db: Session, stock: Stock, body: SchemeIn, scheme: Scheme | None = None) -> Scheme:
    """Store `body` as a new scheme, or in place of `scheme`."""
    years = sorted({year for series in get_version(db, stock).data.series for year in series.years})
    check_within(body.bounds, years, "Bounds", "data")
    scheme = scheme or Scheme(stock_id=stock.id)
    scheme.name, scheme.bounds = body.name, body.model_dump(mode="json")["bounds"]
    db.add(scheme)
    try:
        db.flush()
    except IntegrityError:
        raise ConflictError(
            "Scheme name",
            f'this stock already has a scheme "{body.name}".',
            "Choose another name, or update it.",
        ) from None
    return scheme
