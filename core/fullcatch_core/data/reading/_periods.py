"""Parts of a year as they are written: quarters, months, seasons and decimal years."""

import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from fullcatch_core.data.reading._dates import dates_in, share_of_year
from fullcatch_core.data.reading.labels import words, year_of
from fullcatch_core.data.reading.numerals import Cell, is_missing, plain, shown

_MONTHS = (
    "jan(?:uary|vier)?|ene(?:ro)?",
    "feb(?:ruary|rero)?|fev(?:rier)?",
    "mar(?:ch|s|zo)?",
    "apr(?:il)?|avr(?:il)?|abr(?:il)?",
    "may|mai|mayo",
    "jun(?:e|io)?|juin",
    "jul(?:y|io)?|juil(?:let)?",
    "aug(?:ust)?|aout|ago(?:sto)?",
    "sep(?:t|tember|tembre|tiembre)?",
    "oct(?:ober|obre|ubre)?",
    "nov(?:ember|embre|iembre)?",
    "dec(?:ember|embre)?|dic(?:iembre)?",
)
_QUARTER = "q|qtr|qrt|quarters?|trimestre|trim"
# The number of periods in a year; 0 where only the values can tell.
_HEADERS = {
    _QUARTER: 4,
    "months?|mon|mois|mes": 12,
    "half(?: year)?|semester|semestre": 2,
    "seasons?|seas|saison": 0,
}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}


class Period(NamedTuple):
    """`time` is its middle, as a fraction of the year. A `whole` period is the year itself, as in a row of totals."""

    label: str
    time: float | None
    whole: bool = False
    day: date | None = None
    # In years, where the file says so. `time` is then its start.
    length: float | None = None


def _nth(number: int, count: int) -> Period:
    label = {4: f"Q{number}", 12: f"month {number}"}.get(count, f"season {number}")
    return Period(label, round((number - 0.5) / count, 12))


def month_of(period: Period | None) -> Period | None:
    """The month of a date. Any other period stays as it is."""
    return _nth(period.day.month, 12) if period and period.day else period


def periods_in_dates(cells: Sequence[Cell]) -> list[Period | None]:
    """Each record's day; none if the cells hold no dates."""
    return [Period(day.isoformat(), share_of_year(day), day=day) if day else None for day in dates_in(cells)]


def period_named(text: str) -> Period | None:
    """The period that a label such as "Q3" or "March" names by itself."""
    said = words(text)
    if match := re.fullmatch(rf"(?:{_QUARTER}) ([1-4])|([1-4]) (?:(?:st|nd|rd|th) )?(?:{_QUARTER})", said):
        return _nth(int(match[1] or match[2]), 4)
    return next((_nth(at, 12) for at, names in enumerate(_MONTHS, 1) if re.fullmatch(names, said)), None)


def periods_in_column(header: str, cells: Sequence[Cell]) -> list[Period | None]:
    """Each record's period; none if this is not a column of periods."""
    count = next((n for names, n in _HEADERS.items() if re.fullmatch(names, words(header))), None)
    texts = (
        {cell: re.sub(r"[.,]0+$", "", shown(cell)) for cell in set(cells) if not is_missing(cell)}
        if count is not None
        else {}
    )
    numbers = {
        cell: int(text) if text.isdecimal() and len(text) < 3 else _ROMAN.get(text.lower())
        for cell, text in texts.items()
    }
    size = count or max((number for number in numbers.values() if number), default=0)
    found: dict[Cell, Period] = {}
    for cell, text in texts.items():
        if number := numbers[cell]:
            if number > size:
                return []
            found[cell] = _nth(number, size) if count else Period(f"season {number}", None)
        elif text[0].isalpha() or period_named(text):
            whole = words(text) in ("all", "total", "annual", "year", "sum")
            found[cell] = period_named(text) or Period(text[:40], None, whole)
        else:
            return []
    return [found.get(cell) for cell in cells] if found else []


def is_dated(cell: Cell) -> bool:
    """A year of our era, with or without a part of it."""
    return (year_of(cell) or year_of(cell, headed=bool(re.match(r"\d{4}\D", shown(cell)))) or 0) >= 1500


def periods_in_years(cells: Sequence[Cell]) -> list[Period | None]:
    """The periods in years such as 1996.75, 1996Q4 or 1996-10-01; none if all are whole."""
    texts = [plain(shown(cell)) for cell in cells]
    decimals = [re.fullmatch(r"(\d{4})(?:[.,](\d+))?", text) for text in texts]
    if all(decimals):
        pairs = [(int(match[1]), match[2] or "0") for match in decimals if match]
        # R writes the split year 1990/91 as 1990.91.
        split = len(set(pairs)) > 1 and all(
            str(year + 1).endswith(rest.ljust(2, "0")) for year, rest in pairs
        )
        times = [float(f"0.{rest}") for _, rest in pairs]
        return [Period(f"{time:g}", time) for time in times] if any(times) and not split else []
    if days := periods_in_dates(cells):
        return days
    coded = [re.fullmatch(r"\d{4}[ _-]?([QqMm])(\d\d?)", text) for text in texts]
    return (
        [match and _nth(int(match[2]), 4 if match[1] in "Qq" else 12) for match in coded]
        if any(coded)
        else []
    )
