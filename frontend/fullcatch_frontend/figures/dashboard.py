"""Every figure of a result: those that all models share, then the model's own, then its analyses'."""

from importlib import import_module
from importlib.util import find_spec

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures._catch_parts import catch_part_figures
from fullcatch_frontend.figures._chances import chance_figures, under_the_catch
from fullcatch_frontend.figures._fit_overview import overview_figures
from fullcatch_frontend.figures.catch import catch_figures
from fullcatch_frontend.figures.densities import density_figures
from fullcatch_frontend.figures.figure import Figure
from fullcatch_frontend.figures.indices import index_figures
from fullcatch_frontend.figures.kobe import kobe_figures
from fullcatch_frontend.figures.narrowing import narrowing_figures
from fullcatch_frontend.figures.series import status_figures

_SHARED = (
    catch_figures,
    chance_figures,
    narrowing_figures,
    catch_part_figures,
    kobe_figures,
    status_figures,
    overview_figures,
    index_figures,
    density_figures,
)


def dashboard_figures(result: Result) -> list[Figure]:
    figures = [figure for build in _SHARED for figure in build(result)]
    for folder, name in (("models", result.model), *(("analyses", analysis) for analysis in result.analyses)):
        for private in ("", "_"):
            module = f"fullcatch_frontend.figures.{folder}.{private}{name.replace('-', '_')}"
            if find_spec(module):
                figures += import_module(module).figures(result)
    return under_the_catch(figures)
