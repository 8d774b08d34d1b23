"""Settings under the titles that the form gives them, and the ones in which runs differ."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from fullcatch_core._analyses import analyses_for
from fullcatch_core.models.registry import MODELS
from fullcatch_core.wording import number, span

Path = tuple[str, ...]


@cache
def _titles(model: str) -> dict[str, str]:
    """By key, for the model's settings, all that is nested in them, and its analyses."""
    analyses = analyses_for(model)
    schemas = [
        one.model_json_schema() for one in (MODELS[model].settings, *(a.options for a in analyses.values()))
    ]
    objects = [*schemas, *(one for schema in schemas for one in schema.get("$defs", {}).values())]
    fields = [pair for one in reversed(objects) for pair in one.get("properties", {}).items()]
    titles = {key: field["title"] for key, field in fields if "title" in field}
    return titles | {name: spec.title for name, spec in analyses.items()} | {"analysis_options": "Options"}


def _words(value: Any, titles: Mapping[str, str]) -> str:
    if value is None or value == [] or value == "":
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        # Defaults that follow from the data have many digits. What was typed has few, and keeps them.
        return f"{value:,.10g}" if float(f"{value:.6g}") == value else number(value)
    if isinstance(value, dict):
        given = {key: one for key, one in value.items() if one not in (None, "") or key == "upper"}
        return ", ".join(
            f"{titles.get(key, key).lower()} {_words(one, titles)}" for key, one in given.items()
        )
    if isinstance(value, list):
        return "; ".join(_words(one, titles) for one in value)
    return str(value)


def _rows(value: Any, path: Path, titles: Mapping[str, str]) -> Iterator[tuple[Path, str]]:
    if isinstance(value, dict) and len(path) < 3 and "distribution" not in value:
        for key, one in value.items():
            if key in ("years", "ages") or key.endswith(("_years", "_ages")):
                pair = isinstance(one, list) and len(one) == 2 and all(isinstance(end, int) for end in one)
                one = span(*one) if pair else one
            yield from _rows(one, (*path, titles.get(key, key)), titles)
    elif value and isinstance(value, list) and all(isinstance(one, dict) and "from" in one for one in value):
        # By their years, so that one more period does not shift the rest.
        for period in value:
            name = " ".join(
                [span(period["from"], period["to"]), *filter(None, map(period.get, ("fleet", "part")))]
            )
            rest = {key: one for key, one in period.items() if key not in ("from", "to", "fleet", "part")}
            yield (*path, name), _words(rest, titles)
    else:
        yield path, _words(value, titles)


def setting_rows(settings: Mapping[str, Any]) -> dict[str, str]:
    model = settings["model"]
    titles = _titles(model)
    named = {
        "model": MODELS[model].title,
        "analyses": [titles.get(one, one) for one in settings.get("analyses", [])],
    }
    return {
        ": ".join(path): text for path, text in _rows({**settings, **named}, (), titles) if text != "none"
    }


def differing_settings(runs: Sequence[Mapping[str, Any]]) -> dict[str, list[str]]:
    """Each setting that is not the same in all, with every run's value."""
    tables = [setting_rows(settings) for settings in runs]
    names = dict.fromkeys(name for table in tables for name in table)
    rows = {name: [table.get(name, "none") for table in tables] for name in names}
    return {name: values for name, values in rows.items() if len(set(values)) > 1}
