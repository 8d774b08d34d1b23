"""Lines whose cells are parted by spaces. A gap is placed only where the alignment proves its column."""

import re
from collections.abc import Sequence

from fullcatch_core.data.reading.labels import is_year_header
from fullcatch_core.data.reading.numerals import is_number, is_value

# A quoted text, or a word with any unit in brackets that follows it.
_TOKEN = re.compile(r'"[^"]*"|[^ \t]+(?: [(\[][^()\[\]]*[)\]])?')


def tokens(line: str) -> list[str]:
    return [token.strip('"').strip() for token in _TOKEN.findall(line)]


def split_aligned(lines: Sequence[str]) -> list[list[str]]:
    rows = [tokens(line) for line in lines]
    header: int | None = None
    run: list[int] = []
    for at, row in enumerate([*rows, ["end"]]):
        numeric = any(map(is_number, row)) and 2 * sum(map(is_value, row)) >= len(row)
        if numeric and not is_year_header(row[0]):
            run.append(at)
        elif row:
            if run:
                _settle(lines, rows, header, run)
            header, run = at, []
    return rows


def _wide_split(line: str) -> list[str]:
    return [cell.strip('"') for cell in re.split(r"[ \t]{2,}|\t", line.strip())]


def _settle(lines: Sequence[str], rows: list[list[str]], header: int | None, run: list[int]) -> None:
    """Mend the rows of one table in which single spaces sit inside cells, or cells are empty."""
    wide = [_wide_split(lines[at]) for at in run]
    if len({len(row) for row in wide}) == 1 and len(wide[0]) > 1:
        fits_header = header is not None and all(len(rows[at]) == len(rows[header]) for at in run)
        clean = all(
            all(map(is_value, row[1:])) and (is_value(row[0]) or row[0][:1].isalpha()) for row in wide
        )
        if clean and not fits_header:
            for at, row in zip(run, wide, strict=True):
                rows[at] = row
    width = max(len(rows[at]) for at in run)
    if header is not None and len(rows[header]) == width and any(map(is_number, rows[header])):
        run = [header, *run]
    if header is not None and len(rows[header]) > width == len(_wide_split(lines[header])):
        rows[header] = _wide_split(lines[header])
    spans = {at: [match.span() for match in _TOKEN.finditer(lines[at].expandtabs())] for at in run}
    full = [spans[at] for at in run if len(spans[at]) == len(rows[at]) == width]
    if len(full) < 2 or not any("  " in lines[at].strip() for at in run if len(rows[at]) == width):
        return
    columns: dict[tuple[int, int], int] = {}
    for column in range(width):
        for side in (0, 1):
            if len({row[column][side] for row in full}) == 1:
                columns[side, full[0][column][side]] = column
    for at in run:
        if len(rows[at]) == len(spans[at]) < width:
            placed = [columns.get((0, start), columns.get((1, end))) for start, end in spans[at]]
            if None not in placed and len(set(placed)) == len(placed):
                cells = dict(zip(placed, rows[at], strict=True))
                rows[at] = [cells.get(column, "") for column in range(width)]
