"""A series on its way from a table: its cells, and what is so far known of it."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal, NamedTuple

from fullcatch_core.data.reading.choices import Choice, ColumnChoice
from fullcatch_core.data.reading.grids import Grid, Spot
from fullcatch_core.data.reading.numerals import Cell
from fullcatch_core.data.reading.report import ColumnGuess, TableGuess
from fullcatch_core.data.series import KIND_LABELS, NAMED_KINDS, Kind, Observation, Series
from fullcatch_core.errors import InputError

Measure = Literal["numbers", "biomass", "ssb"]


class Entry(NamedTuple):
    year: int
    age: int | None
    cell: Cell
    spot: Spot
    effort: Cell | None = None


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

    @property
    def by_age(self) -> bool:
        return bool(self.entries) and self.entries[0].age is not None

    @property
    def wanted(self) -> bool:
        return self.kind is not None and self.left_out is None

    @property
    def final_name(self) -> str:
        if self.errors_of and self.kind == "index_se":
            return self.errors_of.final_name
        usual = KIND_LABELS[self.kind] if self.kind and self.kind not in NAMED_KINDS else self.name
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
        if choice.ignore:
            self.left_out = "you chose to ignore it."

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
