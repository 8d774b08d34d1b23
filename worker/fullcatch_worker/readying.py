"""Uses a worker's idle time to fit the examples, and to compile the models that are likely to be asked for next.

Compiling cannot be interrupted, so it is done on a thread of its own, where it keeps no job from starting.
"""

import logging
import threading
import time
from collections.abc import Callable

from sqlalchemy import select
from sqlalchemy.exc import OperationalError

from fullcatch.config import Config
from fullcatch.database import Sessions
from fullcatch.jobs.lifecycle import others_wait
from fullcatch.stocks.tables import DataVersion, Stock
from fullcatch_core.compiling import compile_beside, compile_for, load_models, usual_stocks
from fullcatch_core.data.series import StockData
from fullcatch_worker.tasks import Worker

_NEWEST = 3
_PAUSE = 2.0
# A larger stock might not fit in memory, and only a job has a limit on how often it may kill its worker.
_MOST_YEARS = 150
_log = logging.getLogger(__name__)


class Readier:
    """The newest uploads come first, as their owners are probably setting bounds. Then examples, then usual sizes."""

    def __init__(self, sessions: Sessions, config: Config) -> None:
        self._sessions, self._config = sessions, config
        self._seen: set[str] = set()
        self._usual = usual_stocks()
        self.examples = Worker(sessions, config)

    def next_stock(self) -> StockData | None:
        return self._next_upload() or (self._usual.pop(0) if self._usual else None)

    def _next_upload(self) -> StockData | None:
        uploads = select(DataVersion.id).join(Stock).where(Stock.example_key.is_(None))
        with self._sessions() as db:
            newest = db.scalars(uploads.order_by(DataVersion.created_at.desc()).limit(_NEWEST)).all()
            for version_id in (one for one in newest if one not in self._seen):
                self._seen.add(version_id)
                data = db.get_one(DataVersion, version_id).data
                years = [point.year for series in data.series for point in series.values]
                if 0 < len(years) <= self._config.max_run_values and max(years) - min(years) < _MOST_YEARS:
                    return data
        return None

    def start(self, has_room: Callable[[], bool], idle: Callable[[], bool] | None = None) -> None:
        """`has_room` says whether the worker is idle and has memory to spare. Examples need it only `idle`."""
        threading.Thread(target=compile_beside, name="compiling", daemon=True).start()
        # Here, because two threads that import JAX at once can each see it half loaded.
        load_models()
        work = (has_room, idle or has_room)
        threading.Thread(target=self._run, args=work, name="readying", daemon=True).start()

    def _step(self, has_room: Callable[[], bool], idle: Callable[[], bool]) -> bool:
        """Whether there was anything to do."""
        with self._sessions() as db:
            if others_wait(db):
                return False
        data = self._next_upload() if has_room() else None
        if data is None and idle() and self.examples.work(examples=True, crowded=lambda: not idle()):
            return True
        if data := data or (self.next_stock() if has_room() else None):
            compile_for(data)
        return data is not None

    def _run(self, has_room: Callable[[], bool], idle: Callable[[], bool]) -> None:
        while True:
            try:
                while self._step(has_room, idle):
                    pass
            except OperationalError:
                pass
            except Exception:
                _log.exception("A model could not be compiled ahead of its fit")
            time.sleep(_PAUSE)
