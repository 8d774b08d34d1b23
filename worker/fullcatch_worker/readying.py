"""Uses a worker's idle time to compile the models that are likely to be asked for next."""

import logging
import threading
import time
from collections.abc import Callable

from sqlalchemy import select
from sqlalchemy.exc import OperationalError

from fullcatch.config import Config
from fullcatch.database import Sessions
from fullcatch.stocks.tables import DataVersion
from fullcatch_core.compiling import compile_for, load_models, usual_stocks
from fullcatch_core.data.series import StockData

_NEWEST = 3
_PAUSE = 2.0
# A larger stock might not fit in memory, and only a job has a limit on how often it may kill its worker.
_MOST_YEARS = 150
_log = logging.getLogger(__name__)


class Readier:
    """The newest uploads come first, as their owners are probably setting bounds. Then come the usual sizes."""

    def __init__(self, sessions: Sessions, config: Config) -> None:
        self._sessions, self._config = sessions, config
        self._seen: set[str] = set()
        self._usual = usual_stocks()

    def next_stock(self) -> StockData | None:
        with self._sessions() as db:
            newest = db.scalars(
                select(DataVersion.id).order_by(DataVersion.created_at.desc()).limit(_NEWEST)
            ).all()
            for version_id in (one for one in newest if one not in self._seen):
                self._seen.add(version_id)
                data = db.get_one(DataVersion, version_id).data
                years = [point.year for series in data.series for point in series.values]
                if 0 < len(years) <= self._config.max_run_values and max(years) - min(years) < _MOST_YEARS:
                    return data
        return self._usual.pop(0) if self._usual else None

    def start(self, has_room: Callable[[], bool]) -> None:
        """`has_room` says whether the worker is idle and has memory to spare."""
        # Here, because two threads that import JAX at once can each see it half loaded.
        load_models()
        threading.Thread(target=self._run, args=(has_room,), name="readying", daemon=True).start()

    def _run(self, has_room: Callable[[], bool]) -> None:
        while True:
            time.sleep(_PAUSE)
            try:
                while has_room() and (data := self.next_stock()):
                    compile_for(data)
            except OperationalError:
                continue
            except Exception:
                _log.exception("A model could not be compiled ahead of its fit")
