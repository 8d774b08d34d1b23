"""Agreeing and withdrawing a stock's reference points. Callers commit."""

from datetime import UTC, date, datetime, time

from pydantic import ValidationError
from sqlalchemy.orm import Session

from fullcatch._agreed.current import agreed_points, agreements
from fullcatch._agreed.schemas import AgreementIn
from fullcatch._agreed.tables import Agreement
from fullcatch.analyses.service import full_result
from fullcatch.errors import ConflictError, NotFoundError
from fullcatch.groups.service import lock_group
from fullcatch.record.history import author_id
from fullcatch.runs.service import runs_of
from fullcatch.runs.tables import Run
from fullcatch.stocks.service import note_stock
from fullcatch.stocks.tables import Stock
from fullcatch_core.advice._points_answer import ReferencePoints
from fullcatch_core.contracts._points import POINT_LABELS, AgreedPoints
from fullcatch_core.validation import explain
from fullcatch_core.wording import listed
from fullcatch_frontend._advice.tables import point_text


def agree(db: Session, stock: Stock, body: AgreementIn) -> Agreement:
    if body.run_id:
        agreement, source = _adopted(db, stock, body.run_id)
    else:
        assert body.points
        ages = list(body.fbar_ages) if body.fbar_ages else None
        agreement, source = Agreement(points=body.points.values(), unit=body.unit, fbar_ages=ages), ""
    values = listed(f"{POINT_LABELS[name]} {value:,.10g}" for name, value in agreement.points.items())
    return _add(
        db, stock, agreement, body.reason, f"set the agreed points{source} to {values} ({body.reason})"
    )


def import_points(db: Session, stock: Stock, agreed: AgreedPoints, bundle: str) -> None:
    """They are held to the rules for typed ones, and keep the day on which they were first recorded."""
    try:
        body = AgreementIn.model_validate(agreed.model_dump(exclude={"agreed_on"}))
    except ValidationError as error:
        raise explain(error.errors(), f"{bundle}, agreed points") from None
    agreement = agree(db, stock, body)
    if date(2000, 1, 1) < agreed.agreed_on < agreement.created_at.date():
        agreement.created_at = datetime.combine(agreed.agreed_on, time(12), UTC)


def withdraw(db: Session, stock: Stock) -> None:
    lock_group(db, stock.group_id)
    if agreed_points(db, stock.id):
        _add(db, stock, Agreement(points={}), "", "withdrew the agreed points")


def _adopted(db: Session, stock: Stock, run_id: str) -> tuple[Agreement, str]:
    """The values are rounded as the advice sheet prints them, since those are what a group agrees."""
    run = db.scalar(runs_of(stock).where(Run.id == run_id))
    if run is None:
        raise NotFoundError("Run", "Name a run of this stock.")
    result, place = full_result(db, run), f'Run "{run.name}"'
    if "reference-points" not in result.analyses:
        raise ConflictError(place, "it has no reference points.", "Add that analysis to it first.")
    if not result.converged:
        raise ConflictError(
            place, "it did not converge.", "Adopt the points of a run that did, or type them in."
        )
    answer = ReferencePoints.model_validate(result.analyses["reference-points"])
    points = {
        name: float(point_text(name, value).replace(",", ""))
        for name, value in answer.adopted().values().items()
    }
    if not points:
        raise ConflictError(
            place, "none of its reference points has a value.", "Change their options, or type them in."
        )
    unit = result.quantities["ssb"].unit[:200] or None
    agreement = Agreement(points=points, unit=unit, fbar_ages=list(answer.fbar_ages), run_id=run.id)
    return agreement, f", from the run “{run.name}”,"


def _add(db: Session, stock: Stock, agreement: Agreement, reason: str, event: str) -> Agreement:
    lock_group(db, stock.group_id)
    latest = db.scalar(agreements(stock.id).limit(1))
    agreement.stock_id, agreement.number = stock.id, latest.number + 1 if latest else 1
    agreement.reason, agreement.author_id = reason, author_id(db)
    db.add(agreement)
    db.flush()
    note_stock(db, stock, event)
    return agreement
