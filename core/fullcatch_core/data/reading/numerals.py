"""Cells to numbers. The decimal mark is decided for a table or a column, never for one cell."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from math import isfinite

from fullcatch_core.data.reading.choices import Mark

Cell = str | float

_MISSING = frozenset(
    {"", ".", "..", "...", "…", "-", "--", "---", "?", "*", ":", "#n/a", "#n/d", "#nv", "<na>"}
    | {"na", "n/a", "n.a.", "n.a", "nan", "null", "none", "missing", "no data", "not available", "unknown"}
    | {"nd", "n/d", "n.d.", "n.d", "manquant", "inconnu", "s/d", "s.d.", "sin datos", "sin dato", "s.o."}
)
# What a spreadsheet writes for a failed formula, in any language: #DIV/0!, #NAME?, #¡REF!, #N/A. It starts no comment.
SHEET_ERROR = r"#(?:[¡¿]?[A-ZÀ-Þ][A-ZÀ-Þ0/_]+[!?]|(?:N/[AD]|NV)\b)"
_PLAIN = str.maketrans("０１２３４５６７８９．，−–—‐‑\xa0\u202f\u2009’", "0123456789.,-----   '")


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{other} '])\d{{3}}(?:(?P=gap)\d{{3}})*"
    return re.compile(
        rf"[+-]?(?:(?:\d+|{grouped})(?:[{mark}]\d+|\.)?|[{mark}]\d+)(?:[eEdD][+-]?\d+)?", re.ASCII
    )


_NUMBER: dict[Mark, re.Pattern[str]] = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def plain(text: str) -> str:
    return text if text.isascii() else text.translate(_PLAIN)


def shown(cell: Cell) -> str:
    """A cell as its spreadsheet shows it."""
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def quoted(cell: Cell) -> str:
    text = shown(cell)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}…"'


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and plain(cell).lower() in _MISSING


def parse(cell: Cell, mark: Mark) -> float | None:
    """The number that `cell` is with this decimal mark, or None if it is not one."""
    if not isinstance(cell, str):
        return cell if isfinite(cell) else None
    text = plain(cell)
    match = _NUMBER[mark].fullmatch(text) if len(text) < 400 else None
    if not match:
        return None
    if match["gap"]:
        text = text.replace(match["gap"], "")
    value = float(text.replace(",", ".").lower().replace("d", "e"))
    return value if isfinite(value) else None


@lru_cache(maxsize=4096)
def is_number(cell: Cell) -> bool:
    return parse(cell, ".") is not None or parse(cell, ",") is not None


def is_value(cell: Cell) -> bool:
    """A number, or a way of saying that there is none."""
    return is_missing(cell) or is_number(cell)


@dataclass
class Clues:
    """A cell that proves each decimal mark, and one that the two marks read differently."""

    proof: dict[Mark, str]
    doubtful: str | None

    @property
    def mark(self) -> Mark | None:
        return next(iter(self.proof)) if len(self.proof) == 1 else None


def clues(cells: Iterable[Cell]) -> Clues:
    found = Clues({}, None)
    for cell in cells:
        if isinstance(cell, str) and not cell.isdigit():
            point, comma = parse(cell, "."), parse(cell, ",")
            if point == comma:
                continue
            if point is None or comma is None:
                found.proof.setdefault("." if comma is None else ",", cell)
            elif found.doubtful is None or "," in cell:
                found.doubtful = cell
    return found
