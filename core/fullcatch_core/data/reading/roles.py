"""The columns of a long table that describe a value and do not hold one."""

import re
from collections import Counter
from typing import Literal

from fullcatch_core.data.reading._periods import periods_in_column
from fullcatch_core.data.reading.labels import is_age_header, words
from fullcatch_core.data.reading.numerals import is_missing, is_number
from fullcatch_core.data.reading.tables import Column, Table
from fullcatch_core.data.reading.vocabulary import is_generic

Role = Literal[
    "age",
    "kind",
    "name",
    "stock",
    "unit",
    "timing",
    "plus_group",
    "measure",
    "age_range",
    "error_form",
    "period",
    "unread",
]

_HEADERS: dict[Role, str] = {
    "kind": "kind|type|tipo|variable|quantity|slot|metric|data type|(?:catch )?(?:category|cat)|catch type|fate|disposition",
    "name": "name|nom|nombre|series?|series name|label|qname|key|indicator"
    "|(?:fleet|gear|metier|fishery|sector|country|engin|arte|cname"
    "|survey|index|flottille|flota|releve|campagne|campana|indice)(?: name| id)?",
    "stock": "stocks?|fish ?stock|stock (?:key label|name|code|id)|species|espece|especie|code|area|region",
    "unit": "units?|unites?|unidad(?:es)?",
    "timing": "timing",
    "plus_group": "plus group",
    "measure": "measure",
    "age_range": "age range",
    "error_form": "error form",
}


def role_of(label: str) -> Role | None:
    """The role that a header suggests."""
    if is_age_header(label):
        return "age"
    return next((role for role, said in _HEADERS.items() if re.fullmatch(said, words(label))), None)


def flr_roles(table: Table) -> dict[str, Role]:
    """In FLR's long tables, "unit" is a part of the stock such as a sex, and "iter" a replicate."""
    columns = {words(column.label): column for column in table.columns}
    if not {"unit", "season", "area"} <= columns.keys() or not columns.keys() & {"iter", "data"}:
        return {}
    sets = [name for name in ("unit", "area", "iter") if name in columns]
    roles: dict[str, Role] = {
        name: "stock" if len(set(columns[name].cells)) > 1 else "unread" for name in sets
    }
    return roles | {
        "season": "period" if len(set(columns["season"].cells)) > 1 else "unread",
        "cohort": "unread",
    }


def assign_roles(table: Table) -> dict[Role, list[Column]]:
    """The describing columns by role. A column called "survey" is one only if it holds names."""
    roles: dict[Role, list[Column]] = {}
    repeats = len(set(table.years)) < len(table.years)
    has_values = any(is_generic(column.label) for column in table.columns)
    long = has_values and any(words(column.label) in ("value", "valeur", "valor") for column in table.columns)
    flr = flr_roles(table)
    for column in table.columns:
        if own := flr.get(words(column.label)) or (
            "period" if periods_in_column(column.label, column.cells) else None
        ):
            roles.setdefault(own, []).append(column)
            continue
        role = role_of(column.label) if column.headed else None
        filled = Counter(
            {cell: count for cell, count in Counter(column.cells).items() if not is_missing(cell)}
        )
        worded = 2 * sum(count for cell, count in filled.items() if not is_number(cell)) > filled.total()
        said = words(column.label)
        if role is None and worded and repeats and has_values and not is_generic(column.label):
            role = None if re.search("note|comment|source|remar|flag", said) else "name"
        elif role in ("name", "kind") and not worded:
            numbered = repeats and bool(filled) and all(map(is_number, filled)) and len(filled) <= 50
            holds_values = said in ("index", "indice") or (said == "survey" and not has_values)
            role = role if (long and said in ("name", "series")) or (numbered and not holds_values) else None
        elif role == "stock" and (not worded or (said in ("code", "area", "region") and not repeats)):
            role = None
        if role:
            roles.setdefault(role, []).append(column)
    return roles
