"""Calendar dates as they are written."""

import re
from collections.abc import Sequence
from datetime import date

from fullcatch_core.data.reading.numerals import Cell, plain, shown

_YEAR_FIRST = re.compile(r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)(?!\d)", re.ASCII)
_DAY_FIRST = re.compile(r"(?P<day>\d\d?)[-/.](?P<month>\d\d?)[-/.](?P<year>\d{4})(?!\d)", re.ASCII)
_MONTH_FIRST = re.compile(r"(?P<month>\d\d?)[-/.](?P<day>\d\d?)[-/.](?P<year>\d{4})(?!\d)", re.ASCII)


def dates_in(cells: Sequence[Cell]) -> list[date | None]:
    """The date in each cell that has one. Empty if none has, or the order of day and month is open."""
    texts = [plain(shown(cell)) for cell in cells]
    readings = {tuple(_read(texts, form)) for form in (_YEAR_FIRST, _DAY_FIRST, _MONTH_FIRST)}
    possible = [reading for reading in readings if any(reading)]
    return list(possible[0]) if len(possible) == 1 else []


def _read(texts: list[str], form: re.Pattern[str]) -> list[date | None]:
    try:
        return [
            date(int(match["year"]), int(match["month"]), int(match["day"])) if match else None
            for match in map(form.match, texts)
        ]
    except ValueError:
        return []


def share_of_year(day: date) -> float:
    """The part of its year that has passed at noon."""
    length = date(day.year, 12, 31).timetuple().tm_yday
    return round((day.timetuple().tm_yday - 0.5) / length, 4)


def stands_for_a_year(day: date) -> bool:
    """Spreadsheets and databases write a bare year as its first or last day."""
    return (day.month, day.day) in ((1, 1), (12, 31))
