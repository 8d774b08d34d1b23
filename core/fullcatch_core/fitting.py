"""A model's own fit, with no comparison or analysis. The engine and every refit go through here."""

from pkgutil import resolve_name

from fullcatch_core.data.series import StockData
from fullcatch_core.models.registry import MODELS
from fullcatch_core.models.result import Fit
from fullcatch_core.models.settings import Settings
from fullcatch_core.models.spec import Problem
from fullcatch_core.progress import SILENT, Progress


def start_numerics() -> None:
    """Import and set up JAX. It is named, not imported, so that the web process stays free of it."""
    resolve_name("fullcatch_core.inference.runtime:configure")()


def prepare_model(data: StockData, settings: Settings) -> Problem:
    return MODELS[settings.model].prepare(data, settings)


def fit_problem(problem: Problem, progress: Progress = SILENT) -> Fit:
    progress("loading the model", 0)
    start_numerics()
    fitted: Fit = resolve_name(MODELS[problem.settings.model].fit)(problem, progress)
    return fitted
