"""The catches in an XML file for the ICES standard graphs."""

from collections.abc import Sequence

from fullcatch_core.data._standard_graphs import parse
from fullcatch_core.data.reading.drafts import Draft, Entry, Part
from fullcatch_core.data.series import Kind
from fullcatch_core.data.units import standard_unit

_ELEMENTS: dict[str, Kind] = {"Catches": "landings", "Landings": "landings", "Discards": "discards"}


def read_standard_graphs(part: Part, lines: Sequence[str]) -> None:
    graphs = parse("\n".join(lines), part.place)
    stated = str(graphs.stock.get("CatchesLandingsUnits") or "")
    for element, kind in _ELEMENTS.items():
        entries = [
            Entry(year, None, row[element], (0, 0)) for year, row in graphs.years.items() if element in row
        ]
        if entries:
            unit = standard_unit(stated) or stated or None
            part.drafts.append(Draft(element, element, entries, heading=element, kind=kind, unit=unit))
    part.notes.append(
        "it is a file for the ICES standard graphs. Its stock size, F, recruitment, unallocated removals and reference "
        "points are an assessment's results, and are not read as data."
    )
