"""Lines of text to cells, whatever separates them."""

import csv
import re
from collections.abc import Sequence

from fullcatch_core.data import limits
from fullcatch_core.data.reading.aligned import split_aligned, tokens
from fullcatch_core.data.reading.grids import Grid
from fullcatch_core.data.reading.labels import is_age_run, is_year_header, is_year_run, year_of
from fullcatch_core.data.reading.numerals import SHEET_ERROR, Cell, is_number, is_value

_SEPARATORS = ("\t", ";", ",", "|", " ")
_COMMENT = re.compile(rf"\s*(?!{SHEET_ERROR})#(?![,;\t])")


def split_text(file: str, lines: Sequence[str]) -> Grid:
    declared = re.fullmatch(r'"?sep=([,;|\t])"?[,;\t ]*', lines[0], re.IGNORECASE)
    lines = ["" if _is_decoration(line) or (declared and not at) else line for at, line in enumerate(lines)]
    lines = [_uncommented(line) for line in lines]
    comments = {at: line for at, line in enumerate(lines) if _COMMENT.match(line)}
    lines = ["" if at in comments else line for at, line in enumerate(lines)]
    separator = declared[1] if declared else _separator(lines)
    if separator == " ":
        count = sum(len(line.split()) for line in lines)
    else:
        count = sum(line.count(separator) + 1 for line in lines)
    limits.check_limit(file, count, limits.MAX_CELLS, "cells")
    split = split_aligned(lines) if separator == " " else _split(lines, separator)
    rows: list[list[Cell]] = [
        [comments[at].strip()] if at in comments else [*row] for at, row in enumerate(split)
    ]
    _make_room_for_row_names(rows)
    return Grid(file, rows, separator=separator)


def _is_decoration(line: str) -> bool:
    """A code fence or a ruled line, as pasted from a message or a report."""
    return line.startswith("```") or ("---" in line and not line.strip("-+|: ")) or not line.strip("=_ ")


def _uncommented(line: str) -> str:
    """ADMB and gnuplot files put a # before the header."""
    match = re.match(r"\s*#\s*(\w+)[\s,;]", line)
    return line.replace("#", " ", 1) if match and is_year_header(match[1]) else line


def _separator(lines: Sequence[str]) -> str:
    """The separator that cuts the most lines into clean numbers."""
    header = next((line for line in lines if line.strip()), "")
    for separator in _SEPARATORS[:-1]:
        cells = _split_line(header[:2000], separator)
        if len(cells) > 2 and any(cell.isalpha() and is_year_header(cell) for cell in cells):
            return separator
    numeric = [line[:2000] for line in lines[:2000] if re.search(r"\d", line)]
    sample = numeric[:: len(numeric) // 60 + 1]

    def score(separator: str) -> int:
        rows = [tokens(line) if separator == " " else _split_line(line, separator) for line in sample]
        return sum(
            len(row) > 1 and any(map(is_number, row[:40])) and not any(map(_is_uncut, row[:40]))
            for row in rows
        )

    scores = {separator: score(separator) for separator in _SEPARATORS}
    # Spaces also part words in titles and notes, so they need a clear lead.
    best = max(_SEPARATORS[:-1], key=scores.__getitem__)
    return " " if scores[" "] > 2 * scores[best] else best


def _is_uncut(cell: str) -> bool:
    uncut = re.fullmatch(r"[-+.\d]*[,;|\t ][-+.,;|\t \d]*|\d+\s.*\s\d+|.*\S\s\s+\d+", cell)
    return bool(uncut) and not is_value(cell)


def _split_line(line: str, separator: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]


def _split(lines: Sequence[str], separator: str) -> list[list[str]]:
    """A quoted cell may span lines, unless that would swallow rows of data, as a stray quote does."""
    reader = csv.reader(
        (f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True
    )
    swallowed = re.compile(rf"\n.*(?:\d ?[{separator}]|[{separator}] ?\d)")
    rows: list[list[str]] = []
    try:
        for row in reader:
            if any("\n" in cell and swallowed.search(cell) for cell in row):
                break
            rows.append([cell.replace("\n", " ").strip() for cell in row])
            rows.extend([] for _ in range(reader.line_num - len(rows)))
        else:
            return rows
    except csv.Error:
        pass
    return [_split_line(line, separator) for line in lines]


def _make_room_for_row_names(rows: list[list[Cell]]) -> None:
    """R writes no header over its row names, which leaves the header a cell short."""
    filled = [row for row in rows if any(cell != "" for cell in row)]
    for at, header in enumerate(filled[:-1]):
        below = filled[at + 1 : at + 4]
        if header[0] == "" or len(below[0]) != len(header) + 1 or not any(map(is_number, below[0][1:])):
            continue
        if all(row[-1] == "" for row in filled[at + 1 : at + 200]):
            continue
        year = next((column for column, cell in enumerate(header) if is_year_header(cell)), None)
        if year is not None:
            named = year_of(below[0][year + 1]) is not None and (
                year_of(below[0][year]) is None or below[0][year] == below[0][year + 1]
            )
        elif year_of(below[0][0]):
            is_text = not any(map(is_value, header)) and all(len(row) == len(below[0]) for row in below[:2])
            named = is_age_run(header) or (is_text and len(header) > 1)
        else:
            named = is_year_run(header, gap=1)
        if named:
            header.insert(0, "")
