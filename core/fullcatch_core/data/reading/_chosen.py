"""The table that a choice of range or header row points at."""

from fullcatch_core.data.reading.choices import Choice, how_to_choose
from fullcatch_core.data.reading.drafts import Part
from fullcatch_core.data.reading.finding import find_tables
from fullcatch_core.data.reading.grids import parse_range
from fullcatch_core.data.reading.labels import is_year_header
from fullcatch_core.data.reading.report import AmbiguityError, NotDataError
from fullcatch_core.data.reading.tables import Table


def is_placed(choice: Choice) -> bool:
    return choice.range is not None or choice.header_row is not None


def chosen_table(part: Part, found: Table | None) -> Table:
    """The table that was found, or the one at the range or header row that a choice gives."""
    grid, choice = part.grid, part.choice
    header = None if choice.header_row is None else choice.header_row - 1
    bounds = parse_range(choice.range) if choice.range is not None else None
    if choice.range is not None and bounds is None:
        raise AmbiguityError(part.place, f'"{choice.range}" is not a range.', "Write it as B3:H40.", "range")
    if found and bounds in (None, found.box) and header in (None, found.header):
        return found
    if is_placed(choice):
        bounds = bounds or (found.box if found else grid.box)
        if tables := find_tables(grid, bounds._replace(right=min(bounds.right, grid.box.right)), header)[:1]:
            return tables[0]
        cure = "Choose the header and the rows under it, with their years."
        cause = "there is no table with years at the place chosen."
        raise AmbiguityError(part.place, cause, cure, "range" if choice.range else "header_row")
    if any(is_year_header(cell) for row in grid.rows[:50] for cell in row[:50]) and grid.separator != " ":
        cause = "it has a header for years, but no rows with years under it."
    else:
        cause = "it holds no table with a column or row of years."
    cure = f'Head the years "year", or say where the table is {how_to_choose(grid.file, range="A1:C30")}'
    raise NotDataError(part.place, cause, cure)
