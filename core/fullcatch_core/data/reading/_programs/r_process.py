"""A script that turns R's serialised data on standard input into tables, as JSON on standard output.

A few bytes can claim a vector of any length, so the parser runs in a process of its own with capped memory.
Only vectors and their attributes are looked at: functions, promises and environments are passed over.
"""

import contextlib
import json
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from itertools import product, zip_longest
from math import isfinite
from typing import Any
from zoneinfo import ZoneInfo

TOO_LARGE, UNREADABLE = 3, 4
_DEEPEST = 4
_OLDEST = 200
_LONGEST_TEXT = 200
_FLR_DIMENSIONS = ("age", "year", "unit", "season", "area", "iter")
_YEAR = re.compile(r"X?(?:1[5-9]|2[0-4])\d\d(?:\D.*)?")

Cell = str | float
Rows = list[list[Cell]]
Node = Any


def _real(node: Node) -> Node:
    return node.referenced_object if node.info.type.name == "REF" else node


def _text(node: Node) -> str:
    raw = node.value
    if not isinstance(raw, bytes):
        return ""
    try:
        return raw.decode().strip()
    except UnicodeDecodeError:
        return raw.decode("cp1252", "replace").strip()


def _day(count: float | None) -> str:
    """R counts days from 1970."""
    known = count is not None and abs(count) < 500_000
    return (date(1970, 1, 1) + timedelta(days=count or 0)).isoformat() if known else ""


def _local_days(seconds: list[float | None], zone: str) -> list[Cell]:
    """R counts seconds from 1970. Only a known time zone says which day, and so which year, that is."""
    try:
        local = ZoneInfo(zone)
        return [
            "" if n is None or not isfinite(n) else datetime.fromtimestamp(n, local).date().isoformat()
            for n in seconds
        ]
    except (KeyError, ValueError, OSError, OverflowError):
        return []


def _are_years(names: list[Cell]) -> bool:
    return bool(names) and all(_YEAR.fullmatch(str(name)) for name in names)


def _age_range(span: dict[Cell, Cell]) -> str:
    """The ages that an FLR index without ages sums. An end that is not stated is open."""
    first, last = (age if isinstance(age := span.get(end), float) else None for end in ("min", "max"))
    if first is None and last is None:
        return ""
    open_ended = last is None or last == span.get("plusgroup")
    return f"{first or 0:g} to {_OLDEST if open_ended else last:g}"


def _pairs(node: Node) -> dict[str, Node]:
    """A pairlist by its tags, as the attributes of an object and the objects of a workspace are kept."""
    found = {}
    while node is not None and node.info.type.name == "LIST":
        if node.tag is not None:
            found[_text(_real(node.tag).value)] = _real(node.value[0])
        node = node.value[1]
    return found


@dataclass
class Walk:
    cells: int
    most_tables: int
    tables: list[tuple[str, Rows]] = field(default_factory=list)
    others: list[str] = field(default_factory=list)

    def spend(self, count: int) -> None:
        self.cells -= count
        if self.cells < 0 or len(self.tables) > self.most_tables:
            raise MemoryError

    def vector(self, node: Node) -> list[Cell]:
        kind = node.info.type.name if node is not None else ""
        if kind not in ("STR", "INT", "REAL", "LGL"):
            return []
        self.spend(len(node.value))
        if kind == "STR":
            return [_text(one)[:_LONGEST_TEXT] for one in node.value]
        numbers = node.value.tolist()
        attributes = _pairs(node.attributes)
        if levels := self.vector(attributes.get("levels")):
            return [levels[n - 1] if n else "" for n in numbers]
        if "Date" in self.vector(attributes.get("class")):
            return [_day(n) for n in numbers]
        if (zone := self.vector(attributes.get("tzone"))) and (days := _local_days(numbers, str(zone[0]))):
            return days
        return [
            "" if n is None or not isfinite(n) else str(n).upper() if kind == "LGL" else float(n)
            for n in numbers
        ]

    def members(self, node: Node) -> Iterator[tuple[str, Node]]:
        self.spend(len(node.value))
        names = self.vector(_pairs(node.attributes).get("names"))
        for at, (name, member) in enumerate(zip_longest(names, node.value, fillvalue=""), 1):
            yield str(name or at), _real(member)

    def visit(self, name: str, node: Node, depth: int = 0) -> None:
        attributes = _pairs(node.attributes) if node.info.type.name != "ENV" else {}
        classes = self.vector(attributes.get("class"))
        rows: Rows = []
        if node.info.type.name == "S4":
            rows = self.flr_object(name, attributes)
        elif node.info.type.name != "VEC":
            rows = self.flr_object(name, {"": node}) or self.array(node, attributes)
        elif "data.frame" in classes:
            rows = self.data_frame(node, attributes)
        elif "obsC" in (members := dict(self.members(node))):
            rows = self.spict(members)
        elif depth < _DEEPEST:
            for key, member in members.items():
                taken = key.isdigit() or any(key == other for other, _ in self.tables)
                self.visit(f"{name} {key}" if taken else key, member, depth + 1)
            return
        if rows:
            count = sum(other.startswith(name) for other, _ in self.tables)
            self.tables.append((f"{name} ({count + 1})" if name in dict(self.tables) else name, rows))
            self.spend(0)
        else:
            self.others.append(name)

    def side_by_side(self, columns: dict[str, list[Cell]]) -> Rows:
        self.spend(
            (len(columns) - 1) * max(map(len, columns.values()), default=0) - sum(map(len, columns.values()))
        )
        return [list(columns), *map(list, zip_longest(*columns.values(), fillvalue=""))] if columns else []

    def data_frame(self, node: Node, attributes: dict[str, Node]) -> Rows:
        """Row names are kept if they are years, or label rows under years. R's own numbering starts with NA."""
        columns = {key: self.vector(member) for key, member in self.members(node)}
        names = self.vector(attributes.get("row.names"))
        if names and names[0] != "":
            dated = any(key.lower() in ("year", "years", "yr", "time", "date") for key in columns)
            if (_are_years(names) and not dated) or _are_years(list(columns)):
                columns = {"": names} | columns
        return self.side_by_side(columns)

    def spict(self, members: dict[str, Node]) -> Rows:
        columns = {}
        for letter in "CIE":
            for key in (f"time{letter}", f"obs{letter}", f"stdevfac{letter}", f"dt{letter.lower()}"):
                if (node := members.get(key)) is None or key == "dti":
                    continue
                several = node.info.type.name == "VEC"
                for at, one in enumerate(node.value if several else [node], 1):
                    columns[f"{key}{at if several and len(node.value) > 1 else ''}"] = self.vector(_real(one))
        return self.side_by_side({label: cells for label, cells in columns.items() if cells})

    def labels(self, attributes: dict[str, Node]) -> list[list[Cell]]:
        names = attributes.get("dimnames")
        return (
            [self.vector(_real(one)) for one in names.value]
            if names and names.info.type.name == "VEC"
            else []
        )

    def array(self, node: Node, attributes: dict[str, Node]) -> Rows:
        """A matrix with names on both sides, a time series, or a vector named by year or age."""
        labels, times = self.labels(attributes), self.vector(attributes.get("tsp"))
        if len(times) == 3 and not (labels and labels[0]) and (values := self.vector(node)):
            start, frequency = float(times[0]), float(times[2])
            shape = self.vector(attributes.get("dim"))
            count = int(shape[0]) if shape else len(values)
            heads = (labels[1] if len(labels) == 2 else []) or ["value"] * (len(values) // count)
            return [
                ["year", *heads],
                *([round(start + at / frequency, 6), *values[at::count]] for at in range(count)),
            ]
        if len(labels) == 2 and labels[1] and (values := self.vector(node)):
            count = len(values) // len(labels[1])
            rows = [[*labels[0][at : at + 1], *values[at::count]] for at in range(count)]
            return [[*[""] * bool(labels[0]), *labels[1]], *rows]
        names = self.vector(attributes.get("names")) or (labels[0] if len(labels) == 1 else [])
        if names and all(str(name).rstrip("+").isdigit() for name in names):
            margin = "year" if len(str(names[0])) == 4 else "age"
            return self.side_by_side({margin: names, "value": self.vector(node)})
        return []

    def flr_object(self, name: str, slots: dict[str, Node]) -> Rows:
        """The long table that FLR's as.data.frame gives, with the units, timing and plus group beside it."""
        span: dict[Cell, Cell] = {}
        if limits := slots.get("range"):
            span = dict(
                zip(self.vector(_pairs(limits.attributes).get("names")), self.vector(limits), strict=False)
            )
        times = [time for time in (span.get("startf"), span.get("endf")) if isinstance(time, float)]
        survey = ([*self.vector(slots.get("name")), ""][0] or name) if "index" in slots else ""
        rows: Rows = []
        for slot, node in slots.items():
            attributes = _pairs(node.attributes) if node.info.type.name in ("REAL", "INT") else {}
            labels = self.labels(attributes)
            values = self.vector(node) if len(labels) == len(_FLR_DIMENSIONS) else []
            if all(cell == "" for cell in values):
                continue
            unit = [*self.vector(attributes.get("units")), ""][0]
            unit = "" if unit in ("NA", "m", "prop", "1") else unit
            plus = (
                "yes"
                if len(labels[0]) > 1 and str(span.get("plusgroup")).removesuffix(".0") == labels[0][-1]
                else ""
            )
            summed = _age_range(span) if slot == "index" and labels[0] == ["all"] else ""
            details = [unit, survey, sum(times) / len(times) if times else "", plus, summed]
            self.spend(12 * len(values))
            for spot, value in zip(product(*reversed(labels)), values, strict=True):
                rows.append([slot, *reversed(spot), value, *details])
        header: list[Cell] = [
            "slot",
            *_FLR_DIMENSIONS,
            "data",
            "units",
            "name",
            "timing",
            "plus group",
            "age range",
        ]
        kept = [at for at in range(len(header)) if any(row[at] != "" for row in rows)]
        return [[row[at] for at in kept] for row in (header, *rows)] if rows else []


def main(name: str, cells: int, tables: int, memory: int) -> int:
    from rdata.parser import parse_data

    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
    # Each object of a workspace is one level deeper in the parser.
    sys.setrecursionlimit(5000)
    walk = Walk(cells, tables)
    try:
        top = parse_data(sys.stdin.buffer.read()).object
        for key, node in (_pairs(top) or {name: top}).items():
            walk.visit(key, node)
    except MemoryError:
        return TOO_LARGE
    except Exception:  # The parser has no error of its own for damaged input.
        return UNREADABLE
    sys.stdout.write(json.dumps([walk.tables, walk.others[:20]]))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], *map(int, sys.argv[2:5])))
