"""The cohort model's figures by age."""

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures._at_age import at_age_figures
from fullcatch_frontend.figures.figure import Figure
from fullcatch_frontend.figures.series import series_figure


def figures(result: Result) -> list[Figure]:
    numbers, fishing, *catchabilities = at_age_figures(result)
    return [numbers, fishing, series_figure(result, "catch_numbers", "ages"), *catchabilities]
