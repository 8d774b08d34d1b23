from typing import Annotated

from fastapi import Depends, Query

from fullcatch.accounts.dependencies import Me, NeededRole
from fullcatch.runs._views import full_view
from fullcatch.runs.service import get_run
from fullcatch.runs.tables import Run
from fullcatch.web import Db
from fullcatch_core.contracts._result import Result
from fullcatch_core.errors import InputError

MAX_COMPARED = 7


def _run(db: Db, me: Me, role: NeededRole, run_id: str) -> Run:
    return get_run(db, me, run_id, role)


def _visible(db: Db, me: Me, run_id: str) -> Run:
    return get_run(db, me, run_id)


# For any member in a GET, and for editors in any other request.
PathRun = Annotated[Run, Depends(_run)]
# For any member in any request.
VisibleRun = Annotated[Run, Depends(_visible)]


def _compared(
    db: Db, me: Me, run: Annotated[list[str], Query(default_factory=list)]
) -> list[tuple[Run, Result]]:
    ids = list(dict.fromkeys(run))
    if not 2 <= len(ids) <= MAX_COMPARED:
        raise InputError(
            "Comparison", f"it names {len(ids)} of the runs.", f"Choose 2 to {MAX_COMPARED} finished runs."
        )
    runs = [get_run(db, me, run_id) for run_id in ids]
    return [(one, full_view(db, one).result) for one in runs]


ComparedRuns = Annotated[list[tuple[Run, Result]], Depends(_compared)]


def _period(
    first: Annotated[int | None, Query(alias="from", description="First year of rescaling")] = None,
    last: Annotated[int | None, Query(alias="to", description="Last year of rescaling")] = None,
) -> tuple[int, int] | None:
    if first is not None and last is not None:
        return first, last
    if first is not None or last is not None:
        raise InputError(
            "Period of rescaling", "it has only one end.", 'Give both "from" and "to", or neither.'
        )
    return None


RescalingPeriod = Annotated[tuple[int, int] | None, Depends(_period)]
