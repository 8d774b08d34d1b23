"""What `import fullcatch` offers. It is loaded when one of its names is first used."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from fullcatch.uploads.choices import parse_choices
from fullcatch_core import __version__, engine
from fullcatch_core._analyses import analyses_for
from fullcatch_core._plans import plan_of
from fullcatch_core.advice._strategy.in_process import naming_rules, with_rules
from fullcatch_core.advice._strategy.rules import Rule, Seen
from fullcatch_core.contracts._result import AgeEstimate, Estimate, Fit, Result, YearEstimate
from fullcatch_core.contracts._settings import Settings
from fullcatch_core.data import reading
from fullcatch_core.data.reading import Choice, Reading
from fullcatch_core.data.series import Observation, Series, StockData
from fullcatch_core.draws import thinned
from fullcatch_core.errors import FitError, FullcatchError, InputError
from fullcatch_core.models.cohort.settings import CohortSettings
from fullcatch_core.models.given._settings import GivenSettings
from fullcatch_core.models.production.settings import ProductionSettings
from fullcatch_core.models.registry import MODELS
from fullcatch_core.models.robust_production.settings import RobustSettings
from fullcatch_core.models.state_space._settings import StateSpaceSettings
from fullcatch_core.models.survey_only.settings import SurveyOnlySettings
from fullcatch_core.progress import SILENT, Progress

__all__ = [
    "AgeEstimate",
    "Choice",
    "CohortSettings",
    "Estimate",
    "Fit",
    "FitError",
    "FullcatchError",
    "GivenSettings",
    "InputError",
    "Observation",
    "ProductionSettings",
    "Reading",
    "Result",
    "RobustSettings",
    "Seen",
    "Series",
    "Settings",
    "StateSpaceSettings",
    "StockData",
    "SurveyOnlySettings",
    "YearEstimate",
    "__version__",
    "evaluate_strategies",
    "fit",
    "read",
]


def read(*paths: str | os.PathLike[str], choices: Sequence[Choice | Mapping[str, Any]] = ()) -> Reading:
    """Read a stock from files or folders, as `fullcatch read` does.

    A path written as "KIND=PATH" or "KIND:NAME=PATH" says what its file holds, and `choices` correct other guesses.
    The reading's `notes` say what was assumed or left out. What cannot be read raises an `InputError`.

    >>> stock = read("examples/albacore.csv")
    >>> [series.kind for series in stock.series]
    ['landings', 'index']
    """
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        cure = 'Give each file or folder as an argument, as in read("cn.dat", "survey.dat") or read(*paths).'
        raise InputError("Paths", "they are missing, or one is not a path.", cure)
    return reading.read(
        reading.sources_from_paths([os.fspath(path) for path in paths]), parse_choices(choices)
    )


def fit(
    stock: Reading | StockData,
    settings: Settings | Mapping[str, Any] | None = None,
    *,
    progress: Callable[[str, float], None] | None = None,
) -> Fit:
    """Fit a model and run the analyses that its settings name, as `fullcatch fit` does.

    Without settings, it fits the first model that suits the stock. `progress` is called with the stage and the
    fraction done, and may raise to stop the fit. Unusable data or settings raise an `InputError`, and a fit that
    gives no estimate a `FitError`. One that has not converged is returned, and says so.

    >>> bounds = [{"from": 1975, "to": 1982, "lower": 1, "upper": 2}]
    >>> result = fit(read("examples/albacore.csv"), {"model": "production", "bounds": bounds}).result
    >>> result.converged
    True
    >>> [year.year for year in result.catch_record if year.censored]
    [1975, 1976, 1977, 1978, 1979, 1980, 1981, 1982]
    """
    data, notes = _data_of(stock), stock.notes if isinstance(stock, Reading) else []
    if settings is None:
        settings = {"model": engine.default_model(data)}
    fitted = engine.fit(data, settings, Progress(progress) if progress else SILENT)
    fitted.result.notes += notes
    return fitted


def evaluate_strategies(
    stock: Reading | StockData,
    fitted: Fit,
    options: Mapping[str, Any] | None = None,
    *,
    rules: Mapping[str, Rule] | None = None,
    progress: Callable[[str, float], None] | None = None,
) -> dict[str, Any]:
    """Run the analysis "strategy-evaluation" on a finished fit of `stock`, in this process, and give its answer.

    `rules` are your own, by name. Each takes a `Seen` and gives next year's advised removals. A procedure in the
    options that has a rule's name follows it, and a rule with no such procedure trusts the landings.

    >>> from fullcatch import evaluate_strategies
    >>> stock = read("examples/albacore.csv")
    >>> rules = {"A tenth": lambda seen: 0.1 * seen.ssb}
    >>> answer = evaluate_strategies(stock, fit(stock), {"replicates": 4, "years": 3}, rules=rules)
    >>> [(row["procedure"], row["scenario"], row["fits"]) for row in answer["rows"]]
    [('A tenth', 'No misreporting', 12), ('A tenth', 'Catch 1.5 times the quota', 12)]
    """
    if not isinstance(fitted, Fit):
        raise InputError("Fit", f"it is a {type(fitted).__name__}, not a fit.", "Give what fit() returns.")
    data, spec, result = _data_of(stock), with_rules(rules or {}), fitted.result
    if spec.name not in analyses_for(result.model):
        able = " or ".join(f'"{name}"' for name in MODELS if spec.name in analyses_for(name))
        raise InputError("Fit", f"the {result.model} model cannot be refitted in a loop.", f"Fit {able}.")
    plan = plan_of(
        spec, data, engine.prepare(data, result.settings), naming_rules(options or {}, rules or {})
    )
    return plan.run(Fit(result, thinned(fitted.draws)), Progress(progress) if progress else SILENT)


def _data_of(stock: Reading | StockData) -> StockData:
    if not isinstance(stock, Reading | StockData):
        cure = "Give what read() returns, or a StockData."
        raise InputError("Stock", f"it is a {type(stock).__name__}, not a stock's data.", cure)
    return stock.data if isinstance(stock, Reading) else stock
