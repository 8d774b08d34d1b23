"""The figures of a result that has been cut down to its ratios and rates."""

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.figure import Figure
from fullcatch_frontend.figures.kobe import kobe_figures
from fullcatch_frontend.figures.series import series_figure


def ratio_figures(result: Result) -> list[Figure]:
    return [*(series_figure(result, key) for key in result.series), *kobe_figures(result)]
