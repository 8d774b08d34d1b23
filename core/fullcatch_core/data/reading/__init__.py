"""Files and pasted text to series, in one pipeline: bytes, text, cells, table, series."""

from fullcatch_core.data.reading.choices import Choice, ColumnChoice
from fullcatch_core.data.reading.paths import sources_from_paths
from fullcatch_core.data.reading.pipeline import preview, read
from fullcatch_core.data.reading.report import ColumnGuess, Question, Reading, TableGuess
from fullcatch_core.data.reading.sources import Source

__all__ = [
    "Choice",
    "ColumnChoice",
    "ColumnGuess",
    "Question",
    "Reading",
    "Source",
    "TableGuess",
    "preview",
    "read",
    "sources_from_paths",
]
