"""A draft's cells to numbers: decimal marks, gaps, codes for missing, and the faults among them."""

import re
from math import isfinite
from statistics import median

from fullcatch_core.data import limits
from fullcatch_core.data.reading._periods import Period
from fullcatch_core.data.reading._within_year import arrange_periods, sum_periods
from fullcatch_core.data.reading.choices import Mark, how_to_choose
from fullcatch_core.data.reading.drafts import Draft, Entry, Part
from fullcatch_core.data.reading.numerals import (
    Cell,
    Clues,
    clues,
    is_missing,
    is_number,
    parse,
    quoted,
    shown,
)
from fullcatch_core.data.reading.report import AmbiguityError
from fullcatch_core.data.reading.vocabulary import kinds_for
from fullcatch_core.data.series import NAMED_KINDS, Observation
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed, year_list

_MISSING_CODE = re.compile(r"-9+(?:\.9+)?")
_SHARES = ("maturity", "f_before_spawning", "m_before_spawning", "landing_fraction")
_MARK_NAMES = {".": "point", ",": "comma"}


def read_values(part: Part, budget: limits.Budget) -> None:
    """Give each wanted draft its values, or the part a fault."""
    arrange_periods(part)
    wanted = [draft for draft in part.drafts if draft.wanted]
    budget.spend(part.place, len(wanted), limits.MAX_SERIES, "series")
    budget.spend(part.place, sum(len(draft.entries) for draft in wanted), limits.MAX_VALUES, "values")
    if not wanted:
        return
    found = {draft: clues(_cells(draft)) for draft in wanted}
    proof = {mark: cell for one in found.values() for mark, cell in one.proof.items()}
    proof = proof or clues(cell for draft in part.drafts if not draft.wanted for cell in _cells(draft)).proof
    for draft in wanted:
        try:
            _check_shape(part, draft)
            mark = _mark(part, draft, found[draft], Clues(proof, None))
            part.guess.decimal = part.guess.decimal if part.guess.decimal and not found[draft].proof else mark
            draft.values = _observations(part, draft, mark)
            _from_percentages(draft)
        except limits.LimitError:
            raise
        except InputError as fault:
            asked = isinstance(fault, AmbiguityError) and fault.field == "decimal"
            if not asked or not any(getattr(other, "field", None) == "decimal" for other in part.faults):
                part.faults.append(fault)
        else:
            if all(point.value is None for point in draft.values):
                draft.left_out = "it has no values."
    sum_periods(part)


def _from_percentages(draft: Draft) -> None:
    if draft.unit == "%" and draft.kind in _SHARES and not draft.exact:
        for point in draft.values or ():
            point.value = None if point.value is None else point.value / 100
        draft.unit = None
        draft.notes.append("percentages are divided by 100.")


def _cells(draft: Draft) -> list[Cell]:
    efforts = [entry.effort for entry in draft.entries if entry.effort is not None]
    return [entry.cell for entry in draft.entries] + efforts


def _check_shape(part: Part, draft: Draft) -> None:
    kinds = kinds_for(draft.by_age)
    if draft.kind not in kinds:
        cause = f"{draft.label} {'has' if draft.by_age else 'has no'} ages, so it cannot be {draft.kind}."
        cure = f"Use one of: {', '.join(kinds)}."
        raise AmbiguityError(part.place, cause, cure, "kind", kinds, draft.label)
    seen: dict[tuple[int, int | None, Period | None], Entry] = {}
    for entry in draft.entries:
        first = seen.setdefault((entry.year, entry.age, entry.period), entry)
        if first is not entry:
            what = str(entry.year) if entry.age is None else f"age {entry.age} in {entry.year}"
            other = part.grid.place(*first.spot).removeprefix(f"{part.grid.name}, ")
            where = (
                "twice"
                if other == part.grid.place(*entry.spot).rpartition(", ")[2]
                else f"here and at {other}"
            )
            cure = "Keep one value for each year" + (" and age." if draft.by_age else ".")
            if part.several_rows_a_year:
                ignoring = how_to_choose(part.guess.file, **part.address, ignore=True)
                cure = (
                    'If the rows are parts of a year\'s catch, tell them apart in a column headed "quarter", "month" '
                    f'or "fleet", and they are added. Or ignore the table {ignoring}'
                )
            raise InputError(part.grid.place(*entry.spot), f"{what} is repeated: it is given {where}.", cure)
    years = [entry.year for entry in draft.entries]
    if max(years) - min(years) >= limits.MAX_YEARS:
        middle = median(years)
        odd = max(draft.entries, key=lambda entry: abs(entry.year - middle))
        cause = (
            f"the years run from {min(years)} to {max(years)}, over the limit of {limits.MAX_YEARS} years."
        )
        raise InputError(part.grid.place(*odd.spot), cause, "Correct this year.")
    limits.check_limit(part.place, len({entry.age for entry in draft.entries}), limits.MAX_AGES, "ages")


def _mark(part: Part, draft: Draft, own: Clues, table: Clues) -> Mark:
    if part.choice.decimal:
        return part.choice.decimal

    def place(cell: str) -> str:
        return part.grid.place(*next(e.spot for e in draft.entries if cell in (e.cell, e.effort)))

    if len(own.proof) > 1:
        first, second = own.proof.values()
        cause = f"{draft.label} has both {quoted(first)} and {quoted(second)}, with different decimal marks."
        raise InputError(place(second), cause, "Use one mark throughout.")
    mark = own.mark or table.mark
    if own.doubtful is None:
        return mark or "."
    if mark:
        if mark not in own.doubtful or mark == ",":
            number = shown(parse(own.doubtful, mark) or 0.0)
            clue = quoted((own.proof or table.proof)[mark])
            draft.notes.append(
                f"{quoted(own.doubtful)} is read as {number}, since {clue} has a decimal {_MARK_NAMES[mark]}."
            )
        return mark
    # Where commas part the cells, and in Lowestoft files, a point is a decimal point by convention.
    by_convention = part.grid.separator == "," or part.guess.layout.startswith("lowestoft")
    if by_convention and "," not in own.doubtful and not table.proof:
        return "."
    small, large = sorted(parse(own.doubtful, one) or 0.0 for one in (".", ","))
    cause = (
        f"{quoted(own.doubtful)} could be {shown(small)} or {shown(large)}, and no other cell shows which."
    )
    cure = f"Say which is the decimal mark {how_to_choose(part.guess.file, **part.address, decimal='.')}"
    raise AmbiguityError(place(own.doubtful), cause, cure, "decimal", (".", ","))


def _number(part: Part, draft: Draft, entry: Entry, cell: Cell, mark: Mark) -> float | None:
    value = parse(cell, mark)
    if value is None and not is_missing(cell):
        how = f" with a decimal {_MARK_NAMES[mark]}" if is_number(cell) else ""
        when = f"age {entry.age}" if draft.every_year else entry.year
        cause = f"{quoted(cell)} ({draft.label}, {when}) is not a number{how}."
        raise InputError(
            part.grid.place(*entry.spot), cause, "Write the number alone, or NA if it is missing."
        )
    return value


def _observations(part: Part, draft: Draft, mark: Mark) -> list[Observation]:
    any_negative_is_a_code = draft.kind in NAMED_KINDS or part.guess.layout.startswith("lowestoft")
    points, codes = [], set[str]()
    gaps, coded, idle, efforts = set[int](), set[int](), set[int](), set[float]()
    for entry in draft.entries:
        value = _number(part, draft, entry, entry.cell, mark)
        if value is None:
            gaps.add(entry.year)
        elif value < 0:
            conventional = _MISSING_CODE.fullmatch(shown(value)) or (value == -1 and draft.by_age)
            if not conventional and not any_negative_is_a_code:
                cause = f"{shown(entry.cell)} ({draft.label}, {entry.year}) is negative."
                raise InputError(
                    part.grid.place(*entry.spot), cause, "Correct it, or write NA if it is missing."
                )
            codes.add(shown(value))
            coded.add(entry.year)
            value = None
        elif entry.effort is not None:
            effort = _number(part, draft, entry, entry.effort, mark)
            if effort is None or effort <= 0 or not isfinite(value / effort):
                idle.add(entry.year)
                value = None
            else:
                efforts.add(effort)
                value /= effort
        points.append(Observation(year=entry.year, age=entry.age, value=value))
    if gaps and draft.every_year:
        draft.notes.append(
            f"it has no value at age {year_list(p.age or 0 for p in points if p.value is None)}."
        )
    elif gaps:
        draft.notes.append(
            f"{'values are' if draft.by_age else 'the value is'} missing in {year_list(gaps)}."
        )
    if coded:
        draft.notes.append(
            f"negative values ({listed(sorted(codes)[:5])}) are read as missing in {year_list(coded)}."
        )
    if idle:
        draft.notes.append(
            f"the effort is zero or missing in {year_list(idle)}, so the values are read as missing."
        )
    if efforts - {1.0}:
        size = shown(min(efforts)) + (f" to {shown(max(efforts))}" if len(efforts) > 1 else "")
        draft.notes.append(f"the values are divided by the effort column ({size}).")
    return points
