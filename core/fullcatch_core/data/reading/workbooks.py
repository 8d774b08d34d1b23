"""Excel and OpenDocument workbooks to cells."""

import json
import subprocess
import sys

from fullcatch_core.data import limits
from fullcatch_core.data.reading import workbook_process
from fullcatch_core.data.reading.grids import Grid
from fullcatch_core.data.reading.report import NotDataError
from fullcatch_core.data.reading.sources import WORKBOOK_SUFFIXES, Source, suffix
from fullcatch_core.errors import InputError


def read_sheets(source: Source) -> list[Grid]:
    caps = (str(limits.MAX_CELLS), str(limits.MAX_WORKBOOK_BYTES))
    try:
        done = subprocess.run(
            [sys.executable, "-P", workbook_process.__file__, *caps],
            input=source.content,
            capture_output=True,
            timeout=limits.MAX_WORKBOOK_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise _too_large(source, f"{limits.MAX_WORKBOOK_SECONDS} seconds to open") from error
    if done.returncode == workbook_process.TOO_LARGE or b"memory allocation" in done.stderr:
        raise _too_large(source, f"{limits.MAX_CELLS:,} cells, counting the empty ones between them")
    if done.returncode:
        fault = InputError if suffix(source.name) in WORKBOOK_SUFFIXES else NotDataError
        cause = "it cannot be opened as a workbook: it is damaged, locked with a password, or something else."
        raise fault(source.name, cause, "Save it again as .xlsx with no password, or as CSV.")
    return [Grid(source.name, rows, name, hidden=hidden) for name, hidden, rows in json.loads(done.stdout)]


def _too_large(source: Source, limit: str) -> limits.LimitError:
    cure = "Copy the stock's tables into a new workbook."
    return limits.LimitError(source.name, f"the workbook is over the limit of {limit}.", cure)
