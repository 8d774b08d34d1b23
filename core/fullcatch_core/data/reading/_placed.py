"""Drafts with the tables that they are in, and their values as mappings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fullcatch_core.data.reading.drafts import Draft, Part
from fullcatch_core.data.series import Kind, Observation

Placed = tuple[Part, Draft]
Cells = dict[tuple[int, int | None], float | None]


def ready(parts: Sequence[Part], kind: Kind | None = None) -> list[Placed]:
    """The drafts that have their values and are not left out."""
    return [
        (part, draft)
        for part in parts
        for draft in (*part.drafts, *part.derived)
        if draft.wanted and draft.values is not None and kind in (None, draft.kind)
    ]


def where(placed: Placed) -> str:
    part, draft = placed
    return part.place if len(part.drafts) == 1 else f'"{draft.label}" in {part.place}'


def known(draft: Draft) -> dict[tuple[int, int | None], float]:
    return {(point.year, point.age): point.value for point in draft.values or () if point.value is not None}


def years_of(draft: Draft) -> set[int]:
    return {year for year, _ in known(draft)}


def observations(cells: Mapping[tuple[int, int | None], float | None]) -> list[Observation]:
    spots = sorted(cells, key=lambda spot: (spot[0], spot[1] or 0))
    return [Observation(year=year, age=age, value=cells[year, age]) for year, age in spots]


def derive(placed: Placed, kind: Kind, cells: Cells, note: str, unit: str | None) -> None:
    """Add a series that is worked out from a draft, to the same table."""
    part, draft = placed
    values = observations(cells)
    part.derived.append(
        replace(
            draft,
            kind=kind,
            values=values,
            unit=unit,
            given_name=None,
            left_out=None,
            notes=[note] * bool(note),
        )
    )
