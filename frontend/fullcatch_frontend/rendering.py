"""The Jinja environment. Everything is escaped unless a template says otherwise."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from fullcatch_core import __version__
from fullcatch_core.analysis.registry import analyses_for
from fullcatch_core.data.series import KIND_LABELS
from fullcatch_core.models.registry import MODELS
from fullcatch_core.models.result import latest
from fullcatch_core.wording import chance, number, span, year_list

_environment = Environment(
    loader=PackageLoader("fullcatch_frontend"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_environment.policies["json.dumps_kwargs"] = {"sort_keys": False, "allow_nan": False}
_environment.filters.update(number=number, chance=chance, year_list=year_list, change="{:+z.0%}".format)
_environment.globals.update(
    version=__version__,
    KIND_LABELS=KIND_LABELS,
    MODELS=MODELS,
    latest=latest,
    analyses_for=analyses_for,
    span=span,
)


def render(template: str, **context: Any) -> str:
    return _environment.get_template(template).render(context)
