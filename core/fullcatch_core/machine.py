"""What Fullcatch may use of the machine."""

import os
from pathlib import Path

from platformdirs import user_cache_path

THREADS_VARIABLE = "FULLCATCH_THREADS"


def cache_folder() -> Path:
    return Path(os.environ.get("FULLCATCH_CACHE_DIR") or user_cache_path("fullcatch", appauthor=False))


def cores() -> int:
    """The number of cores that this process may use."""
    if os.environ.get(THREADS_VARIABLE, "").isdecimal():
        return max(int(os.environ[THREADS_VARIABLE]), 1)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
