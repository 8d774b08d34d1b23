"""What a model tells the rest of Fullcatch about itself."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Generic, TypeVar

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._abilities import Ability
from fullcatch_core.contracts._analysis import Analysis, Context
from fullcatch_core.contracts._closed_loop import ClosedLoop
from fullcatch_core.contracts._families import Family
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._projection import Start
from fullcatch_core.contracts._result import Fit
from fullcatch_core.contracts._settings import Settings
from fullcatch_core.data.series import StockData
from fullcatch_core.progress import Progress

P = TypeVar("P", bound=Problem)

Predictions = dict[tuple[str, int | None], float]
Replicate = tuple[StockData, dict[str, Floats]]


@dataclass(frozen=True)
class Example:
    """A stock that a new installation starts with, and the settings of its first run."""

    key: str
    name: str
    description: str
    data: StockData
    settings: dict[str, Any]


@dataclass(frozen=True)
class Numerics(Generic[P]):
    """The part of a model that may import JAX or Numba.

    `replicate` simulates new indices from one draw of a fit, and gives that draw's series with them. `predict` takes
    the whole problem, one that has not seen its last year's indices, and that one's fit, and gives those indices by
    name and age. `project` gives the stock that a forecast starts from; a model with a `history` needs none.
    `steps` holds, by name, the step of each of the model's own analyses that has none of its own.
    `closed_loop` gives what a strategy evaluation needs: the fitted stock's future data, and quick refits to them.
    """

    fit: Callable[[P, Progress], Fit]
    replicate: Callable[[StockData, P, Fit, np.random.Generator], Replicate] | None = None
    predict: Callable[[P, P, Fit], Predictions] | None = None
    project: Callable[[P, Fit, ForecastOptions, np.random.Generator | None], Start] | None = None
    history: Callable[[P, Fit], AgeHistory] | None = None
    steps: Mapping[str, Callable[[Context[P, Any], Any, Progress], Any]] = field(default_factory=dict)
    closed_loop: Callable[[P, Fit], ClosedLoop] | None = None


def numerics_in(package: str) -> Callable[[], Numerics[Any]]:
    """Loads a model folder's `_numerics.NUMERICS` when first called, which the web process never does."""

    def load() -> Numerics[Any]:
        numerics: Numerics[Any] = import_module(f"{package}._numerics").NUMERICS
        return numerics

    return load


@dataclass(frozen=True)
class Model(Generic[P]):
    """`prepare` is quick and imports neither JAX nor Numba. Preparing its filled settings again changes nothing.

    `analyses` are those that only this model has.
    `check_projection` refuses, before any fit, a forecast that the data cannot support.
    The numbers of a `relative` model have an arbitrary scale.
    """

    name: str
    title: str
    assumes: str
    method: str
    citation: str
    settings: type[Settings]
    prepare: Callable[[StockData, Any], P]
    family: Family
    can: frozenset[Ability]
    numerics: Callable[[], Numerics[P]]
    examples: Callable[[], list[Example]] = list
    analyses: tuple[Analysis[Any, Any, Any, Any], ...] = ()
    check_projection: Callable[[P, ForecastOptions], None] | None = None
    relative: bool = False

    @property
    def has_absolute_ages(self) -> bool:
        return "history" in self.can and not self.relative
