"""Turns pydantic's validation errors into an `InputError` with place, cause and cure."""

from collections.abc import Mapping, Sequence
from typing import Any

from fullcatch_core.errors import InputError, suggest

_EXPECTED = {
    "int": "a whole number",
    "float": "a number, with a point as its decimal mark",
    "finite": "a finite number",
    "bool": "true or false",
    "string": "text",
    "list": "a list",
    "tuple": "a list of two values",
    "dict": "an object of keys and values",
    "model": "an object of keys and values",
}
_LIMITS = {"gt": "above", "ge": "of at least", "lt": "below", "le": "of at most"}


def explain(errors: Sequence[Mapping[str, Any]], root: str, keys: Sequence[str] = ()) -> InputError:
    """The first of `errors`. A misspelt key comes first, as it often causes the rest; `keys` are the known ones."""
    error = min(errors, key=lambda error: error["type"] != "extra_forbidden")
    parts = [f"entry {part + 1}" if isinstance(part, int) else str(part) for part in error["loc"]]
    cause, cure = _cause_and_cure(error, keys if len(parts) == 1 else ())
    return InputError(", ".join([root, *parts]), cause, cure)


def _cause_and_cure(error: Mapping[str, Any], keys: Sequence[str]) -> tuple[str, str]:
    kind, context = error["type"], error.get("ctx", {})
    given = _shown(error.get("input"))
    if kind == "value_error":
        cause, _, cure = str(context["error"]).partition(". ")
        return f"{cause.rstrip('.')}.", cure or "Correct it."
    if kind == "extra_forbidden":
        hint = suggest(str(error["loc"][-1]), keys) if keys else "Check its spelling, or remove it."
        return "this key is unknown.", hint
    if kind == "missing":
        return "this is required.", "Give it a value."
    if kind == "union_tag_not_found":
        return f"{context['discriminator']} is missing.", "Add it."
    if kind == "union_tag_invalid":
        return f'"{context["tag"]}" is not possible here.', f"Use one of {context['expected_tags']}."
    if kind == "literal_error":
        return f"{given} is not one of the choices.", f"Use {context['expected']}."
    if kind == "json_invalid":
        return "this is not valid JSON.", "Check its quotes, commas and brackets."
    if limit := next((key for key in _LIMITS if key in context), None):
        return f"{given} is out of range.", f"Give a value {_LIMITS[limit]} {context[limit]:g}."
    if kind.endswith("too_short"):
        return "this is empty or too short.", f"Give it a length of at least {context['min_length']}."
    if kind.endswith("too_long"):
        return "this is too long.", f"Keep its length within {context['max_length']}."
    if expected := _EXPECTED.get(kind.split("_")[0]):
        return f"{given} cannot be used.", f"Give {expected}."
    return f"{given} cannot be used.", f"{error['msg']}."


def _shown(value: object) -> str:
    text = "null" if value is None else ascii(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
