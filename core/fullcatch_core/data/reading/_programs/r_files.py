"""R's .RData and .rds files to grids, one for each table in them. Nothing in them is run."""

import bz2
import gzip
import io
import json
import lzma
import os
import subprocess
import sys
import zlib
from pathlib import Path

from fullcatch_core.data import limits
from fullcatch_core.data.reading.grids import Grid
from fullcatch_core.data.reading.report import NotDataError
from fullcatch_core.data.reading.sources import R_SUFFIXES, Source, stem, suffix

TOO_LARGE = 3
_MARKS = (b"RDX2\n", b"RDX3\n", b"RDA2\n", b"RDA3\n", b"X\n\0\0\0")
_SCRIPT = Path(__file__).with_name("r_process.py")


def is_r_file(source: Source) -> bool:
    return suffix(source.name) in R_SUFFIXES or source.content.startswith(_MARKS)


def read_objects(source: Source, budget: limits.Budget) -> tuple[list[Grid], list[str]]:
    """The tables, each as a sheet named after its object, and the names of the other objects."""
    content = _unpacked(source)
    budget.spend(source.name, len(content), limits.MAX_UNPACKED_BYTES, "unpacked bytes")
    caps = (limits.MAX_CELLS, limits.MAX_TABLES, limits.MAX_WORKBOOK_BYTES)
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(_SCRIPT), stem(source.name), *map(str, caps)],
            input=content,
            capture_output=True,
            timeout=2 * limits.MAX_WORKBOOK_SECONDS,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise _too_large(source, f"{2 * limits.MAX_WORKBOOK_SECONDS} seconds to open") from error
    if done.returncode == TOO_LARGE:
        raise _too_large(source, f"{limits.MAX_CELLS:,} cells or {limits.MAX_TABLES} tables")
    if done.returncode:
        raise _unreadable(source)
    tables, others = json.loads(done.stdout)
    if not tables:
        cause = "it holds no data frame, matrix, SPiCT input list, FLStock or FLIndex."
        raise NotDataError(source.name, cause, "Save the stock's tables as data frames, or with write.csv.")
    return [Grid(source.name, rows, name) for name, rows in tables], others


def _unpacked(source: Source) -> bytes:
    """Unpacked here and only up to the limit, since the parser would unpack any size."""
    content = source.content
    for _ in range(2):
        opener = {b"\x1f\x8b": gzip.open, b"BZ": bz2.open, b"\xfd7": lzma.open}.get(content[:2])
        if opener is None:
            return content
        try:
            with opener(io.BytesIO(content)) as stream:  # type: ignore[operator]
                content = stream.read(limits.MAX_UNPACKED_BYTES + 1)
        except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
            raise _unreadable(source) from error
        limits.check_size(source.name, len(content), limits.MAX_UNPACKED_BYTES, "the unpacked size")
    raise _unreadable(source)


def _unreadable(source: Source) -> NotDataError:
    cause = "it cannot be read as R's data: it is damaged, or holds objects of an unusual kind."
    return NotDataError(source.name, cause, "Save only the stock's tables, with saveRDS or write.csv.")


def _too_large(source: Source, limit: str) -> limits.LimitError:
    return limits.LimitError(
        source.name, f"it is over the limit of {limit}.", "Save only the stock's tables."
    )
