"""The file in an exported zip that holds the details for which Lowestoft files have no place."""

from pydantic import Field, TypeAdapter, ValidationError

from fullcatch_core.data._index_errors import ErrorForm
from fullcatch_core.data.reading.drafts import Claim, Draft, Measure
from fullcatch_core.data.series import Age, Kind, Strict, Timing
from fullcatch_core.errors import InputError

MANIFEST = "fullcatch.json"
# A tuning file must give a timing, so an index that has none is said to span the year.
WHOLE_YEAR = 0.5


class Details(Strict):
    file: str
    label: str
    kind: Kind
    name: str = Field(min_length=1, max_length=200)
    by_age: bool
    unit: str | None = Field(None, max_length=60)
    timing: Timing | None = None
    plus_group: bool | None = None
    measure: Measure | None = None
    age_range: tuple[Age, Age] | None = None
    error_form: ErrorForm | None = None
    padding: list[tuple[int, int | None]] = Field(
        default_factory=list, description="The years and ages written only to fill the table"
    )

    def restore(self, draft: Draft) -> None:
        draft.kind, draft.claim, draft.given_name, draft.unit = self.kind, Claim.STATED, self.name, self.unit
        draft.plus_group, draft.measure, draft.age_range = self.plus_group, self.measure, self.age_range
        draft.error_form, draft.exact = self.error_form, True
        # A timing or a value that was edited in the file after the export is kept.
        if draft.timing is None or (self.timing is None and draft.timing == WHOLE_YEAR):
            draft.timing = self.timing
        padding = set(self.padding)
        kept = [e for e in draft.entries if (e.year, e.age) not in padding or e.cell != "-1"]
        draft.entries = kept or draft.entries
        draft.notes = [note for note in draft.notes if "read as" not in note]


DETAILS = TypeAdapter(list[Details])


def read_manifest(file: str, content: bytes) -> list[Details]:
    try:
        return DETAILS.validate_json(content)
    except ValidationError as error:
        cure = "Export the data again, or remove this file to read the others without it."
        raise InputError(file, "it is not the list of series that an export writes.", cure) from error
