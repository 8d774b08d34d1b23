"""A table to drafts: one for each column, set of age columns, or name in a long table."""

import re
from collections.abc import Sequence
from typing import get_args

from fullcatch_core.data import limits
from fullcatch_core.data.reading.choices import how_to_choose
from fullcatch_core.data.reading.drafts import Claim, Draft, Entry, Measure, Part, make_labels_distinct
from fullcatch_core.data.reading.labels import AgeLabel, age_of, is_total, split_unit, words
from fullcatch_core.data.reading.numerals import Cell, is_missing, is_number, parse, quoted, shown
from fullcatch_core.data.reading.report import AmbiguityError
from fullcatch_core.data.reading.roles import Role, assign_roles
from fullcatch_core.data.reading.tables import Column, Table
from fullcatch_core.data.reading.vocabulary import YEARLY_KINDS, exact_kind, is_generic, yearly_kind
from fullcatch_core.data.units import standard_unit
from fullcatch_core.errors import InputError, suggest

Roles = dict[Role, list[Column]]
Key = tuple[str, str]

BY_AGE = "values by age"
_NO_AGE = ("all", "total", "tous", "todos", "-1")
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def split_table(table: Table, part: Part) -> list[Draft]:
    roles = assign_roles(table)
    records = _records_of_stock(table, roles, part)
    described = [column for columns in roles.values() for column in columns]
    held = [column for column in table.columns if not any(column is other for other in described)]
    groups: dict[Key, list[int]] = {}
    for record in records:
        groups.setdefault(_key(table, roles, record), []).append(record)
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
    make_labels_distinct(drafts)
    long = bool(roles.keys() & {"age", "kind", "name"})
    part.guess.layout = (
        "years-across" if table.across else "year-by-age" if age_sets else "long" if long else "wide"
    )
    return drafts


def _text(table: Table, cell: Cell) -> str:
    """A name or unit, without the apostrophe that keeps a spreadsheet from running it as a formula."""
    text = shown(cell)
    return text[1:] if table.grid.sheet is None and re.match(r"'[=+\-@']", text) else text


def _key(table: Table, roles: Roles, record: int) -> Key:
    kind, name = (
        " ".join(filter(None, (_text(table, column.cells[record]) for column in roles.get(role, []))))
        for role in ("kind", "name")
    )
    return kind, name


def _records_of_stock(table: Table, roles: Roles, part: Part) -> list[int]:
    records = list(range(len(table.years)))
    columns = sorted(roles.get("stock", []), key=lambda column: -len(set(column.cells)))
    if not columns:
        return records
    # Two columns can each be needed, as with a species and an area.
    varying = columns[:1]
    for column in columns[1:]:
        known = [other.cells for other in varying]
        if len(set(zip(*known, column.cells, strict=True))) > len(set(zip(*known, strict=True))):
            varying.append(column)
    names = [" ".join(shown(column.cells[record]) for column in varying).strip() for record in records]
    for record in records[1:]:
        names[record] = names[record] or names[record - 1]
    stocks = part.guess.stocks = list(dict.fromkeys(names))
    chosen = part.choice.stock
    if chosen is None and len(stocks) > 1:
        cure = f"Choose one {how_to_choose(table.grid.file, **part.address, stock=stocks[0])}"
        cause = f"it holds {len(stocks)} stocks: {', '.join(stocks[:12])}{'…' * (len(stocks) > 12)}."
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
    )
    if not header and key[0] and (stated := exact_kind(key[0])) and key[0] == stated:
        draft.kind, draft.claim, draft.given_name, draft.unit = stated, Claim.STATED, key[1] or None, unit
    return draft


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
        Entry(table.years[record], label.age, column.cells[record], column.spots[record])
        for record in records
        for column, label in columns
    ]
    units = {column.unit or split_unit(column.label)[1] for column, _ in columns} - {None}
    draft.unit = units.pop() if len(units) == 1 else draft.unit
    _set_plus_group(table, draft, [label for _, label in columns])
    _describe(table, roles, records, draft)
    return draft


def _from_column(table: Table, roles: Roles, key: Key, records: list[int], column: Column) -> Draft:
    draft = _start(key, column.label)
    draft.unit = draft.unit or column.unit
    if not column.headed:
        draft.heading = draft.name = ""
    ages: list[AgeLabel | None] = [None] * len(records)
    if "age" in roles:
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
        Entry(table.years[record], label.age if label else None, column.cells[record], column.spots[record])
        for record, label in zip(records, ages, strict=True)
    ]
    if any(key) or is_generic(column.label) or yearly_kind(draft.heading) == "landings":
        _describe(table, roles, records, draft)
    elif yearly_kind(draft.heading) == "index":
        _describe(table, {role: roles[role] for role in roles if role != "unit"}, records, draft)
    return draft


def _set_plus_group(table: Table, draft: Draft, labels: Sequence[AgeLabel]) -> None:
    plus = {label.age for label in labels if label.plus}
    if plus:
        draft.plus_group = True
        oldest = max(label.age for label in labels)
        if plus != {oldest}:
            cause = f"{min(plus)}+ is a plus group, but the ages go on to {oldest}."
            table.fail((table.box.top, table.box.left), cause, "Keep the plus group or the older ages.")


def _describe(table: Table, roles: Roles, records: list[int], draft: Draft) -> None:
    """Take a series' unit, timing and the like from the columns that hold them."""
    for role in ("unit", "timing", "plus_group", "measure", "age_range"):
        for column in roles.get(role, [])[:1]:
            blank = ("", "NA") if draft.claim < Claim.STATED or role != "unit" else ("",)
            found = {column.cells[record]: record for record in records if column.cells[record] not in blank}
            if not found:
                continue
            *others, (cell, record) = found.items()
            if others and len({standard_unit(shown(one)) or one for one in found}) > 1:
                cause = (
                    f"{draft.label} has both {quoted(others[0][0])} and {quoted(cell)} as its {words(role)}."
                )
                table.fail(column.spots[record], cause, "Use one for the whole series.")
            try:
                _set_detail(draft, role, _text(table, cell), table.grid.place(*column.spots[record]))
            except InputError as fault:
                table.fault = table.fault or fault


def _set_detail(draft: Draft, role: Role, text: str, place: str) -> None:
    if role == "unit":
        draft.unit = text if draft.claim == Claim.STATED else standard_unit(text) or text
    elif role == "timing":
        timing = parse(text.replace(",", "."), ".")
        if timing is None or not 0 <= timing <= 1:
            raise InputError(
                place, f"{quoted(text)} is not a timing.", "Give a fraction of the year, 0 to 1."
            )
        draft.timing = timing
    elif role == "plus_group":
        if text.lower() not in _TRUTH:
            raise InputError(
                place, f"{quoted(text)} does not say if there is a plus group.", "Write yes or no."
            )
        draft.plus_group = _TRUTH[text.lower()]
    elif role == "measure":
        measures: tuple[Measure, ...] = get_args(Measure)
        draft.measure = next((measure for measure in measures if measure == text.lower()), None)
        if draft.measure is None:
            raise InputError(place, f"{quoted(text)} is not a measure.", suggest(text, measures))
    else:
        match = re.fullmatch(r"([0-9]{1,3}) ?(?:to|-|–) ?([0-9]{1,3})", text)
        if not match or not int(match[1]) <= int(match[2]) <= 200:
            raise InputError(place, f"{quoted(text)} is not a range of ages.", 'Write it as "3 to 8".')
        draft.age_range = (int(match[1]), int(match[2]))
