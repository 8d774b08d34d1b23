"""A table to drafts: one for each column, set of age columns, or name in a long table."""

import re
from collections.abc import Sequence
from dataclasses import replace

from fullcatch_core.data import limits
from fullcatch_core.data.reading._details import describe, written
from fullcatch_core.data.reading._flr import name_slots
from fullcatch_core.data.reading._periods import Period, periods_in_column, periods_in_dates
from fullcatch_core.data.reading.choices import how_to_choose
from fullcatch_core.data.reading.drafts import Claim, Draft, Entry, Part, make_labels_distinct
from fullcatch_core.data.reading.labels import AgeLabel, age_of, fold, is_total, split_unit, words
from fullcatch_core.data.reading.numerals import is_missing, is_number, plain, quoted, shown
from fullcatch_core.data.reading.report import AmbiguityError
from fullcatch_core.data.reading.roles import Role, assign_roles, flr_roles
from fullcatch_core.data.reading.sources import stem
from fullcatch_core.data.reading.tables import Column, Table
from fullcatch_core.data.reading.vocabulary import YEARLY_KINDS, exact_kind, is_generic, yearly_kind
from fullcatch_core.errors import suggest

Roles = dict[Role, list[Column]]
Key = tuple[str, str]

BY_AGE = "values by age"
_DATE = re.compile("(?:(?:mid|mean|median|survey|cruise|sampling) )?(?:date|fecha)")
_NO_AGE = ("all", "total", "tous", "todos", "-1")


def split_table(table: Table, part: Part) -> list[Draft]:
    roles = assign_roles(table)
    if part.choice.as_fleet and "stock" in roles and "iter" not in flr_roles(table):
        roles["name"] = roles.get("name", []) + roles.pop("stock")
    records = _records_of_stock(table, roles, part)
    for column in roles.get("period", [])[:1]:
        table.periods = periods_in_column(column.label, column.cells) or table.periods
    described = [column for columns in roles.values() for column in columns]
    held = [column for column in table.columns if not any(column is other for other in described)]
    groups: dict[Key, list[int]] = {}
    for record in records:
        groups.setdefault(_key(table, roles, record), []).append(record)
    table.periods = table.periods or _dates_beside_years(table, held, groups)
    limits.check_limit(part.place, len(groups) * len(held), 10 * limits.MAX_SERIES, "columns and series")
    age_sets = {} if "age" in roles else _age_columns(table, held)
    in_sets = {id(column) for columns in age_sets.values() for column, _ in columns}
    drafts = [
        _from_age_columns(table, roles, key, group, heading, columns)
        for key, group in groups.items()
        for heading, columns in age_sets.items()
    ]
    one_record_a_year = len({table.years[record] for record in records}) == len(records)
    for column in (column for column in held if id(column) not in in_sets):
        # Landings beside a column of survey names are still one series, if no year comes twice.
        whole = one_record_a_year and yearly_kind(split_unit(column.label)[0]) in YEARLY_KINDS
        worded = not any(is_number(column.cells[record]) for record in records) and not is_generic(
            column.label
        )
        for key, group in ({("", ""): records} if whole or worded else groups).items():
            drafts.append(_from_column(table, roles, key, group, column))
    if flr_roles(table):
        name_slots(drafts, table.grid.sheet or stem(table.grid.file))
    for draft in drafts:
        draft.every_year = table.every_year
        draft.exact = draft.claim == Claim.STATED and {"measure", "age_range"} <= roles.keys()
        part.several_rows_a_year |= (
            2 * len({entry[:2] for entry in draft.entries}) <= len(draft.entries) + 1 > 3
        )
    make_labels_distinct(drafts)
    long = bool(roles.keys() & {"age", "kind", "name"})
    part.guess.layout = (
        "years-across" if table.across else "year-by-age" if age_sets else "long" if long else "wide"
    )
    return drafts


def _dates_beside_years(
    table: Table, columns: list[Column], groups: dict[Key, list[int]]
) -> list[Period | None]:
    """From a column of dates, if each lies in its row's year and no series has two in a year."""
    for column in (column for column in columns if _DATE.fullmatch(words(column.label))):
        periods = periods_in_dates(column.cells)
        days = [period.day if period else None for period in periods]
        if days and all(
            len({(table.years[at], days[at]) for at in group}) == len({table.years[at] for at in group})
            and all(day.year == table.years[at] for at in group if (day := days[at]))
            for group in groups.values()
        ):
            return periods
    return []


def _key(table: Table, roles: Roles, record: int) -> Key:
    kind, name = (
        " ".join(filter(None, (written(table, column.cells[record]) for column in roles.get(role, []))))
        for role in ("kind", "name")
    )
    return kind, name


def _spelled_alike(column: Column) -> Column:
    """With one spelling for the names that differ only in case, spaces, accents or the way a number is written."""
    first: dict[str, str] = {}
    names = [re.sub(r"^(\d+)\.0+$", r"\1", " ".join(plain(shown(cell)).split())) for cell in column.cells]
    return replace(column, cells=[first.setdefault(fold(name), name) for name in names])


def _records_of_stock(table: Table, roles: Roles, part: Part) -> list[int]:
    records = list(range(len(table.years)))
    columns = sorted(map(_spelled_alike, roles.get("stock", [])), key=lambda column: -len(set(column.cells)))
    if not columns:
        return records
    # Two columns can each be needed, as with a species and an area.
    varying = columns[:1]
    for column in columns[1:]:
        known = [other.cells for other in varying]
        if len(set(zip(*known, column.cells, strict=True))) > len(set(zip(*known, strict=True))):
            varying.append(column)
    flr = bool(flr_roles(table))
    names = [
        " ".join(f"{column.label} " * flr + shown(column.cells[record]) for column in varying).strip()
        for record in records
    ]
    for record in records[1:]:
        names[record] = names[record] or names[record - 1]
    stocks = part.guess.stocks = list(dict.fromkeys(names))
    chosen = part.choice.stock
    if flr and chosen and f"{varying[0].label} {chosen}" in stocks:
        chosen = f"{varying[0].label} {chosen}"
    if chosen is None and len(stocks) > 1:
        cure = f"Choose one {how_to_choose(table.grid.file, **part.address, stock=stocks[0])}"
        if all(words(column.label) in ("area", "region") for column in varying) and not flr:
            cure += ' If they are parts of one stock, choose "as_fleet": true, and their catches are added.'
        what = "replicates or parts of the stock" if flr else "stocks"
        cause = f"it holds {len(stocks)} {what}: {', '.join(stocks[:12])}{'…' * (len(stocks) > 12)}."
        raise AmbiguityError(part.place, cause, cure, "stock", stocks)
    stock = next((name for name in stocks if chosen is None or name.casefold() == chosen.casefold()), None)
    if stock is None:
        cure = suggest(chosen or "", stocks[:40])
        raise AmbiguityError(part.place, f'it holds no stock called "{chosen}".', cure, "stock", stocks)
    part.guess.stock = stock
    if len(stocks) > 1:
        part.notes.append(f"only the rows of {stock} are read, out of {len(stocks)} stocks.")
    return [record for record in records if names[record] == stock]


def _age_columns(table: Table, columns: list[Column]) -> dict[str, list[tuple[Column, AgeLabel]]]:
    sets: dict[str, list[tuple[Column, AgeLabel]]] = {}
    label = None
    for column in columns:
        previous, label = label, age_of(split_unit(column.label)[0]) if column.headed else None
        if previous and re.fullmatch(
            r"\+ ?(?:gp|grp|group)?|plus[ _]?(?:gp|group)?|pg", column.label.lower()
        ):
            label = AgeLabel(previous.age + 1, True, previous.group)
        if label:
            sets.setdefault(label.group, []).append((column, label))
    aged = {column.spots[0][1] for found in sets.values() for column, _ in found}
    for column in columns:
        at = column.spots[0][1]
        if not aged or at in aged or not any(map(is_number, column.cells)):
            continue
        # Among the ages, a column with a damaged header is an age that would otherwise go missing.
        unnamed = not column.headed or is_missing(column.label) or re.search(r"^#|\b\d+$", column.label)
        if column.label[0].isdigit() or (unnamed and at < max(aged)):
            cause = (
                f"{quoted(column.label)} is not an age." if column.headed else f"{column.label} has no age."
            )
            table.fail((table.box.top, at), cause, "Head each column with one age.")
    return sets


def _start(key: Key, heading: str) -> Draft:
    """A draft named by its key and header. Its `heading` holds the words that may tell its kind."""
    (kind, kind_unit), (name, name_unit), (header, unit) = map(split_unit, (*key, heading))
    header = "" if is_generic(header) else header
    draft = Draft(
        label=" ".join(filter(None, (*key, header and heading))) or heading or BY_AGE,
        name=name or kind or header,
        heading=header or kind or name,
        unit=unit or name_unit or kind_unit,
        key=(kind, name),
    )
    if not header and key[0] and (stated := exact_kind(key[0])) and key[0] == stated:
        draft.kind, draft.claim, draft.given_name, draft.unit = stated, Claim.STATED, key[1] or None, unit
    return draft


def _entry(table: Table, record: int, age: int | None, column: Column) -> Entry:
    period = table.periods[record] if table.periods else None
    return Entry(table.years[record], age, column.cells[record], column.spots[record], period=period)


def _from_age_columns(
    table: Table,
    roles: Roles,
    key: Key,
    records: list[int],
    heading: str,
    columns: list[tuple[Column, AgeLabel]],
) -> Draft:
    draft = _start(key, heading)
    draft.entries = [
        _entry(table, record, label.age, column) for record in records for column, label in columns
    ]
    units = {column.unit or split_unit(column.label)[1] for column, _ in columns} - {None}
    draft.unit = units.pop() if len(units) == 1 else draft.unit
    _set_plus_group(table, draft, [label for _, label in columns])
    describe(table, roles, records, draft)
    return draft


def _from_column(table: Table, roles: Roles, key: Key, records: list[int], column: Column) -> Draft:
    draft = _start(key, column.label)
    draft.unit = draft.unit or column.unit
    if not column.headed:
        draft.heading = draft.name = ""
    ages: list[AgeLabel | None] = [None] * len(records)
    if "age" in roles and any(is_number(column.cells[record]) for record in records):
        margin = roles["age"][0]
        if any(age_of(margin.cells[record]) for record in records):
            kept = [record for record in records if not is_total(margin.cells[record])]
            if len(kept) < len(records):
                draft.notes.append("its totals over ages are left out.")
            records = kept
        ages = [age_of(margin.cells[record]) for record in records]
        for record, label in zip(records, ages, strict=True):
            cell = margin.cells[record]
            if not label and (any(ages) or not (is_missing(cell) or shown(cell).lower() in _NO_AGE)):
                cause = "this row has no age." if cell == "" else f"{quoted(cell)} is not an age."
                table.fail(margin.spots[record], cause, "Write a whole number, such as 3 or 10+.")
                break
        _set_plus_group(table, draft, [label for label in ages if label])
    draft.entries = [
        _entry(table, record, label.age if label else None, column)
        for record, label in zip(records, ages, strict=True)
    ]
    if any(key) or is_generic(column.label) or yearly_kind(draft.heading) in ("landings", "discards"):
        describe(table, roles, records, draft)
    elif yearly_kind(draft.heading) == "index":
        describe(table, {role: roles[role] for role in roles if role != "unit"}, records, draft)
    return draft


def _set_plus_group(table: Table, draft: Draft, labels: Sequence[AgeLabel]) -> None:
    plus = {label.age for label in labels if label.plus}
    if plus:
        draft.plus_group = True
        oldest = max(label.age for label in labels)
        if plus != {oldest}:
            cause = f"{min(plus)}+ is a plus group, but the ages go on to {oldest}."
            table.fail((table.box.top, table.box.left), cause, "Keep the plus group or the older ages.")
