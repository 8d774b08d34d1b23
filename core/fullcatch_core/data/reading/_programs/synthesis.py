"""The data file of Stock Synthesis 3.30: catch, indices, discards and age compositions."""

from fullcatch_core.data.reading._programs.synthesis_catch import add_catches
from fullcatch_core.data.reading._programs.synthesis_data import Contents
from fullcatch_core.data.reading._programs.synthesis_indices import add_indices
from fullcatch_core.data.reading._programs.synthesis_weight_rows import Weights
from fullcatch_core.data.reading.drafts import Part


def read_synthesis(part: Part, contents: Contents, weights: Weights | None) -> None:
    """`weights` are those of wtatage.ss, if it was given too."""
    add_catches(part, contents, weights)
    add_indices(part, contents, weights)
    part.notes.append(
        f"it is a Stock Synthesis data file. Not used: {'; '.join(contents.unused)}; and any mean sizes, tags and "
        "environment. It holds no natural mortality, and its weights at age are in wtatage.ss."
    )
