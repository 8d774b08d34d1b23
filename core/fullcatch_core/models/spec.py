"""What a model tells the rest of Fullcatch about itself."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from fullcatch_core.data.series import StockData
from fullcatch_core.models.settings import Settings

if TYPE_CHECKING:
    from fullcatch_core.analysis.spec import AnalysisSpec


@dataclass(frozen=True)
class Problem:
    """Data that a model has accepted, with every default of its settings filled in.

    `warnings` tell what was left out or filled in; `notes` tell what was assumed or chosen.
    """

    settings: Settings
    warnings: list[str]
    notes: list[str]


@dataclass(frozen=True)
class Example:
    """A stock that a new installation starts with, and the settings of its first run."""

    key: str
    name: str
    description: str
    data: StockData
    settings: dict[str, Any]


@dataclass(frozen=True)
class ModelSpec:
    """`prepare` must not import JAX. `fit` names the function that does, as "module:function".

    `analyses` are those that only this model has. The shared analyses need these functions, named like `fit`:
    `replicate` simulates new indices from a fit, `predict` gives the indices of a year that a fit has not seen, and
    `project` gives the stock that a forecast starts from. `check_projection` refuses a forecast beforehand.
    """

    name: str
    title: str
    assumes: str
    method: str
    citation: str
    settings: type[Settings]
    prepare: Callable[[StockData, Any], Problem]
    fit: str
    examples: Callable[[], list[Example]]
    analyses: "tuple[AnalysisSpec, ...]" = ()
    replicate: str | None = None
    predict: str | None = None
    project: str | None = None
    check_projection: Callable[[Any, Any], None] | None = None
