"""What was read, what was guessed on the way, and what is still open."""

from collections.abc import Sequence
from typing import Literal

from pydantic import BaseModel, Field

from fullcatch_core.data.reading.choices import Mark
from fullcatch_core.data.series import Kind, Series, StockData
from fullcatch_core.errors import InputError

Layout = Literal[
    "wide",
    "long",
    "year-by-age",
    "years-across",
    "lowestoft",
    "lowestoft-survey",
    "asap",
    "stock-synthesis",
    "standard-graphs",
    "unknown",
]
ChoiceField = Literal[
    "kind", "name", "sheet", "range", "header_row", "decimal", "encoding", "stock", "ignore", "error_form"
]


class ColumnGuess(BaseModel):
    """A column of a wide table, or a series of any other."""

    label: str = Field(description="Its key in a choice's columns")
    kind: Kind | None
    name: str
    unit: str | None
    timing: float | None
    by_age: bool
    ignored: bool
    reason: str | None = Field(description="Why it is left out")
    error_form: Literal["log", "cv", "natural"] | None = None


class TableGuess(BaseModel):
    id: str
    file: str
    sheet: str | None = None
    sheets: list[str] = Field(default_factory=list, description="Every sheet of the workbook")
    range: str | None = None
    header_row: int | None = None
    decimal: Mark | None = None
    encoding: str | None = None
    layout: Layout = "unknown"
    stock: str | None = None
    stocks: list[str] = Field(default_factory=list, description="Every stock that the table names")
    ignored: bool = Field(False, description="Nothing is taken from it, and no question is open")
    first_row: int = Field(1, description="The row or line at which `rows` starts")
    rows: list[list[str]] = Field(default_factory=list, description="The first cells, as they are written")
    columns: list[ColumnGuess] = Field(default_factory=list)


class Question(BaseModel):
    file: str
    table: str | None = None
    place: str
    cause: str
    cure: str
    field: ChoiceField | None = Field(None, description="What answers it. null: the file must be mended")
    column: str | None = Field(None, description="If set, the answer goes under this label in `columns`")
    options: list[str] = Field(default_factory=list)


class Reading(BaseModel):
    series: list[Series]
    notes: list[str]
    ignored: list[str]
    tables: list[TableGuess]
    questions: list[Question]
    warnings: list[str] = Field(default_factory=list, description="From the checks on the whole stock")
    file_warnings: list[str] = Field(
        default_factory=list,
        description="Those of `warnings` that concern the files, and that the data do not show",
    )

    @property
    def data(self) -> StockData:
        return StockData(series=self.series)


class AmbiguityError(InputError):
    """A doubt that a choice settles."""

    def __init__(
        self,
        place: str,
        cause: str,
        cure: str,
        field: ChoiceField,
        options: Sequence[str] = (),
        column: str | None = None,
    ) -> None:
        super().__init__(place, cause, cure)
        self.field = field
        self.options = list(options)
        self.column = column


class NotDataError(InputError):
    """A file or table with no sign of stock data. Beside others that can be read, it is only noted."""


def as_question(error: InputError, file: str, table: str | None = None) -> Question:
    question = Question(file=file, table=table, place=error.place, cause=error.cause, cure=error.cure)
    if isinstance(error, AmbiguityError):
        question.field, question.options, question.column = error.field, error.options, error.column
    return question
