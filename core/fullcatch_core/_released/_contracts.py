"""Models, analyses and schedules as released programs build and read them."""

from collections.abc import Callable
from dataclasses import fields
from pkgutil import resolve_name
from typing import Any

from fullcatch_core._fitting import start_numerics
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._abilities import Ability
from fullcatch_core.contracts._analysis import Analysis, NoOptions
from fullcatch_core.contracts._families import BIOMASS, BY_AGE
from fullcatch_core.contracts._model import Example, Model, Numerics
from fullcatch_core.contracts._settings import Settings
from fullcatch_core.data.series import StockData, Strict
from fullcatch_core.equations import _per_recruit


def _loaded(path: str) -> Any:
    start_numerics()
    return resolve_name(path)


def _name_of(function: Any) -> str | None:
    return function and f"{function.__module__}:{function.__qualname__}"


def _adopt(instance: Any, made: Any) -> None:
    for field in fields(made):
        object.__setattr__(instance, field.name, getattr(made, field.name))


class ModelSpec(Model[Any]):
    """A model whose functions are named as "module:function", and whose family is told from its settings."""

    def __init__(
        self,
        name: str,
        title: str,
        assumes: str,
        method: str,
        citation: str,
        settings: type[Settings],
        prepare: Callable[[StockData, Any], Any],
        fit: str,
        examples: Callable[[], list[Example]],
        analyses: tuple[Any, ...] = (),
        replicate: str | None = None,
        predict: str | None = None,
        project: str | None = None,
        check_projection: Callable[[Any, Any], None] | None = None,
    ) -> None:
        named = {"fit": fit, "replicate": replicate, "predict": predict, "project": project}
        has: dict[Ability, object] = {
            "refit": True,
            "indices": True,
            "bounds": "bounds" in settings.model_fields,
            "priors": "priors" in settings.model_fields,
            "replicate": replicate,
            "predict": predict,
            "project": project,
        }
        made = Model(
            *(name, title, assumes, method, citation, settings, prepare),
            family=BY_AGE if "ages" in settings.model_fields else BIOMASS,
            can=frozenset(ability for ability, held in has.items() if held),
            numerics=lambda: Numerics(**{key: _loaded(path) for key, path in named.items() if path}),
            examples=examples,
            analyses=analyses,
            check_projection=check_projection,
        )
        _adopt(self, made)

    @property
    def fit(self) -> str | None:
        return _name_of(self.numerics().fit)

    @property
    def replicate(self) -> str | None:
        return _name_of(self.numerics().replicate)

    @property
    def predict(self) -> str | None:
        return _name_of(self.numerics().predict)

    @property
    def project(self) -> str | None:
        if "project" not in self.can:
            return None
        return _name_of(self.numerics().project) or "fullcatch_core._released._models:project"


class AnalysisSpec(Analysis[Any, Any, Any, Any]):
    """An analysis whose step is named as "module:function"."""

    def __init__(
        self,
        name: str,
        title: str,
        question: str,
        plan: Callable[..., Any],
        step: str,
        combine: Callable[..., Any],
        options: type[Strict] = NoOptions,
        leads: bool = False,
        suits: Callable[[Any], bool] = lambda model: True,
        remedy: str = "",
    ) -> None:
        def run_step(*arguments: Any) -> Any:
            return _loaded(step)(*arguments)

        run_step.__module__, _, run_step.__qualname__ = step.partition(":")
        _adopt(self, Analysis(name, title, question, plan, run_step, combine, options, leads, suits, remedy))

    @property
    def step(self) -> str | None:
        return (
            _name_of(self.run_step) or f"fullcatch_core._released._models:{self.name.replace('-', '_')}_step"
        )


class Schedules(_per_recruit.Schedules):
    def __init__(
        self,
        selectivity: Floats,
        mortality: Floats,
        catch_weight: Floats,
        fecundity: Floats,
        plus_group: bool,
        f_before_spawning: Floats | float = 0.0,
        m_before_spawning: Floats | float = 0.0,
    ) -> None:
        timing = f_before_spawning, m_before_spawning
        _adopt(
            self, _per_recruit.Schedules(selectivity, mortality, catch_weight, fecundity, plus_group, *timing)
        )

    @property
    def fecundity(self) -> Floats:
        return self.mature_weight

    def total(self, f: Floats) -> Floats:
        return self.z(f)
