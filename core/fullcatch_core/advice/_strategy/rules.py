"""Rules that advise next year's removals from what is seen of the stock."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from fullcatch_core.advice._outlook import f_where
from fullcatch_core.advice._rules import IcesRule
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._projection import Projected
from fullcatch_core.errors import InputError


@dataclass(frozen=True)
class Seen:
    """What a rule knows when it advises for `year`. Each array has a row for each of a batch of replicates.

    `last_advice` is for the year before, with no deduction. `index` is the first current survey, oldest value first.

    >>> def escapement(seen):
    ...     return np.minimum(0.3 * np.maximum(seen.ssb - 100_000, 0), seen.catch_at(0.4))
    """

    year: int
    last_advice: Floats
    index: Floats
    _stock: Projected | None = field(repr=False)
    _last_f: Floats = field(repr=False)

    @property
    def ssb(self) -> Floats:
        """As forecast for `year`; the biomass, in a model without ages. Any F before spawning is the year before's."""
        return self._assessed().size(self._last_f)

    def catch_at(self, f: ArrayLike) -> Floats:
        """The removals that the forecast gives for an Fbar or, in a model without ages, a harvest rate."""
        stock = self._assessed()
        return stock.catch(np.minimum(np.broadcast_to(f, len(self.last_advice)), stock.largest_f()))

    def _assessed(self) -> Projected:
        if self._stock is None:
            cause = "it asks for the stock's size or a catch, and its procedure has no assessment."
            raise InputError("Your rule", cause, "Give the procedure an assessment.")
        return self._stock


Rule = Callable[[Seen], ArrayLike]


def ices_f(stock: Projected, target: Floats, trigger: Floats) -> Floats:
    """F = target·min(1, S/trigger), where S at spawning may itself depend on F."""
    rule = IcesRule(target, np.maximum(trigger, 1e-300))
    f = rule(stock.size(target))
    if (rule(stock.size(f)) == f).all():
        return f
    return rule(stock.size(f_where(lambda f: f < rule(stock.size(f)), target)))


def index_rule(seen: Seen) -> Floats:
    """ICES's "2 over 3": the last advice, times the mean of the last two index values over that of the three before."""
    if seen.index.shape[1] < 3:
        return seen.last_advice
    return np.asarray(seen.last_advice * seen.index[:, -2:].mean(axis=1) / seen.index[:, -5:-2].mean(axis=1))


def checked(rule: Rule, name: str, seen: Seen) -> Floats:
    """A user's rule may give one catch for all replicates, or one for each."""
    given, count = rule(seen), len(seen.last_advice)
    try:
        advice = np.broadcast_to(np.asarray(given, dtype=float), count)
    except (TypeError, ValueError):
        cause = f"it must give a catch for each of the {count} replicates that it is shown, or one for all."
        raise InputError(
            f'Your rule "{name}"', cause, "Return an array as long as seen.last_advice."
        ) from None
    if not (np.isfinite(advice) & (advice >= 0)).all():
        cause = f"its advice for {seen.year} is negative, infinite or missing."
        raise InputError(f'Your rule "{name}"', cause, "Return a catch of 0 or more for every replicate.")
    return advice
