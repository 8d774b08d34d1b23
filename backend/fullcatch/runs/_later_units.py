"""A result that was fitted without units, read in those that a later version of its data states.

The stored result never changes. Only its labels do, as it is shown or exported.
"""

import json
import re
from dataclasses import dataclass, field

from sqlalchemy import select
from sqlalchemy.orm import Session

from fullcatch.runs.tables import Run
from fullcatch.stocks.tables import DataVersion
from fullcatch_core.contracts._result import Result
from fullcatch_core.data._stated_units import lacking_units, only_adds, unit_labels
from fullcatch_core.data.changes import differences

_REMEMBERED = 1000


@dataclass(frozen=True)
class LaterUnits:
    """`version` states the units. `same_values` says that the latest version differs from the run's in units alone."""

    labels: dict[str, str] = field(default_factory=dict)
    version: int | None = None
    same_values: bool = False

    def applied_to(self, result: Result) -> Result:
        if not self.labels:
            return result
        text = result.model_dump_json()
        for phrase, unit in self.labels.items():
            written = json.dumps(unit)[1:-1].replace("\\", r"\\")
            text = re.sub(rf"(?<=\d )\({re.escape(phrase)}\)|{re.escape(phrase)}", written, text)
        labelled = Result.model_validate_json(text)
        labelled.notes.append(f"The units were stated after this run, in data version {self.version}.")
        return labelled


# By the run's version and the stock's latest. Versions never change, so an entry is never stale.
_known: dict[tuple[str, int], LaterUnits] = {}


def later_units(db: Session, run: Run) -> LaterUnits:
    key = run.version_id, run.stock.latest_version
    if run.data_version == key[1]:
        return LaterUnits()
    if (found := _known.get(key)) is None:
        if len(_known) > _REMEMBERED:
            _known.clear()
        _known[key] = found = _find(db, run, key[1])
    return found


def _find(db: Session, run: Run, latest: int) -> LaterUnits:
    """From the last of the versions that keep all of the run's data, as it may correct an earlier one's units."""
    own, stating = run.version.data, None
    if lacking_units(own):
        later = select(DataVersion).where(
            DataVersion.stock_id == run.stock_id, DataVersion.number.between(run.data_version + 1, latest)
        )
        for version in db.scalars(later.order_by(DataVersion.number.desc())):
            if only_adds(own, data := version.data):
                stating = version
                break
    if stating is None or not (labels := unit_labels(data)):
        return LaterUnits()
    changes = differences(own, data).series
    same = all(not one.cells and {detail.field for detail in one.details} == {"unit"} for one in changes)
    return LaterUnits(labels, stating.number, same and stating.number == latest)
