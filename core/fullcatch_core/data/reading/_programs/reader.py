"""Tells the other programs' files by their content, and reads each as one table."""

import contextlib
import re
from collections.abc import Sequence

from fullcatch_core.data import limits
from fullcatch_core.data._standard_graphs import is_standard_graphs
from fullcatch_core.data.reading._programs.asap import is_asap, read_asap
from fullcatch_core.data.reading._programs.standard_graphs import read_standard_graphs
from fullcatch_core.data.reading._programs.stream import Stream
from fullcatch_core.data.reading._programs.synthesis import read_synthesis
from fullcatch_core.data.reading._programs.synthesis_data import Contents, is_synthesis_data, read_contents
from fullcatch_core.data.reading._programs.synthesis_weight_rows import (
    Weights,
    is_synthesis_weights,
    read_weights,
)
from fullcatch_core.data.reading._programs.synthesis_weights import read_synthesis_weights
from fullcatch_core.data.reading.drafts import Part, make_labels_distinct
from fullcatch_core.data.reading.overrides import apply_choices
from fullcatch_core.data.reading.report import Layout, NotDataError
from fullcatch_core.data.reading.sources import Source, suffix
from fullcatch_core.data.reading.text import decode
from fullcatch_core.data.reading.values import read_values
from fullcatch_core.errors import InputError

_SYNTHESIS = "Stock Synthesis 3.30"
_SYNTHESIS_SUFFIXES = (".ss", ".ss_new", ".sso")


def program_of(file: str, lines: Sequence[str]) -> Layout | None:
    if is_standard_graphs("\n".join(lines[:50])):
        return "standard-graphs"
    if is_synthesis_data(lines) or is_synthesis_weights(file, lines):
        return "stock-synthesis"
    if suffix(file) in _SYNTHESIS_SUFFIXES and any(line.startswith(("#V3", "#C")) for line in lines[:5]):
        cause = "it is a Stock Synthesis file, but not the one of data or of weights at age."
        raise NotDataError(file, cause, "Give the data file, with wtatage.ss if there is one.")
    return "asap" if is_asap(lines) else None


def read_program_file(
    part: Part, lines: Sequence[str], budget: limits.Budget, beside: Sequence[Source]
) -> None:
    part.whole_stock = True
    try:
        if part.guess.layout == "standard-graphs":
            read_standard_graphs(part, lines)
        elif part.guess.layout == "asap":
            read_asap(part, lines, budget)
        elif is_synthesis_data(lines):
            data = read_contents(Stream(part.guess.file, lines, _SYNTHESIS, budget), lines)
            read_synthesis(part, data, _weights_among(beside, data.frame.years))
        else:
            contents = _contents_among(beside)
            stream = Stream(part.guess.file, lines, _SYNTHESIS, budget)
            read_synthesis_weights(
                part, read_weights(stream, contents.frame.years if contents else None), contents
            )
    except limits.LimitError:
        raise
    except InputError as fault:
        part.faults, part.drafts = [fault], []
        return
    make_labels_distinct(part.drafts)
    for draft in part.drafts if part.choice.kind else ():
        if draft.kind != part.choice.kind and (draft.kind, part.choice.kind) != ("index_se", "index"):
            draft.left_out = f"the file was said to hold {part.choice.kind}."
    apply_choices(part)
    read_values(part, budget)


def _contents_among(sources: Sequence[Source]) -> Contents | None:
    for source in (source for source in sources if b"-9999" in source.content.replace(b"\0", b"")):
        # A fault in the other file is reported when that is read.
        with contextlib.suppress(InputError):
            if is_synthesis_data(lines := decode(source.name, source.content).lines):
                return read_contents(Stream(source.name, lines, _SYNTHESIS, limits.Budget()), lines)
    return None


def _weights_among(sources: Sequence[Source], years: range) -> Weights | None:
    for source in sorted(sources, key=lambda source: suffix(source.name) != ".ss"):
        marked = re.search(rb"-9999|maxage|bio_pattern", source.content.replace(b"\0", b""))
        if marked or "wtatage" in source.name.lower():
            with contextlib.suppress(InputError):
                if is_synthesis_weights(source.name, lines := decode(source.name, source.content).lines):
                    return read_weights(Stream(source.name, lines, _SYNTHESIS, limits.Budget()), years)
    return None
