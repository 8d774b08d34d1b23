"""The Jinja environment. Everything is escaped unless a template says otherwise."""

import json
from contextlib import suppress
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from pydantic_core import to_json

from fullcatch_core import __version__
from fullcatch_core._analyses import analyses_for
from fullcatch_core.advice._points_options import CURVE_LABELS
from fullcatch_core.contracts._points import BIOMASS_POINTS, POINT_LABELS
from fullcatch_core.contracts._result import latest
from fullcatch_core.contracts._weighing import probability
from fullcatch_core.data._stated_units import USUAL_UNITS
from fullcatch_core.data.series import KIND_LABELS
from fullcatch_core.models.registry import MODELS
from fullcatch_core.wording import chance, number, span, year_list
from fullcatch_frontend._advice.agreed import agreed_view
from fullcatch_frontend._advice.next_step import next_step
from fullcatch_frontend._advice.tables import forecast_tables, own_points
from fullcatch_frontend._dashboard.context import TEMPLATE_FUNCTIONS
from fullcatch_frontend._dashboard.labels import labelled, labelled_schema
from fullcatch_frontend._data_overview import CARRIED_KINDS
from fullcatch_frontend._reading_summary import notes_to_check
from fullcatch_frontend._strategies.form import strategy_form
from fullcatch_frontend._strategies.tables import strategy_tables


def _as_json(value: object, **options: Any) -> str:
    """pydantic writes numbers far faster than Python does. Python gets what it may have to escape or refuse."""
    if not options:
        with suppress(ValueError):
            text = to_json(value).decode()
            if "NaN" not in text and "Infinity" not in text:
                return text
    return json.dumps(value, allow_nan=False, **options)


_environment = Environment(
    loader=PackageLoader("fullcatch_frontend"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_environment.policies.update({"json.dumps_function": _as_json, "json.dumps_kwargs": {}})
_environment.filters.update(number=number, chance=chance, year_list=year_list, change="{:+z.0%}".format)
_environment.filters.update(probability=probability, labelled=labelled, labelled_schema=labelled_schema)
_environment.globals.update(
    version=__version__,
    KIND_LABELS=KIND_LABELS,
    USUAL_UNITS=USUAL_UNITS,
    CARRIED_KINDS=CARRIED_KINDS,
    notes_to_check=notes_to_check,
    MODELS=MODELS,
    latest=latest,
    analyses_for=analyses_for,
    span=span,
    POINT_LABELS=POINT_LABELS,
    BIOMASS_POINTS=BIOMASS_POINTS,
    CURVE_LABELS=CURVE_LABELS,
    agreed_view=agreed_view,
    next_step=next_step,
    own_points=own_points,
    strategy_form=strategy_form,
    strategy_tables=strategy_tables,
    forecast_tables=forecast_tables,
)


@cache
def _additions_to(section: str) -> list[str]:
    """The templates that add to a section of the dashboard."""
    return [name for name in _environment.list_templates() if name.startswith(f"additions/{section}/")]


_environment.globals.update(TEMPLATE_FUNCTIONS, additions_to=_additions_to)


def compile_templates() -> None:
    """So that the first reader of each page does not wait for it."""
    for name in _environment.list_templates():
        _environment.get_template(name)


def render(template: str, **context: Any) -> str:
    return _environment.get_template(template).render(context)
