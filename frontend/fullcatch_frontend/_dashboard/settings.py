"""Settings under the titles that the form gives them, and the ones in which runs differ."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from fullcatch_core._analyses import analyses_for
from fullcatch_core.models.registry import MODELS
from fullcatch_core.wording import setting, span
from fullcatch_frontend._dashboard.labels import Schema, choice_label

Path = tuple[str, ...]
_PLACE = ("from", "to", "fleet", "part")


@dataclass(frozen=True)
class _Field:
    """A place in a JSON schema. One that today's schema lacks is known by its key."""

    key: str
    schema: Schema
    defs: Schema

    @property
    def title(self) -> str:
        return str(self.schema.get("title", self.key))

    def _forms(self, schema: Schema) -> Iterator[Schema]:
        """The schema, and all that it refers to or holds a list of."""
        yield schema
        named = [self.defs[schema["$ref"].rpartition("/")[2]]] if "$ref" in schema else []
        for one in (*named, *schema.get("anyOf", []), *schema.get("oneOf", []), schema.get("items")):
            if isinstance(one, dict):
                yield from self._forms(one)

    @property
    def is_choice(self) -> bool:
        return any("enum" in one for one in self._forms(self.schema))

    def child(self, key: str) -> "_Field":
        for form in self._forms(self.schema):
            if found := form.get("properties", {}).get(key):
                return _Field(key, found, found.get("$defs", self.defs))
            if isinstance(each := form.get("additionalProperties"), dict):
                return _Field(key, each | {"title": key}, self.defs)
        return _Field(key, {}, self.defs)


@cache
def _root(model: str) -> _Field:
    schema = MODELS[model].settings.model_json_schema()
    options = {
        name: one.options.model_json_schema() | {"title": one.title}
        for name, one in analyses_for(model).items()
    }
    schema["properties"]["analysis_options"] = {"title": "Options", "properties": options}
    return _Field("", schema, schema.get("$defs", {}))


def _words(value: Any, field: _Field) -> str:
    if value is None or value == [] or value == "":
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return setting(value)
    if isinstance(value, dict):
        given = {key: one for key, one in value.items() if one not in (None, "") or key == "upper"}
        parts = [(field.child(key), one) for key, one in given.items()]
        return ", ".join(
            f"{part.title[0].lower()}{part.title[1:]} {_words(one, part)}" for part, one in parts
        )
    if isinstance(value, list):
        if _is_range(field):
            return span(*value)
        return "; ".join(_words(one, field) for one in value)
    return choice_label(value, field.key) if field.is_choice else str(value)


def _is_range(field: _Field) -> bool:
    return any("prefixItems" in one for one in (field.schema, *field.schema.get("anyOf", [])))


def _rows(value: Any, path: Path, field: _Field) -> Iterator[tuple[Path, str]]:
    if isinstance(value, dict) and len(path) < 3 and "distribution" not in value:
        for key, one in value.items():
            yield from _rows(one, (*path, field.child(key).title), field.child(key))
    elif value and isinstance(value, list) and all(isinstance(one, dict) and "from" in one for one in value):
        # By their years, so that one more period does not shift the rest.
        for period in value:
            name = [span(period["from"], period["to"]), *filter(None, map(period.get, ("fleet", "part")))]
            rest = {key: one for key, one in period.items() if key not in _PLACE and one is not False}
            yield (*path, " ".join(name)), _words(rest, field)
    else:
        yield path, _words(value, field)


def setting_rows(settings: Mapping[str, Any]) -> dict[str, str]:
    model = settings["model"]
    root = _root(model)
    analyses = [root.child("analysis_options").child(one).title for one in settings.get("analyses", [])]
    rows = _rows({**settings, "model": MODELS[model].title, "analyses": "; ".join(analyses)}, (), root)
    return {": ".join(path): text for path, text in rows if text != "none"}


def differing_settings(runs: Sequence[Mapping[str, Any]]) -> dict[str, list[str]]:
    """Each setting that is not the same in all, with every run's value."""
    tables = [setting_rows(settings) for settings in runs]
    names = dict.fromkeys(name for table in tables for name in table)
    rows = {name: [table.get(name, "none") for table in tables] for name in names}
    return {name: values for name, values in rows.items() if len(set(values)) > 1}
