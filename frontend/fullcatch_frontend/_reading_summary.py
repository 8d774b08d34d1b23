"""The notes on a reading, cut down to what a reader should check. Stored notes are plain text, so words sort them."""

import re
from collections.abc import Sequence

from fullcatch_core.wording import listed

# Every standard file has these, and the overview of the data shows their outcome.
_ROUTINE = re.compile(
    r"(?:the value is|values are|are read as) missing in \d|though its header code \(\d+\) says otherwise"
    r"|gives the number of fleets as|is used for every year|holds row names|a Lowestoft index file"
)
_MOST_NAMED = 3


def notes_to_check(notes: Sequence[str]) -> list[str]:
    """Without the routine ones, and with a remark that is made of several places made once."""
    places: dict[str, list[str]] = {}
    for note in notes:
        if not _ROUTINE.search(note):
            place, _, remark = note.partition(": ")
            places.setdefault(remark or note, []).append(place if remark else "")
    return [f"{_named(where)}: {remark}" if any(where) else remark for remark, where in places.items()]


def _named(places: list[str]) -> str:
    files = {place.partition(", ")[0] for place in places}
    if len(places) > 1 and len(files) == 1 and all(", " in place for place in places):
        parts = [place.partition(", ")[2] for place in places]
        return (
            f"{files.pop()}, {listed(parts) if len(parts) <= _MOST_NAMED else f'each of {len(parts)} series'}"
        )
    return "; ".join(places)
