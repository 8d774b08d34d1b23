"""The figures of a result that has been cut down to its ratios and rates."""

from fullcatch_core.contracts._result import Result
from fullcatch_core.summaries._suspect_result import BY_YEAR
from fullcatch_frontend.figures._chances import chance_figures
from fullcatch_frontend.figures.figure import Figure
from fullcatch_frontend.figures.kobe import kobe_figures
from fullcatch_frontend.figures.series import series_figure


def ratio_figures(result: Result) -> list[Figure]:
    series = [series_figure(result, key) for key in result.series if key != BY_YEAR]
    return [*series, *chance_figures(result), *kobe_figures(result)]
