"""The forms' words for settings and their choices.

The core names a setting by its key, as a settings file does. On a page it goes by the label of its field.
"""

import re
from functools import cache
from typing import Any

from fullcatch_core._analyses import analyses_for
from fullcatch_core.advice._blim import PATTERNS
from fullcatch_core.advice._points_options import CURVE_LABELS
from fullcatch_core.data.series import KIND_LABELS
from fullcatch_core.models.registry import MODELS

Schema = dict[str, Any]

# A choice that is not here reads well as it is, once its hyphens are spaces.
CHOICES: dict[str, str] = {
    "suspect": "Not sure which years",
    "censored": "Within bounds",
    "scaled": "Free multipliers",
    "reported": "As reported",
    "noisy": "As reported, with error",
    "effort": "From effort",
    "ar": "autocorrelated",
    "sam": "SAM",
    "ccam": "CCAM",
    "ssb": "SSB",
    "ices": "ICES rule",
    "fmsy": "Fmsy",
    "f40": "F40%",
    "f01": "F0.1",
    "fmax": "Fmax",
    "f": "F",
    "f-multiple": "multiple of status quo F",
    "status-quo": "status quo F",
    "hammond-trenkel-1": "Hammond and Trenkel 1",
    "hammond-trenkel-2": "Hammond and Trenkel 2",
    "meyer-millar-albacore": "Meyer and Millar's albacore",
    **{str(curve): label for curve, label in CURVE_LABELS.items()},
}
# Not a part of a file's name, or of a longer name.
_KEY = re.compile(r"(?<![\w./-])[a-z][a-z0-9]*(?:_[a-z0-9]+)+(?![\w-]|\.\w)")
_QUOTED = re.compile(r'"([a-z-]+)"')
_SWITCH = re.compile(r"(?<=” to )(true|false)\b")
_EXPLAINED = re.compile(r"(?:^|(?<=\. ))([a-z-]+):")


def choice_label(value: object, key: str = "") -> str:
    if key == "stock_type" and isinstance(value, int):
        return f"{value}: {PATTERNS[value]}"
    return CHOICES.get(str(value), str(value).replace("-", " "))


@cache
def _titles() -> dict[str, str]:
    """By key, for the settings of every model and analysis, and for the kinds of series."""
    options = dict.fromkeys(one.options for name in MODELS for one in analyses_for(name).values())
    schemas = [one.model_json_schema() for one in (*(model.settings for model in MODELS.values()), *options)]
    objects = [*schemas, *(one for schema in schemas for one in schema.get("$defs", {}).values())]
    fields = [pair for one in reversed(objects) for pair in one.get("properties", {}).items()]
    titles = {key: field["title"] for key, field in fields if "title" in field}
    return {str(kind): label for kind, label in KIND_LABELS.items()} | titles


@cache
def _names() -> dict[str, str]:
    analyses = {name: one.title for model in MODELS for name, one in analyses_for(model).items()}
    return {"random-walk": "random walk"} | analyses | {n: one.title for n, one in MODELS.items()} | CHOICES


def labelled(text: str) -> str:
    """A message with the keys and choices that it names as the forms label them."""

    def label(found: re.Match[str], word: str, labels: dict[str, str]) -> str:
        return f"“{labels[word]}”" if word in labels else found[0]

    text = _KEY.sub(lambda found: label(found, found[0], _titles()), text)
    text = _QUOTED.sub(lambda found: label(found, found[1], _names()), text)
    return _SWITCH.sub(lambda found: "yes" if found[1] == "true" else "no", text)


def labelled_schema(node: Any, key: str = "") -> Any:
    """A JSON schema for a form: each list of choices has its `titles`, and the help uses them."""
    if isinstance(node, list):
        return [labelled_schema(one, key) for one in node]
    if not isinstance(node, dict):
        return node
    done = {name: labelled_schema(one, key if name == "anyOf" else name) for name, one in node.items()}
    if isinstance(node.get("enum"), list) and "titles" not in node:
        done["titles"] = {str(one): choice_label(one, key) for one in node["enum"]}
    if isinstance(help_text := node.get("description"), str):
        help_text = help_text.replace("null:", "Empty:").replace(", which in JSON is null", "")
        done["description"] = labelled(_EXPLAINED.sub(_explained, help_text))
    return done


def _explained(found: re.Match[str]) -> str:
    label = choice_label(found[1])
    return f"{label[0].upper()}{label[1:]}:"
