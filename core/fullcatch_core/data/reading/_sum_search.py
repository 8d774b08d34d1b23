"""Which of many series add up to another."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import comb, log10

import numpy as np

from fullcatch_core.arrays import Floats, Ints

# Figures that are exact but for their last digit, then figures that were rounded to three digits.
_SLACKS = (1e-6, 0.005)
_SHARE_OF_MISPRINTS = 0.1
_MOST_OFF_IN_ALL = 0.02
# Every set of so few series is tried. Of more, only the nearest are searched.
_FEW, _NEAREST = 6, 60
_LEAST_CELLS, _ENOUGH_CELLS = 3, 50
_DIGITS_BEYOND_CHANCE, _DIGITS_OF_DOUBT = 4, 2


@dataclass(frozen=True)
class Sum:
    """`off` are the cells that disagree. Chance would give such a sum about once in 10 ** `digits` times."""

    parts: Ints
    off: Ints
    tolerance: Floats
    digits: float

    @property
    def beyond_chance(self) -> bool:
        return self.digits >= _DIGITS_BEYOND_CHANCE

    @property
    def suspect(self) -> bool:
        return self.digits >= _DIGITS_OF_DOUBT


def rounding_of(values: Floats) -> float:
    """Half the last digit that the values are written to."""
    distinct = np.unique(values[values > 0])
    for power in range(3 if len(distinct) >= 5 else 0, -7, -1):
        scaled = distinct / 10.0**power
        if np.allclose(scaled, np.round(scaled), rtol=1e-12, atol=0):
            return 10.0**power / 2
    return 0.0


def find_sum(table: Floats, rounding: Floats, whole: int, among: Ints) -> Sum | None:
    """The two or more of the rows `among` that best add up to row `whole`. NaN is missing."""
    target = table[whole]
    if len(among) < 2 or not (target > 0).any():
        return None
    nearest = np.sort(among[np.argsort(abs(among - whole), kind="stable")[:_NEAREST]])
    over = table[nearest] > target * (1 + _SLACKS[-1]) + rounding[whole] + rounding[nearest, None]
    shared = ((table[nearest] > 0) & (target > 0)).any(axis=1)
    rows = nearest[shared & (over.sum(axis=1) <= _SHARE_OF_MISPRINTS * np.isfinite(target).sum())]
    if len(rows) < 2:
        return None
    sets = _sets_to_try(table[rows], target, int(np.searchsorted(rows, whole)))
    rest = target - sets @ np.nan_to_num(table[rows])
    # Where a part is missing, the whole may be larger than the others.
    lacking = sets @ np.isnan(table[rows]) > 0
    for slack in _SLACKS:
        tolerance = slack * target + rounding[whole] + (sets @ rounding[rows])[:, None]
        agree = (abs(rest) <= tolerance) & (target > 0)
        off = (rest < -tolerance) | ((rest > tolerance) & ~lacking)
        agreed = agree.sum(axis=1)
        misfit = np.where(agree, abs(rest), 0).sum(axis=1)
        fitting = np.flatnonzero(
            (agreed >= min(_LEAST_CELLS, (target > 0).sum()))
            & (off.sum(axis=1) <= _SHARE_OF_MISPRINTS * (agreed + off.sum(axis=1)))
            & (misfit <= _MOST_OFF_IN_ALL * np.where(agree, target, 0).sum(axis=1))
        )
        for at in sorted(fitting, key=lambda at: (-agreed[at], misfit[at])):
            parts, cells = rows[sets[at] > 0], agree[at]
            values, margin = np.nan_to_num(table[parts][:, cells]), tolerance[at, cells]
            # A series that is all but equal to one other is no sum.
            if (values > slack * target[cells]).any(axis=1).sum() >= 2:
                digits = _digits_of_agreement(values, target[cells], margin, abs(rest[at, cells]))
                digits -= log10(comb(len(rows), len(parts)))
                return Sum(parts, np.flatnonzero(off[at]), tolerance[at], digits)
    return None


@cache
def _every_set(count: int) -> Floats:
    return (np.arange(2**count)[:, None] >> np.arange(count) & 1).astype(float)


def _sets_to_try(rows: Floats, target: Floats, place: int) -> Floats:
    """A row of 0 and 1 for each set: the runs that end or start at the target's `place`, and the best fits."""
    if len(rows) <= _FEW:
        sets = _every_set(len(rows))
    else:
        at = np.arange(len(rows))
        runs = [(at >= min(end, place)) & (at < max(end, place)) for end in range(len(rows) + 1)]
        sets = np.array([*runs, at >= 0, *_fitted_sets(rows, target)], dtype=float)
    return sets.compress(sets.sum(axis=1) >= 2, axis=0)


def _fitted_sets(rows: Floats, target: Floats) -> Iterator[Floats]:
    """By least squares, first in the cells that most series have, then without those that fit worst."""
    from scipy.optimize import nnls

    cells = np.flatnonzero(target > 0)
    filled = np.isfinite(rows[:, cells]).sum(axis=0)
    cells = cells[filled >= np.median(filled)]
    shares = np.clip(np.nan_to_num(rows[:, cells] / target[cells]), 0, 2).T
    for _ in range(3):
        try:
            weights = nnls(shares, np.ones(len(shares)))[0]
        except (RuntimeError, np.linalg.LinAlgError):
            return
        yield (weights > 0.5).astype(float)
        best = np.argsort(abs(shares @ weights - 1))
        shares = shares[best[: len(best) - int(_SHARE_OF_MISPRINTS / 2 * len(best) + 0.5)]]


def _digits_of_agreement(parts: Floats, whole: Floats, tolerance: Floats, misses: Floats) -> float:
    """How much more the parts' shares vary than their sum `misses`. Cells with the same shares count once."""
    shares = parts / whole
    spread = abs(shares - np.median(shares, axis=1, keepdims=True)).sum(axis=0) * whole
    closeness = tolerance * max(float((misses / tolerance).max()), 1 / (len(parts) + 1))
    blur = tolerance / whole
    cells, distinct = np.arange(len(whole)), list[int]()
    while len(cells) and len(distinct) < _ENOUGH_CELLS:
        first = int(cells[0])
        distinct.append(first)
        apart = abs(shares[:, cells] - shares[:, [first]]).sum(axis=0)
        cells = cells[apart > 1.5 * (blur[cells] + blur[first])]
    varied = [at for at in distinct if spread[at] > 2 * tolerance[at]]
    digits = float(np.log10(spread[varied] / closeness[varied]).sum())
    # Two sets of shares may be a key that divides the catch among fleets, and was changed once.
    return digits if len(distinct) >= _LEAST_CELLS else 0.0
