"""What differs between two runs, in their settings as filled in and in their data."""

from typing import Annotated, Any

from fastapi import Depends

from fullcatch.accounts.dependencies import Me
from fullcatch.record.schemas import RunDifferences, SettingChange
from fullcatch.runs.service import get_run
from fullcatch.runs.tables import Run
from fullcatch.web import Db
from fullcatch_core.data.changes import differences
from fullcatch_core.wording import span


def _two_runs(db: Db, me: Me, old: str, new: str) -> tuple[Run, Run]:
    return get_run(db, me, old), get_run(db, me, new)


TwoRuns = Annotated[tuple[Run, Run], Depends(_two_runs)]


def run_differences(old: Run, new: Run) -> RunDifferences:
    data = differences(old.version.data, new.version.data)
    settings = _changes(old.settings, new.settings, ())
    if old.engine and new.engine and old.engine != new.engine:
        settings.append(SettingChange(setting="Fullcatch release", old=old.engine, new=new.engine))
    return RunDifferences(settings=settings, data_summary=data.summary, data=data.series)


def _by_period(value: Any) -> Any:
    """A list of periods by their years, so that adding one does not shift the rest."""
    if isinstance(value, list) and all(isinstance(one, dict) and {"from", "to"} <= set(one) for one in value):
        return {
            span(one["from"], one["to"]): {k: v for k, v in one.items() if k not in ("from", "to")}
            for one in value
        }
    return value


def _changes(old: Any, new: Any, path: tuple[str, ...]) -> list[SettingChange]:
    if old == new:
        return []
    before, after = _by_period(old), _by_period(new)
    if isinstance(before, dict) and isinstance(after, dict):
        return [
            one for key in before | after for one in _changes(before.get(key), after.get(key), (*path, key))
        ]
    return [SettingChange(setting=", ".join(path), old=old, new=new)]
