"""The queue as requests use it: a broker that does not answer holds none of them up."""

import threading

from fullcatch.config import Config
from fullcatch.queue import Queue

# Seconds. A healthy broker takes a few milliseconds.
_LONGEST_WAIT = 0.2


class RequestQueue(Queue):
    """One thread sends for all requests. Whatever it still owes when the server stops, the next sweep sends."""

    def __init__(self, config: Config) -> None:
        super().__init__(config)
        self._lock = threading.Lock()
        self._owed = 0
        self._sender: threading.Thread | None = None

    def send(self, count: int = 1) -> None:
        with self._lock:
            self._owed += count
            if self._sender is not None:
                return
            self._sender = sender = threading.Thread(target=self._send_owed, name="sender", daemon=True)
            sender.start()
        sender.join(_LONGEST_WAIT)

    def _send_owed(self) -> None:
        while True:
            with self._lock:
                count, self._owed = self._owed, 0
                if not count:
                    self._sender = None
                    return
            super().send(count)
