"""What the templates of a result are given."""

from collections.abc import Callable
from typing import Any

from fullcatch_core.contracts._result import Result
from fullcatch_frontend._dashboard.layout import Layout
from fullcatch_frontend._dashboard.settings import differing_settings, setting_rows
from fullcatch_frontend._dashboard.story import pending_in, story_of
from fullcatch_frontend._dashboard.tables import (
    bound_rows,
    by_year,
    catch_sources,
    edge_remark,
    ordinary_bounds,
    years_bounded_by_data,
)
from fullcatch_frontend._dashboard.terms import terms_in
from fullcatch_frontend.figures._panels import has_points, panels
from fullcatch_frontend.figures.figure import Figure


def _addresses(base: str) -> Callable[[str], str]:
    return lambda section: base if section == "summary" else f"{base}/{section}"


# The last three say where a section is: under an address, on the same page, or not shown.
TEMPLATE_FUNCTIONS: dict[str, Callable[..., object]] = {
    "story_of": story_of,
    "has_points": has_points,
    "terms_in": terms_in,
    "pending_in": pending_in,
    "by_year": by_year,
    "years_bounded_by_data": years_bounded_by_data,
    "bound_rows": bound_rows,
    "catch_sources": catch_sources,
    "edge_remark": edge_remark,
    "ordinary_bounds": ordinary_bounds,
    "setting_rows": setting_rows,
    "differing_settings": differing_settings,
    "addresses": _addresses,
    "one_page": lambda section: "",
    "summary_only": lambda section: "" if section == "summary" else None,
}


def result_context(result: Result, figures: list[Figure], shown: str = "summary") -> dict[str, Any]:
    return {
        "result": result,
        "figures": figures,
        "layout": Layout(result, figures),
        "panels": panels(result, figures) if shown == "summary" else [],
        "shown": shown,
    }
