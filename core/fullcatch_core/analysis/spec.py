"""What an analysis tells the rest of Fullcatch about itself.

An analysis is planned as steps that do not depend on each other, so that they can run on different workers.
Steps, their outputs and the combined answer are plain JSON.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from fullcatch_core.data.series import StockData, Strict
from fullcatch_core.models.result import Fit
from fullcatch_core.models.spec import ModelSpec, Problem

Json = dict[str, Any]


class NoOptions(Strict):
    pass


def one_step(data: StockData, problem: Problem, options: Strict) -> list[Json]:
    """The plan of an analysis that needs no refit."""
    return [{}]


@dataclass(frozen=True)
class Context:
    """The run that is analysed, with its draws as they are stored, and the analysis's options."""

    data: StockData
    problem: Problem
    fit: Fit
    options: Any


@dataclass(frozen=True)
class AnalysisSpec:
    """`plan(data, problem, options)` refuses what is impossible, and lists the steps.

    `step` names the function, as "module:function", that takes (context, step, progress) and returns its
    output. Only that may import JAX. `combine(context, outputs)` gives the answer, whose "findings" are
    sentences for the user. If it `leads`, the first of them opens the findings of a run that includes it.

    One with a `remedy` is a diagnostic: its answer has "passed", which is null if it cannot tell.
    """

    name: str
    title: str
    question: str
    plan: Callable[[StockData, Any, Any], list[Json]]
    step: str
    combine: Callable[[Context, list[Json]], Json]
    options: type[Strict] = NoOptions
    leads: bool = False
    suits: Callable[[ModelSpec], bool] = lambda model: True
    remedy: str = ""
