"""Catch or effort over intervals of stated length, as SPiCT's dtc and dte give them, to yearly sums."""

from math import ceil

from fullcatch_core.data.reading._placed import Cells, observations
from fullcatch_core.data.reading.drafts import Draft, Part
from fullcatch_core.errors import InputError
from fullcatch_core.wording import year_list

# Of a year. Twelve months of 0.08 fall short of one by this much.
_ROUNDING = 0.041


def has_intervals(draft: Draft) -> bool:
    return any(entry.period and entry.period.length for entry in draft.entries)


def sum_intervals(part: Part, draft: Draft) -> None:
    intervals = [
        (entry.year, entry.period.time or 0, entry.period.length or 1, point.value)
        for entry, point in zip(draft.entries, draft.values or (), strict=True)
        if entry.period
    ]
    # Years that all start in the same month are split years, and each goes by the year that it starts in.
    split = len({start for _, start, length, _ in intervals if length >= 1}) == 1 and all(
        start == intervals[0][1] for _, start, _, _ in intervals
    )
    sums: Cells = {}
    covered: dict[int, float] = {}
    shared = set[int]()
    for year, start, length, value in intervals:
        spans = _by_year(year, 0 if split else start, length)
        shared |= spans.keys() if len(spans) > 1 else set()
        for one, span in spans.items():
            covered[one] = covered.get(one, 0) + span
            before = sums.get((one, None), 0)
            share = span / sum(spans.values())
            sums[one, None] = None if before is None or value is None else before + value * share
    if twice := [year for year, span in covered.items() if span > 1 + _ROUNDING]:
        cause = f"the intervals of {draft.label} overlap in {year_list(twice)}."
        part.faults.append(
            InputError(part.place, cause, "Correct their times, or their lengths in dtc or dte.")
        )
        draft.values = None
        return
    short = {year for year, span in covered.items() if span < 1 - _ROUNDING}
    draft.values = observations(sums | {(year, None): None for year in short})
    if len(intervals) > len({year for year, *_ in intervals}):
        draft.notes.append("each year is the sum of its intervals.")
    if shared - short:
        draft.notes.append(
            f"an interval that spans several years is shared among them by time, in {year_list(shared - short)}."
        )
    if short:
        draft.notes.append(
            f"its intervals cover only part of {year_list(short)}, so the yearly sum is missing there. Give the "
            "rest of the year, as 0 if there was no fishing."
        )
    if all(point.value is None for point in draft.values):
        draft.left_out = (
            "its intervals cover no whole year. Give the rest of each, as 0 if there was no fishing."
        )


def _by_year(year: int, start: float, length: float) -> dict[int, float]:
    """The time that an interval has in each year, less any sliver that comes of rounding."""
    spans = {year + n: min(start + length, n + 1) - max(start, n) for n in range(ceil(start + length))}
    return {one: span for one, span in spans.items() if span > min(_ROUNDING, length / 4)}
