"""A result and its figures, kept in memory so that each reader does not cost parsing and drawing them again.

A view is found by the digest of the stored JSON, which is read for every request after the caller's rights have
been checked. So it cannot be stale, and it holds nothing about any caller. Readers must not change it.
"""

import json
from collections import OrderedDict
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from threading import Lock

from sqlalchemy import Text, cast, select
from sqlalchemy.orm import Session

from fullcatch._agreed.current import agreed_points
from fullcatch.analyses.service import analyses_of
from fullcatch.analyses.tables import Analysis
from fullcatch.errors import NotFoundError
from fullcatch.runs._later_units import LaterUnits, later_units
from fullcatch.runs.service import stored_result
from fullcatch.runs.tables import Run, RunResult
from fullcatch_core.contracts._points import AgreedPoints
from fullcatch_core.contracts._result import Result
from fullcatch_core.wording import listed
from fullcatch_frontend._dashboard.layout import TITLES
from fullcatch_frontend.figures.dashboard import dashboard_figures
from fullcatch_frontend.figures.figure import Figure

# Of all views together, in characters of their stored JSON.
_CAPACITY = 8_000_000


@dataclass(frozen=True)
class View:
    result: Result
    size: int

    @cached_property
    def figures(self) -> list[Figure]:
        return dashboard_figures(self.result)


# The least recently used comes first.
_views: OrderedDict[bytes, View] = OrderedDict()
_lock = Lock()


def check_section(name: str) -> None:
    if name != "summary" and name not in TITLES:
        raise NotFoundError("Section", f"A dashboard has these: {listed(TITLES)}.")


def own_view(db: Session, run: Run) -> View:
    """The run's own result."""
    return _view(_result_json(db, run), {}, None, LaterUnits())


def full_view(db: Session, run: Run) -> View:
    """The run's result with the newest finished analysis of each name, the agreed points, and later units."""
    rows = db.execute(analyses_of(run).with_only_columns(Analysis.name, cast(Analysis.answer, Text))).all()
    answers = {name: answer for name, answer in reversed(rows) if answer not in (None, "null", "{}")}
    return _view(_result_json(db, run), answers, agreed_points(db, run.stock_id), later_units(db, run))


def _result_json(db: Session, run: Run) -> str:
    found = db.scalar(select(cast(RunResult.result, Text)).where(RunResult.run_id == run.id))
    return found or json.dumps(stored_result(db, run).result)


def _view(result_json: str, answers: dict[str, str], agreed: AgreedPoints | None, units: LaterUnits) -> View:
    content = "\0".join(
        [
            result_json,
            agreed.model_dump_json() if agreed else "",
            repr(units),
            *(part for pair in answers.items() for part in pair),
        ]
    )
    key = sha256(content.encode()).digest()
    with _lock:
        if key in _views:
            _views.move_to_end(key)
            return _views[key]
    result = Result.model_validate(json.loads(result_json))
    result.agreed_points = agreed
    result.analyses |= {name: json.loads(answer) for name, answer in answers.items()}
    result = units.applied_to(result)
    with _lock:
        _views[key] = view = View(result, len(content))
        while sum(one.size for one in _views.values()) > _CAPACITY:
            _views.popitem(last=False)
    return view
