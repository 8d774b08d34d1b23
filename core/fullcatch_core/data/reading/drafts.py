"""A series on its way from a table: its cells, and what is so far known of it."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal, NamedTuple

from fullcatch_core.data._fleets import ALL_FLEETS, FLEET_KINDS, INDEX_KINDS
from fullcatch_core.data._index_errors import ErrorForm
from fullcatch_core.data.reading._periods import Period
from fullcatch_core.data.reading.choices import Choice, ColumnChoice
from fullcatch_core.data.reading.grids import Grid, Spot
from fullcatch_core.data.reading.numerals import Cell
from fullcatch_core.data.reading.report import ColumnGuess, TableGuess
from fullcatch_core.data.series import KIND_LABELS, Kind, Observation, Series
from fullcatch_core.errors import InputError

Measure = Literal["numbers", "biomass", "ssb"]


class Entry(NamedTuple):
    year: int
    age: int | None
    cell: Cell
    spot: Spot
    effort: Cell | None = None
    period: Period | None = None


class Claim(IntEnum):
    """How firmly a draft has its kind. Of two that want one place in a stock, the firmer gets it."""

    SECOND = 0
    GUESSED = 1
    STATED = 2


@dataclass(eq=False)
class Draft:
    label: str
    name: str
    entries: list[Entry] = field(default_factory=list)
    heading: str = ""
    kind: Kind | None = None
    claim: Claim = Claim.GUESSED
    given_name: str | None = None
    unit: str | None = None
    timing: float | None = None
    plus_group: bool | None = None
    measure: Measure | None = None
    age_range: tuple[int, int] | None = None
    left_out: str | None = None
    errors_of: "Draft | None" = None
    values: list[Observation] | None = None
    notes: list[str] = field(default_factory=list)
    error_form: ErrorForm | None = None
    # What the kind and name columns of a long table say of it.
    key: tuple[str, str] = ("", "")
    fleet: str | None = None
    as_fleet: bool = False
    # Written by an export, or by a format that leaves nothing to guess.
    exact: bool = False
    every_year: bool = False
    # It is left out only because its values are in the stock in another form.
    counted: bool = False

    @property
    def by_age(self) -> bool:
        return any(first.age is not None for first in (self.entries or self.values or [])[:1])

    @property
    def wanted(self) -> bool:
        return self.kind is not None and self.left_out is None

    @property
    def final_name(self) -> str:
        if self.errors_of and self.kind in ("index_se", "index_proportions"):
            return self.errors_of.final_name
        usual = KIND_LABELS[self.kind] if self.kind and self.kind not in INDEX_KINDS else self.name
        usual = (self.fleet or ALL_FLEETS) if self.kind in FLEET_KINDS else usual
        return " ".join((self.given_name or "").split())[:200] or " ".join(usual.split())[:200] or "Index"

    def apply(self, choice: ColumnChoice) -> None:
        if choice.kind:
            self.kind, self.claim, self.left_out = choice.kind, Claim.STATED, None
        if choice.name and choice.name.strip():
            self.given_name = choice.name
        if choice.unit is not None:
            self.unit = choice.unit.strip() or None
        if choice.timing is not None:
            self.timing = choice.timing
        self.error_form = choice.error_form or self.error_form
        self.as_fleet = self.as_fleet or bool(choice.as_fleet)
        if choice.ignore:
            self.left_out = "you chose to ignore it."

    def count_as(self, reason: str) -> None:
        self.left_out, self.counted = reason, True

    def series(self) -> Series:
        assert self.kind is not None
        assert self.values is not None
        return Series(
            kind=self.kind,
            name=self.final_name,
            unit=self.unit[:60] if self.unit else None,
            timing=self.timing,
            plus_group=self.plus_group,
            measure=self.measure,
            age_range=self.age_range,
            error_form=self.error_form if self.kind == "index_se" else None,
            values=self.values,
        )

    def guess(self) -> ColumnGuess:
        return ColumnGuess(
            label=self.label,
            kind=self.kind,
            name=self.final_name,
            unit=self.unit,
            timing=self.timing,
            by_age=self.by_age,
            ignored=not self.wanted,
            reason=self.left_out,
            error_form=self.error_form if self.kind == "index_se" else None,
        )


@dataclass(eq=False)
class Part:
    """One table's share of a reading. A `doubt` is a fault only if nothing else can be read."""

    guess: TableGuess
    grid: Grid
    choice: Choice
    place: str
    drafts: list[Draft] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    faults: list[InputError] = field(default_factory=list)
    doubt: InputError | None = None
    # Series that are worked out from the drafts, and have no column of their own.
    derived: list[Draft] = field(default_factory=list)
    # The corner cell, title, sheet and file name, nearest first.
    context: list[str] = field(default_factory=list)
    several_rows_a_year: bool = False
    # The file is another program's whole input, such as ASAP's.
    whole_stock: bool = False

    @property
    def address(self) -> dict[str, object]:
        """What a choice must hold, beside the file, to reach this table alone."""
        return {} if self.place == self.guess.file else {"table": self.guess.id}


def make_labels_distinct(drafts: list[Draft]) -> None:
    seen: set[str] = set()
    for draft in drafts:
        label, count = draft.label, 1
        while draft.label in seen:
            count += 1
            draft.label = f"{label} ({count})"
        seen.add(draft.label)
