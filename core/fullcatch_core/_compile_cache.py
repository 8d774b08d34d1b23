"""The folders of compiled code, with their damaged files removed so that they are compiled again.

A full disk, a power cut or a killed process can leave half a file. JAX never overwrites one, and Numba raises
on reading it. Each file is checked once: a list beside the folder holds the size and time of those found whole.
"""

import json
import os
import pickletools
import sys
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from io import BytesIO
from pathlib import Path

from fullcatch_core.machine import cache_folder

# Raises unless it is given the whole content of a file.
Reader = Callable[[bytes], object]


def repaired_folder(name: str, readers: Mapping[str, Reader]) -> Path:
    """The cache's folder `name`. `readers` is by the end of a file's name; other files are left alone."""
    folder, record = cache_folder() / name, cache_folder() / f"{name}-checked.json"
    try:
        known = set(json.loads(record.read_bytes()))
    except (OSError, ValueError, TypeError):
        known = set()
    whole = set()
    for ending, read in readers.items():
        for path in folder.rglob(f"*{ending}"):
            # Another process may remove the file meanwhile, and the cache may be read-only.
            with suppress(OSError):
                status = path.stat()
                stamp = f"{path.parent.name}/{path.name} {status.st_size} {status.st_mtime_ns}"
                if stamp in known or _reads(read, path.read_bytes()):
                    whole.add(stamp)
                else:
                    path.unlink()
    if whole != known:
        with suppress(OSError):
            record.write_text(json.dumps(sorted(whole)))
    return folder


def _reads(read: Reader, content: bytes) -> bool:
    try:
        read(content)
    except Exception:
        return False
    return bool(content)


def _pickles(count: int) -> Reader:
    """Follows that many pickles to their ends, without running them."""

    def read(content: bytes) -> None:
        stream = BytesIO(content)
        for _ in range(count):
            deque(pickletools.genops(stream), maxlen=0)

    return read


@cache
def use_numba_cache() -> None:
    """Call before importing a function that Numba caches, since its decorator chooses the folder."""
    # An index holds Numba's version and then its entries; a data file holds one function.
    folder = str(repaired_folder("numba", {".nbi": _pickles(2), ".nbc": _pickles(1)}))
    os.environ["NUMBA_CACHE_DIR"] = folder
    if settings := sys.modules.get("numba.core.config"):
        settings.reload_config()
