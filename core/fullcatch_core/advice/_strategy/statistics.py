"""ICES's statistics of simulated paths, with Monte Carlo errors that take a replicate as the independent unit."""

from typing import Any, NamedTuple

import numpy as np

from fullcatch_core.advice._profiles import PERCENTILES
from fullcatch_core.advice._recruitment_history import band
from fullcatch_core.advice._strategy.answer import Statistics, Trajectories
from fullcatch_core.advice._strategy.loop import Paths
from fullcatch_core.arrays import Floats, Mask

REBUILT = 0.75


class Measure(NamedTuple):
    """A statistic, and each replicate's influence on it: the statistic errs as the mean of these does.

    So two procedures that met the same futures can be compared replicate by replicate.
    """

    value: float
    influence: Floats
    least_error: float = 0.0

    @property
    def error(self) -> float:
        count = len(self.influence)
        return max(float(self.influence.std() / np.sqrt(max(count - 1, 1))), self.least_error)

    def minus(self, other: "Measure") -> "Measure":
        least = max(self.least_error, other.least_error)
        return Measure(self.value - other.value, self.influence - other.influence, least)

    @property
    def is_clear(self) -> bool:
        return abs(self.value) > 2 * self.error


def share(values: Floats | Mask) -> Measure:
    """A mean over replicates. Even if none has the event, its error is at least that of one that has."""
    return Measure(float(values.mean()), values - values.mean(), min(1 / len(values), 0.5))


def median(values: Floats) -> Measure | None:
    """Over replicates and years, without NaN. The error is Woodruff's (1952): that of the share below, times the slope
    of the quantiles."""
    known = ~np.isnan(values)
    if not known.any():
        return None
    middle = float(np.median(values[known]))
    above = np.where(known, np.sign(values - middle) / 2, 0).sum(axis=1) * len(values) / known.sum()
    reach = float(np.clip(2 * Measure(0, above).error, 1e-6, 0.5))
    low, high = np.quantile(values[known], [0.5 - reach, 0.5 + reach])
    return Measure(middle, above * (high - low) / (2 * reach))


def periods(years: int) -> list[range]:
    """Of years of advice, from 1: the first five, the next five, and the rest or, past 20 years, the second half.

    A last period of only a year or two joins the one before.
    """
    starts = [1, *(first for first in (6, max(11, years // 2 + 1)) if first + 2 <= years)]
    return [range(first, first + 5) for first in starts[:-1]] + [range(starts[-1], years + 1)]


def measures(paths: Paths, period: range) -> dict[str, Measure | None]:
    own, before = slice(period.start, period.stop), slice(period.start - 1, period.stop - 1)
    below, earlier = paths.over_limit[:, own] < 1, paths.reported[:, before]
    changes = np.abs(paths.reported[:, own] / np.where(earlier > 0, earlier, np.nan) - 1)
    return {
        "risk1": share(below.mean(axis=1)),
        "risk2": share(np.asarray(below.any(axis=1))),
        "risk3": share(below[:, below.mean(axis=0).argmax()]),
        "landings": median(paths.landings[:, own]),
        "reported": median(paths.reported[:, own]),
        "removals": median(paths.removals[:, own]),
        "variation": median(changes),
        "ssb": median(paths.size[:, own]),
        "f": median(paths.f[:, own]),
        # The assessment behind a year's quota is made the year before.
        "assessment_bias": median(paths.error[:, before] - 1),
    }


def statistics(found: dict[str, Measure | None], period: range, first_year: int) -> Statistics:
    fields: dict[str, Any] = {"years": (first_year + period[0], first_year + period[-1])}
    for name, measure in found.items():
        fields[name], fields[f"{name}_error"] = (measure.value, measure.error) if measure else (None, None)
    return Statistics(**fields)


def years_to_rebuild(paths: Paths) -> tuple[int | None, tuple[int | None, int | None]]:
    """The first simulated year in which 75% of the stocks are above the limit, as DFO counts it; and its range."""
    above, error = (paths.over_limit >= 1).mean(axis=0), np.sqrt(REBUILT * (1 - REBUILT) / len(paths))

    def first(level: float) -> int | None:
        return int(np.argmax(above >= level)) if (above >= level).any() else None

    return first(REBUILT), (first(REBUILT - error), first(min(REBUILT + error, 1)))


def trajectories(paths: Paths) -> Trajectories:
    ssb, f, landings, removals = (
        band(np.percentile(one, PERCENTILES, axis=0))
        for one in (paths.size, paths.f, paths.landings, paths.removals)
    )
    risk = (paths.over_limit < 1).mean(axis=0).tolist()
    return Trajectories(ssb=ssb, f=f, landings=landings, removals=removals, risk=risk)
