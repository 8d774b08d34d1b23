"""Choices on how to read files, as they arrive from a form or a JSON file."""

from pydantic import TypeAdapter, ValidationError

from fullcatch_core.data.reading import Choice
from fullcatch_core.validation import explain

_CHOICES = TypeAdapter(list[Choice])


def parse_choices(raw: object) -> list[Choice]:
    """From a list, or its JSON."""
    try:
        return _CHOICES.validate_json(raw) if isinstance(raw, str) else _CHOICES.validate_python(raw)
    except ValidationError as error:
        raise explain(error.errors(), "Choices") from None
