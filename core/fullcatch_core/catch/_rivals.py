"""The rivals of hidden catch: what else makes an honest stock look as if catch were missing, with their priors."""

from typing import Literal, NamedTuple

import numpy as np

from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.inference._spike_slab.prior import Candidates

RivalKind = Literal["fishing_jump", "mortality_change", "survey_drift"]

JUMP_CHANCE, JUMP_SD = 0.05, 0.5  # in a year; of log F
MORTALITY_CHANCE, MORTALITY_SD = 0.3, 0.15
DRIFT_CHANCE = 0.3  # that any survey drifts or steps
DRIFT_SD, STEP_SD = 0.025, 0.3  # of log catchability: a year, and at once
# M can lose no more than this share of its least value.
_LARGEST_FALL = 0.75
# A change needs this many years before it, and this many from it on, to be a change.
_BEFORE, _AFTER = 5, 2
_DRIFT_STARTS_EVERY = 3


class Rival(NamedTuple):
    """At most one of its candidates happened. `shapes` has a row for each: what a size of 1 does in each year."""

    kind: RivalKind
    candidates: Candidates
    shapes: Floats
    survey: str | None = None


def fishing_jumps(years: int) -> list[Rival]:
    """In any year but the first, log F may take a step far larger than its usual ones, as after a cut in quota."""
    jump = Candidates(JUMP_CHANCE, np.array([JUMP_SD]))
    return [Rival("fishing_jump", jump, shape[None]) for shape in np.eye(years)[1:]]


def mortality_change(natural_mortality: Floats) -> list[Rival]:
    """From some year on, M is higher or lower by the same amount at every age."""
    years = np.arange(len(natural_mortality))
    steps = (years >= years[_BEFORE : len(years) - _AFTER + 1, None]).astype(np.float64)
    least = -_LARGEST_FALL * float(natural_mortality.min())
    change = Candidates(MORTALITY_CHANCE, np.full(len(steps), MORTALITY_SD), least)
    return [Rival("mortality_change", change, steps)] if len(steps) else []


def survey_drifts(seen: dict[str, Mask]) -> list[Rival]:
    """From some year on, a survey's log catchability follows a trend, or has stepped. `seen` marks its years."""
    long_enough = {name: own for name, own in seen.items() if own.sum() > _AFTER}
    found = []
    for name, own in long_enough.items():
        years = np.arange(len(own))
        starts = years[own][:-_AFTER:_DRIFT_STARTS_EVERY, None]
        trends, steps = np.maximum(years - starts, 0.0), 1.0 * (years > starts[1:])
        sd = np.repeat([DRIFT_SD, STEP_SD], [len(trends), len(steps)])
        chance = 1 - (1 - DRIFT_CHANCE) ** (1 / len(long_enough))
        found.append(Rival("survey_drift", Candidates(chance, sd), np.vstack([trends, steps]), name))
    return found
