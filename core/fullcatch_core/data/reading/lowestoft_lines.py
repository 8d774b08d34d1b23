"""The lines of a Lowestoft (VPA) file as cells, and the header lines and blocks of rows among them."""

import csv
import re
from collections.abc import Sequence
from statistics import mode
from typing import NamedTuple

from fullcatch_core.data import limits
from fullcatch_core.data.reading.numerals import is_number, is_value, plain, quoted
from fullcatch_core.data.series import FIRST_YEAR, LAST_YEAR
from fullcatch_core.errors import InputError

_COMMENT = re.compile(r"#(?!N/A)|!|//")
_LARGEST_AGE = 200


class Line(NamedTuple):
    row: int
    text: str
    cells: list[str]

    @property
    def integers(self) -> list[int]:
        """The whole numbers that the line starts with. Words may follow them."""
        found = []
        for cell in self.cells:
            if not re.fullmatch(r"[+-]?[0-9]{1,18}(?:[.,]0*)?", cell):
                break
            found.append(int(re.split("[.,]", cell)[0]))
        return found

    @property
    def is_data(self) -> bool:
        """Mostly values, which tells a row with a typing slip from the name of a fleet."""
        return is_value(self.cells[0]) and 2 * sum(map(is_value, self.cells)) > len(self.cells)


def split_lines(lines: Sequence[str]) -> list[Line]:
    """The lines after the title that hold something other than a comment."""
    body = [(row, _COMMENT.split(text)[0]) for row, text in enumerate(lines) if row]
    body = [(row, text) for row, text in body if text.strip(' \t,;"')]
    # The line of years shows whether commas part the cells, as when a spreadsheet has saved the file.
    commas = any(re.match(r'[\s"]*\d{4}[\s"]*,[\s"]*\d{4}', text) for _, text in body[:4])
    return [Line(row, lines[row].strip(' \t,;"'), _cells(text, commas)) for row, text in body]


def _cells(text: str, commas: bool) -> list[str]:
    text = text.rstrip(" \t,;")
    if ";" in text or (commas and ("," in text or '"' in text)):
        # Between these separators an empty cell keeps its place.
        cut = next(csv.reader([text], delimiter=";" if ";" in text else ",", skipinitialspace=True))
        return [plain(cell).strip() for cell in cut] or [""]
    # A no-break space or a comma may sit inside a number, and parts cells only where it does not.
    cells = [plain(cell).strip('"').removesuffix(",") for cell in re.split("[ \t]+", text.strip())]
    return [one for cell in cells for one in ([cell] if is_number(cell) else re.split(", *| +", cell))]


def place(file: str, line: Line) -> str:
    return f"{file}, line {line.row + 1}"


def year_range(file: str, line: Line) -> range:
    if len(line.integers) < 2 or line.integers[0] > line.integers[1]:
        cause = f"{quoted(line.text)} is not a first and a last year."
        raise InputError(place(file, line), cause, 'Write them as "1983 2015".')
    first, last = line.integers[:2]
    if last - first >= limits.MAX_YEARS:
        cause = f"the header claims {last - first + 1:,} years, over the limit of {limits.MAX_YEARS}."
        raise limits.LimitError(place(file, line), cause, "Correct the first and last year.")
    if first < FIRST_YEAR or last > LAST_YEAR:
        raise InputError(place(file, line), f"{first} to {last} are not years.", "Write the years in full.")
    return range(first, last + 1)


def age_range(file: str, line: Line) -> tuple[range, bool]:
    """The ages, and whether the last is written as a plus group."""
    plus = len(line.cells) > 1 and line.cells[1].endswith("+")
    ends = line._replace(cells=[cell.removesuffix("+") for cell in line.cells[:2]]).integers
    if len(ends) == 2 and ends[1] - ends[0] >= limits.MAX_AGES:
        cause = f"the header claims {ends[1] - ends[0] + 1:,} ages, over the limit of {limits.MAX_AGES}."
        raise limits.LimitError(place(file, line), cause, "Correct the first and last age.")
    if len(ends) < 2 or not 0 <= ends[0] <= ends[1] <= _LARGEST_AGE:
        cause = f"{quoted(line.text)} is not a first and a last age."
        raise InputError(place(file, line), cause, 'Write them as "1 10".')
    return range(ends[0], ends[1] + 1), plus


def value_rows(
    lines: Sequence[Line], years: range, width: int, lead: int = 0
) -> tuple[list[Line], list[str]]:
    """Rows without remarks at their ends or years at their starts, and joined where they wrap."""
    notes = []
    rows = []
    # Where tabs alone give the right number of cells, a space groups thousands.
    tabbed = [line._replace(cells=[cell.strip() for cell in line.text.split("\t")]) for line in lines]
    if width + lead > 1 and all(
        len(line.cells) == width + lead and all(map(is_number, line.cells)) for line in tabbed
    ):
        lines = tabbed
    for line in lines:
        words = next(
            (at for at, cell in enumerate(line.cells) if at >= width + lead and not is_value(cell)), None
        )
        rows.append(line._replace(cells=line.cells[:words]))
    each, spare = divmod(len(rows), len(years))
    if each > 1 and not spare:
        groups = [rows[at : at + each] for at in range(0, len(rows), each)]
        shapes = {tuple(len(line.cells) for line in group) for group in groups}
        if len(shapes) == 1 and sum(shapes.pop()) == width + lead:
            rows = [group[0]._replace(cells=[c for line in group for c in line.cells]) for group in groups]
    dated = [row.integers[:1] for row in rows] == [[year] for year in years]
    if dated and years[0] > 1000 and all(len(row.cells) > width for row in rows):
        rows = [row._replace(cells=row.cells[1:]) for row in rows]
        notes.append("the first column repeats the years and is left out.")
    return rows, notes


def check_rows(
    file: str,
    name: str,
    header: Line,
    rows: Sequence[Line],
    years: range,
    width: int,
    expected: str,
    lead: int = 0,
) -> list[str]:
    """Refuse rows that do not match the header. Each has `lead` cells and then `width` values."""
    usual = mode(len(row.cells) for row in rows) if rows else 0
    for year, row in zip(years, rows, strict=False):
        count = len(row.cells)
        # Surplus columns are a known way to leave old ages out, but one long row is a slip.
        if count < width + lead or (count != usual and usual >= width + lead):
            held = count - lead
            cause = f"{name} has {held} value{'s' * (held != 1)} for {year}, but its header says {expected}."
            if count >= width + lead and usual > width + lead:
                cause = f"{name} has {held} values for {year}, but {usual - lead} in other years."
            short = count < max(usual, width + lead)
            cure = "Add the value, or -1 if it is missing." if short else "Remove the extra value."
            raise InputError(place(file, row), cause, cure)
    if len(rows) != len(years):
        cause = (
            f"{name} has {len(rows)} row{'s' * (len(rows) != 1)} of values, "
            f"but its header says {years[0]} to {years[-1]}, which is {len(years)}."
        )
        raise InputError(place(file, header), cause, "Correct the years, or add or remove rows.")
    surplus = usual - width - lead
    columns = "value of each row is" if surplus == 1 else f"{surplus} values of each row are"
    return [f"the header says {expected}, so the last {columns} left out."] if surplus else []
