"""One file to parts: picks the reader by what is in the file, and finds the tables that choices name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from fullcatch_core.data import limits
from fullcatch_core.data.reading import lowestoft, vocabulary
from fullcatch_core.data.reading._chosen import chosen_table, is_placed
from fullcatch_core.data.reading._programs.r_files import is_r_file, read_objects
from fullcatch_core.data.reading._programs.reader import program_of, read_program_file
from fullcatch_core.data.reading.choices import Choice, combined, how_to_choose
from fullcatch_core.data.reading.delimited import split_text
from fullcatch_core.data.reading.drafts import Part
from fullcatch_core.data.reading.finding import find_tables, stray_rows
from fullcatch_core.data.reading.grids import Grid
from fullcatch_core.data.reading.index_files import listed_files
from fullcatch_core.data.reading.labels import is_year_header
from fullcatch_core.data.reading.lowestoft_lines import split_lines
from fullcatch_core.data.reading.lowestoft_surveys import is_lowestoft_survey, read_surveys
from fullcatch_core.data.reading.manifest import Details
from fullcatch_core.data.reading.naming import name_drafts
from fullcatch_core.data.reading.overrides import apply_choices
from fullcatch_core.data.reading.report import AmbiguityError, NotDataError, TableGuess
from fullcatch_core.data.reading.sources import Source, is_workbook, stem, suffix
from fullcatch_core.data.reading.splitting import split_table
from fullcatch_core.data.reading.tables import Table
from fullcatch_core.data.reading.text import Text, decode
from fullcatch_core.data.reading.timings import check_not_survey_times, survey_timings
from fullcatch_core.data.reading.values import read_values
from fullcatch_core.data.reading.workbooks import read_sheets
from fullcatch_core.errors import InputError, suggest
from fullcatch_core.wording import listed, year_list

_MOST_TABLES_IN_TEXT = 20
_TABLE_SUFFIXES = (".csv", ".tsv", ".dat", ".low")


@dataclass
class FileReader:
    """Reads one file into `parts`, or into `timings` or `listed` if that is what it holds."""

    source: Source
    choices: Sequence[Choice]
    budget: limits.Budget
    details: Sequence[Details] = ()
    parts: list[Part] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    timings: dict[str, float] = field(default_factory=dict)
    listed: list[str] = field(default_factory=list)
    encoding: str | None = None
    sheets: list[str] = field(default_factory=list)
    beside: Sequence[Source] = ()

    def read(self) -> None:
        file = self.source.name
        try:
            if is_workbook(self.source):
                self._read_sheets(read_sheets(self.source))
            elif is_r_file(self.source):
                self._read_r_file()
            else:
                self._read_text(decode(file, self.source.content, combined(file, self.choices).encoding))
        except limits.LimitError:
            raise
        except InputError as fault:
            self._fail(self._part(Grid(file, []), f"{file}#1", file), fault)
        if self.source.kind or any(choice.kind for choice in self.choices):
            self._insist()

    def _insist(self) -> None:
        """A file whose kind was stated must give something."""
        if not any(part.faults or any(draft.values for draft in part.drafts) for part in self.parts):
            for part in self.parts:
                if part.doubt and not part.choice.ignore:
                    part.faults, part.doubt = [part.doubt], None

    def _part(self, grid: Grid, table_id: str, place: str, own: Choice | None = None) -> Part:
        file = self.source.name
        stated = Choice(file=file, kind=self.source.kind, name=(self.source.series_name or "")[:200] or None)
        fitting = [
            choice
            for choice in self.choices
            if choice.table == table_id
            or (choice.table is None and choice.sheet in (None, grid.sheet) and own in (None, choice))
            or (choice.table is None and choice.sheet in (None, grid.sheet) and not is_placed(choice))
        ]
        guess = TableGuess(
            id=table_id, file=file, sheet=grid.sheet, sheets=self.sheets, encoding=self.encoding
        )
        guess.rows = grid.sample(grid.box)
        self.budget.spend(file, 1, limits.MAX_TABLES, "tables")
        self.parts.append(Part(guess, grid, combined(file, [stated, *fitting]), place))
        return self.parts[-1]

    def _fail(self, part: Part, fault: InputError) -> None:
        # A file named like a stock's table is not passed over, however little can be made of it.
        name = stem(self.source.name)
        expected = suffix(self.source.name) in _TABLE_SUFFIXES and (
            vocabulary.yearly_kind(name) or vocabulary.age_kind(name)
        )
        if part.choice.ignore or (isinstance(fault, NotDataError) and not expected):
            part.doubt = fault
        else:
            part.faults.append(fault)

    def _read_text(self, text: Text) -> None:
        file, self.encoding = self.source.name, text.encoding
        if text.guessed and not text.encoding.startswith("utf"):
            self.notes.append(
                f"{file}: it is not UTF-8, and is read as {text.encoding}. Check accented names."
            )
        if not any(line.strip() for line in text.lines):
            raise NotDataError(file, "the file is empty.", "Save or export it again.")
        self.listed = listed_files(text.lines)
        if self.listed:
            return
        if program := program_of(file, text.lines):
            part = self._part(Grid(file, [[line] for line in text.lines[:12]]), f"{file}#1", file)
            part.guess.layout = program
            if not part.choice.ignore:
                read_program_file(part, text.lines, self.budget, self.beside)
            return
        # Blank lines may come before the title, and the title itself may be blank.
        first = next(at for at, line in enumerate(text.lines) if line.strip())
        # Years across a header are no title, however much the rows under them look like a Lowestoft header.
        across = re.fullmatch(r'\W*([^\W\d]+)(?:[\s,;"]+\d{4})+\W*', text.lines[first][:2000])
        titles = () if across and is_year_header(across[1]) else (first, max(first - 1, 0))
        for title in dict.fromkeys(titles):
            head = split_lines([line[:2000] for line in text.lines[title : title + 40]])
            if is_lowestoft_survey(head) or lowestoft.is_lowestoft_table(head):
                self._read_lowestoft(text, title, survey=is_lowestoft_survey(head))
                return
        if lowestoft.has_damaged_header(split_lines(["", *text.lines[first : first + 10]])):
            cause = "it looks like a Lowestoft file, but a line of its header is missing or wrong."
            cure = (
                'A table starts with a title, then lines such as "1 2", "1983 2015", "1 10" and "1". A survey file '
                'starts with a title, "101", a name, then lines such as "1983 2015", "1 1 0 0.25" and "1 5".'
            )
            raise InputError(file, cause, cure)
        self._read_grid(split_text(file, text.lines))

    def _read_lowestoft(self, text: Text, title: int, *, survey: bool) -> None:
        file = self.source.name
        gaps = sum(len(line.split()) + line.count(";") + line.count(",") for line in text.lines)
        self.budget.spend(file, gaps, limits.MAX_CELLS, "cells")
        lines = split_lines([""] * (title + 1) + text.lines[title + 1 :])
        heading = text.lines[title].strip(' \t,;"')
        grid = Grid(file, [[heading]])
        for line in lines[:20]:
            grid.rows.append([*line.cells] if line.is_data else [line.text])
        part = self._part(grid, f"{file}#1", file)
        part.guess.layout = "lowestoft-survey" if survey else "lowestoft"
        if part.choice.ignore:
            return
        try:
            if survey:
                read_surveys(part, lines)
            else:
                known = next(iter(self.details), None)
                if known and not part.choice.kind:
                    part.choice.kind = known.kind
                lowestoft.read_table(part, heading[:400], lines, yearly=not known.by_age if known else None)
        except limits.LimitError:
            raise
        except InputError as fault:
            part.faults.append(fault)
            for draft in part.drafts:
                draft.left_out = "it has a fault."
            return
        for draft in part.drafts:
            for details in self.details:
                if details.label == draft.label:
                    details.restore(draft)
        apply_choices(part)
        read_values(part, self.budget)

    def _read_r_file(self) -> None:
        try:
            grids, others = read_objects(self.source, self.budget)
        except limits.LimitError as fault:
            if len(self.beside) < 2 or self.choices:
                raise
            # A saved fit often lies beside the data, and is no reason to refuse them.
            raise NotDataError(fault.place, fault.cause, fault.cure) from fault
        self._read_sheets(grids)
        if others:
            self.notes.append(
                f"{self.source.name}: objects that are not tables are left out: {listed(others)}."
            )
        for part in self.parts:
            part.whole_stock = True

    def _read_sheets(self, grids: list[Grid]) -> None:
        file = self.source.name
        self.sheets = [grid.sheet or "" for grid in grids]
        for choice in self.choices:
            if choice.sheet is not None and choice.sheet not in self.sheets:
                cause, cure = f'it has no sheet "{choice.sheet}".', suggest(choice.sheet, self.sheets)
                raise AmbiguityError(file, cause, cure, "sheet", self.sheets)
        selected = {c.sheet for c in self.choices if c.sheet is not None and c.table is None and not c.ignore}
        filled = [grid for grid in grids if any(cell != "" for row in grid.rows for cell in row)]
        if not filled:
            raise NotDataError(file, "the workbook is empty.", "Save or export it again.")
        for grid in filled:
            if grid.sheet in selected or not (selected or grid.hidden):
                self._read_grid(grid)
            else:
                reason = "another sheet was chosen" if selected else "it is hidden; choose it to read it"
                self.notes.append(f"{grid.name} is left out: {reason}.")

    def _read_grid(self, grid: Grid) -> None:
        box = grid.box
        self.budget.spend(grid.name, (box.bottom + 1) * (box.right + 1), limits.MAX_CELLS, "cells")
        if timings := survey_timings(grid):
            if not combined(grid.file, self.choices).ignore:
                self.timings |= timings
            return
        prefix = grid.file if grid.sheet is None else f"{grid.file}#{grid.sheet}"
        placed = [
            c for c in self.choices if is_placed(c) and c.table is None and c.sheet in (None, grid.sheet)
        ]
        found: Sequence[Table | None] = [None] * len(placed) or find_tables(grid) or [None]
        if not placed and found == [None] and not combined(grid.file, self.choices).ignore:
            check_not_survey_times(grid)
        if (
            grid.sheet is None
            and len(found) > _MOST_TABLES_IN_TEXT
            and not (self.choices or self.source.kind)
        ):
            cause = f"it is a report with {len(found)} tables, such as a program prints, and not a data file."
            cure = f"To take one table from it, say where it is {how_to_choose(grid.file, range='A1:C30')}"
            raise NotDataError(grid.file, cause, cure)
        tables = []
        for number, table in enumerate(found, 1):
            place = grid.name if len(found) == 1 or table is None else f"{grid.name}, table at {table.box}"
            part = self._part(grid, f"{prefix}#{number}", place, placed[number - 1] if placed else None)
            try:
                table = chosen_table(part, table)
                tables.append(table)
                self._read_table(part, table)
            except limits.LimitError:
                raise
            except InputError as fault:
                self._fail(part, fault)
        if tables and (stray := stray_rows(grid, tables)):
            where = ("line" if grid.sheet is None else "row") + "s" * (len(stray) > 1)
            self.notes.append(
                f"{grid.name}: numbers outside any table are left out ({where} {year_list(stray)[:200]})."
            )

    def _read_table(self, part: Part, table: Table) -> None:
        guess = part.guess
        guess.range, guess.first_row, guess.rows = (
            str(table.box),
            table.box.top + 1,
            table.grid.sample(table.box),
        )
        guess.header_row = None if table.header is None else table.header + 1
        if part.choice.ignore:
            return
        part.drafts = split_table(table, part)
        if not part.drafts:
            raise NotDataError(
                part.place, "it has years but no values beside them.", "Add a column of values."
            )
        name_drafts(table, part)
        if any(draft.wanted for draft in part.drafts):
            part.notes += table.notes
            if table.fault:
                raise table.fault
            read_values(part, self.budget)
