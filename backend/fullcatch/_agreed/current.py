"""The points that stand for a stock, as its results and forecasts take them."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from fullcatch._agreed.tables import Agreement
from fullcatch_core.contracts._points import AgreedPoints
from fullcatch_core.models.registry import MODELS


def agreements(stock_id: str) -> Select[Agreement]:
    return select(Agreement).where(Agreement.stock_id == stock_id).order_by(Agreement.number.desc())


def agreed_points(db: Session, stock_id: str) -> AgreedPoints | None:
    latest = db.scalar(agreements(stock_id).limit(1))
    if latest is None or not latest.points:
        return None
    stored = {name: getattr(latest, name) for name in ("points", "reason", "unit", "fbar_ages")}
    return AgreedPoints(**stored, agreed_on=latest.created_at.date())


def with_agreed_points(
    db: Session, stock_id: str, model: str, analysis: str, options: Mapping[str, Any]
) -> dict[str, Any]:
    """An analysis that advises takes a copy of today's points, so that a later agreement changes no run."""
    if analysis not in ("forecast", "strategy-evaluation") or not MODELS[model].has_absolute_ages:
        return dict(options)
    agreed = agreed_points(db, stock_id)
    return {**options, "agreed_points": agreed and agreed.model_dump(mode="json")}
