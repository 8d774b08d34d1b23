"""Time that leaves out a laptop's sleep, and any other pause of the whole process."""

import time


class AwakeClock:
    """Read it at short intervals. A gap between readings counts as `longest_gap` seconds at most.

    The system's clocks cannot serve: all run while a process is suspended, and some while the machine sleeps.
    """

    def __init__(self, longest_gap: float) -> None:
        self._longest_gap = longest_gap
        self._read_at = time.monotonic()
        self._seconds = 0.0

    def seconds(self) -> float:
        """Since the clock was made."""
        earlier, self._read_at = self._read_at, time.monotonic()
        self._seconds += min(self._read_at - earlier, self._longest_gap)
        return self._seconds
