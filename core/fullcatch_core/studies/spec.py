"""What a study tells the rest of Fullcatch about itself, and the form of its report.

A study is a list of trials that do not depend on each other. Each is plain JSON and carries its own seed, so trials
can run in any order and anywhere, and a study that was stopped can resume.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel

Json = dict[str, Any]
Row = list[str | int | float | None]
# Each of a study's cases, with the outputs of its trials.
Cases = list[tuple[Json, list[Json]]]


class StudyTable(BaseModel):
    title: str
    note: str = ""
    columns: list[str]
    rows: list[Row]


class StudyPlot(BaseModel):
    """`groups` holds, by name, a value for each of `x`: for a box plot, five quantiles.

    `errors` holds the standard errors of bars, and `level` is a line to compare with.
    """

    title: str
    note: str = ""
    kind: Literal["bars", "lines", "boxes"]
    x_title: str
    y_title: str
    x: list[str] | list[float]
    groups: dict[str, list[Any]]
    level: float | None = None
    errors: dict[str, list[float]] = {}


@dataclass(frozen=True)
class Outcome:
    """`numbers` are the figures for programs, which stand at the top level of the study's JSON."""

    findings: list[str]
    tables: list[StudyTable]
    plots: list[StudyPlot]
    numbers: Json


@dataclass(frozen=True)
class StudySpec:
    """`cases` are the study's conditions; each is run `replicates` times.

    `trial` names the function, as "module:function", that takes (case, rng) and returns JSON. Only that may import
    JAX. `summarise` takes each case with the outputs of its trials. `design` tells a reader what is simulated.
    `seconds` is roughly what a trial takes on one core, for sharing out the work and saying how long it will be.
    """

    name: str
    title: str
    question: str
    replicates: int
    cases: list[Json]
    trial: str
    summarise: Callable[[Cases], Outcome]
    design: str = ""
    seconds: float = 2.0


def share_with_error(hits: list[bool]) -> tuple[float, float]:
    """A proportion and its standard error."""
    share = float(np.mean(hits))
    return share, float(np.sqrt(share * (1 - share) / len(hits)))
