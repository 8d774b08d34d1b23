"""Years, ages and units as they are written in headers and margins."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from fullcatch_core.data.reading.numerals import Cell, plain, shown
from fullcatch_core.data.series import FIRST_YEAR, LAST_YEAR
from fullcatch_core.data.units import standard_unit

_YEAR_WORD = r"(?:years?|yrs?|yy|yyyy|annees?|ans?|anos?|anios?|anno|jahr|aar|ar)"
_AGE_WORD = r"(?:ages?|edad(?:es)?|wr|winter rings?)"
_YEAR_HEADER = re.compile(
    rf"(?:(?:fishing|calendar|survey|catch|fish|{_AGE_WORD}) ?)?{_YEAR_WORD}"
    rf"(?: (?:{_AGE_WORD}|de peche|de pesca|pesquero|civile))?|(?:fishing )?season|saison|temporada"
)
_AGE_HEADER = re.compile(rf"{_AGE_WORD}(?: (?:class|group|years?|yr|ans|anos))?|(?:classe|groupe) d age")
_TOTAL = re.compile(
    r"(?:grand |sub ?)?(?:totals?|totaux|totale?s?|sum|somme|suma|mean|average|moyenne|promedio)"
)
_YEAR = re.compile(
    r"(?:[XxYy]|FY ?)?(?P<year>\d{4})"
    r"(?:[.,]0+| ?[-/._] ?(?P<next>\d{2}|\d{4})|(?P<date>-\d\d-\d\d))?"
    r"(?: ?(?:[*†‡¹²³]+|\([^()]*\)))?",
    re.ASCII,
)
_WITHIN_YEAR = re.compile(
    r"(1[5-9]\d\d|2[01]\d\d)(?:[.,]\d+|[ _-]?[Qq][1-4]|[ _-]?[Mm](?:0?[1-9]|1[0-2]))", re.ASCII
)
_AGE = re.compile(
    rf"(?:(?P<group>.*?[a-z].*?)[ _.-]*(?=age|edad))??(?P<prefix>x|a|{_AGE_WORD})?[ _.-]?(?P<over>>=|≥)? ?"
    r"(?P<age>[0-9]{1,3})(?:[.,]0)?(?: ?(?:years?|yrs?|ans?|anos?|wr))?"
    r"(?P<plus>[ _]?(?:\+|p|plus|(?:and|&) (?:over|older)|et plus|[yo] mas)|\.)?"
)
_RATE = re.compile(r"/|-1|%|\b(?:per|par|por|days?|hours?|hooks?|trips?|jours?|heures?|dias?|horas?|h)\b")


def fold(text: str) -> str:
    """Lower case, without accents."""
    letters = unicodedata.normalize("NFKD", text)
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold()


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """For example "catchAtAge_2020" gives "catch at age 2020"."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:400])
    return " ".join(re.findall(r"[^\W\d_]+|\d+", fold(parted)))


@lru_cache(maxsize=4096)
def _header_words(cell: Cell) -> str:
    if not isinstance(cell, str) or len(cell) > 60 or cell[:1].isdigit():
        return ""
    return words(re.sub(r"(?<=\w) ?[(\[].*", "", cell).lower())


def is_year_header(cell: Cell) -> bool:
    return bool(_YEAR_HEADER.fullmatch(_header_words(cell)))


def is_age_header(cell: Cell) -> bool:
    return bool(_AGE_HEADER.fullmatch(_header_words(cell)))


def is_total(cell: Cell, *, alone: bool = False) -> bool:
    """A label such as "Total" or, unless it must stand `alone`, "Mean 1990-2000"."""
    text = _header_words(cell)
    return bool(_TOTAL.fullmatch(text if alone else text.split(" ")[0]) or _TOTAL.fullmatch(text))


@lru_cache(maxsize=4096)
def year_of(cell: Cell, *, headed: bool = False) -> int | None:
    """The year in a cell, or the first of a split year. Under a header that says so, any count is a year."""
    text = plain(shown(cell))
    if headed and re.fullmatch(r"[0-9]{1,4}(?:\.0)?|[12][,. '][0-9]{3}", text):
        year = int(re.sub(r"\D", "", text.removesuffix(".0")))
        return year if FIRST_YEAR <= year <= LAST_YEAR else None
    if headed and (within := _WITHIN_YEAR.fullmatch(text)):
        return int(within[1])
    match = _YEAR.fullmatch(text)
    if not match or not 1500 <= int(match["year"]) <= 2200:
        return None
    year = int(match["year"])
    follows = match["next"] is None or str(year + 1).endswith(match["next"])
    return year if follows else None


def year_note(cells: Sequence[Cell]) -> str | None:
    """What a user should know about how these cells became years."""
    for cell in cells:
        match = _YEAR.fullmatch(plain(shown(cell)))
        if match and match["next"]:
            return f"split years are labelled by their first year, so {cell} is {match['year']}."
        if match and match["date"]:
            return f"dates are read as their year, so {cell} is {match['year']}."
    first = year_of(cells[0], headed=True) if cells else None
    return f"years are taken as written, so {first} is the year {first}." if first and first < 1000 else None


def is_year_run(cells: Sequence[Cell], *, gap: int = 3) -> bool:
    """Two or more years that lie as close together as a table's years do, in any order."""
    years = [year_of(cell) for cell in cells]
    distinct = sorted({year for year in years if year})
    if None in years or len(distinct) < 2:
        return False
    return median_low(later - earlier for earlier, later in pairwise(distinct)) <= gap


class AgeLabel(NamedTuple):
    age: int
    plus: bool
    group: str


@lru_cache(maxsize=1024)
def age_of(cell: Cell) -> AgeLabel | None:
    """Reads 3, X3, age_3, catch_age3, 10+ and R's X10., which is what it makes of 10+."""
    text = shown(cell)
    if re.fullmatch(r"\d(?:\.\d+)?[eE]\+0?[012]", text):
        text = shown(round(float(text), 6))
    match = _AGE.fullmatch(fold(text)) if len(text) < 60 else None
    if not match or int(match["age"]) > 200:
        return None
    plus = bool(match["over"] or match["plus"]) and (match["plus"] != "." or bool(match["prefix"]))
    return AgeLabel(int(match["age"]), plus, match["group"] or "")


def is_age_run(cells: Sequence[Cell]) -> bool:
    ages = [age_of(cell) for cell in cells if cell != "" and not is_total(cell)]
    known = [label.age for label in ages if label]
    return len(known) == len(ages) > 1 and all(later == earlier + 1 for earlier, later in pairwise(known))


def split_unit(label: str) -> tuple[str, str | None]:
    """For example "Catch (t)" gives Catch and tonnes. "CPUE (Japan)" has no unit and stays whole."""
    label = " ".join(label[:300].split())
    for match in re.finditer(r"[(\[]([^()\[\]]{1,60})[)\]]", label):
        inside = fold(match[1]).split() or [""]
        is_unit = _RATE.search(" ".join(inside)) or standard_unit(inside[-1])
        unit = standard_unit(match[1]) or (match[1].strip() if is_unit else None)
        if unit:
            return " ".join(f"{label[: match.start()]} {label[match.end() :]}".split()), unit
    for gap in re.finditer(r"[ _.,]+", label):
        name, rest = label[: gap.start()], label[gap.end() :].replace(".", " ")
        unit = standard_unit(rest)
        # A capital T or G, or a bare number, is more likely part of a name.
        if name and unit and unit != "numbers" and not rest.isdigit() and rest not in ("T", "G"):
            per = re.search(r"(?i)(?<![a-z])(?:per|par|por|hundreds?(?: of)?|(?<!\d)10+)$", name)
            return (label, None) if per else (name, unit)
    return label, None
