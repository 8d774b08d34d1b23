"""What an analysis asks of a model, and the form of its answer.

An analysis is planned as steps that do not depend on each other, so that they can run on different workers.
Steps, their outputs and the answer are typed dictionaries that hold plain JSON.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypedDict, TypeVar

from fullcatch_core.contracts._abilities import Ability
from fullcatch_core.contracts._families import Advice
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import StockData, Strict
from fullcatch_core.progress import Progress

Json = dict[str, Any]

P = TypeVar("P", bound=Problem)
Options = TypeVar("Options", bound=Strict)
Step = TypeVar("Step")
Output = TypeVar("Output")


class Answer(TypedDict):
    findings: list[str]


class Verdict(Answer):
    """A diagnostic's answer. `passed` is None if it cannot tell."""

    passed: bool | None


class NoOptions(Strict):
    pass


class OnlyStep(TypedDict):
    pass


def one_step(data: StockData, problem: Problem, options: Strict) -> list[OnlyStep]:
    """The plan of an analysis that needs no refit."""
    return [{}]


def _no_advice(problem: Problem, fit: Fit) -> None:
    return None


@dataclass(frozen=True)
class Context(Generic[P, Options]):
    """The run that is analysed, with its draws as they are stored, and the analysis's options.

    `advise` gives the default advice from any fit of the run's model, or None where it cannot be projected.
    """

    data: StockData
    problem: P
    fit: Fit
    options: Options
    advise: Callable[[Problem, Fit], Advice | None] = _no_advice


@dataclass(frozen=True)
class Analysis(Generic[P, Options, Step, Output]):
    """`plan` refuses what is impossible, and lists the steps. `combine` makes an `Answer` of their outputs.

    Only `run_step` may compute at length. Where it is None, the model's numerics hold it. If the analysis `leads`,
    its first finding opens those of a run that includes it. One with a `remedy` is a diagnostic, and gives a
    `Verdict`. It is offered for the models that it `suits` and that have every ability that it `needs`.
    `narrow` gives its options' JSON schema without what a model would refuse, for the form. If it `fills_in`,
    `combine` takes any of the outputs, and needs no numerics or draws, so an answer can be shown while steps remain.
    """

    name: str
    title: str
    question: str
    plan: Callable[[StockData, P, Options], list[Step]]
    run_step: Callable[[Context[P, Options], Step, Progress], Output] | None
    combine: Callable[[Context[P, Options], list[Output]], Mapping[str, object]]
    options: type[Strict]
    leads: bool = False
    suits: Callable[[Any], bool] = lambda model: True
    remedy: str = ""
    needs: frozenset[Ability] = frozenset()
    narrow: Callable[[Json, Any], Json] = lambda schema, model: schema
    fills_in: bool = False
