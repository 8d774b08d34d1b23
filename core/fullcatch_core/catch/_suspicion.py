"""The prior on a suspect catch: each doubted year is honest or misreported, and misreporting comes in runs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.catch._bounds import USUAL_CHANCE, BoundPeriod, CatchBounds, closed, has_stored_bounds
from fullcatch_core.data.series import StockData
from fullcatch_core.errors import InputError
from fullcatch_core.inference._spike_slab.prior import Runs
from fullcatch_core.wording import year_list

TRUSTED_YEARS, USUAL_UPPER = 5, 2.5
# With the usual chance, a stock is as likely to be open to misreporting as to be wholly honest.
USUAL_GATE = 0.5
# A run then lasts seven years on average, and its size changes slowly.
PERSISTENCE, CORRELATION = 0.8, 0.95
# Catch that is hidden a little more with every year looks like a drifting survey, so it needs a like chance.
RAMP_SHARE = 0.35


def suspect_periods(periods: Sequence[BoundPeriod], data: StockData, years: Ints) -> list[BoundPeriod]:
    """The run's own periods. With no bounds at all, every year but the first few is doubted."""
    if periods or has_stored_bounds(data):
        return list(periods)
    if len(years) <= TRUSTED_YEARS:
        raise InputError(
            "Settings, catch",
            f'"suspect" trusts the first {TRUSTED_YEARS} years, and the fit has only {len(years)}.',
            "Fit more years, or give bounds for the years that you doubt.",
        )
    period = {"from": int(years[TRUSTED_YEARS]), "to": int(years[-1]), "lower": 1, "upper": USUAL_UPPER}
    return [BoundPeriod.model_validate(period)]


def in_force(periods: Sequence[BoundPeriod]) -> list[BoundPeriod]:
    """A period with no chance of misreporting is trusted."""
    trusted = {"lower": 1.0, "upper": 1.0, "absolute": False}
    return [period.model_copy(update=trusted) if period.chance == 0 else period for period in periods]


def period_chances(periods: Sequence[BoundPeriod], years: Ints, groups: int) -> Floats:
    """By group and year, and NaN where none is given. The periods that cover a year take its groups in order."""
    chance, taken = np.full((groups, len(years)), np.nan), np.zeros(len(years), int)
    for period in periods:
        rows = np.flatnonzero(period.covers(years) & (taken < groups))
        chance[taken[rows], rows] = np.nan if period.chance is None else period.chance
        taken[rows] += 1
    return chance


@dataclass(frozen=True)
class Suspicion:
    """By group of the bounds and year: the chance of misreporting, and the bounds on the log multiplier if so.

    A cell is a group in a year whose chance is not 0.
    """

    chance: Floats
    log_lower: Floats
    log_upper: Floats

    @classmethod
    def within(cls, log_lower: Floats, log_upper: Floats, chance: Floats | float = np.nan) -> "Suspicion":
        """Where `chance` is NaN it is the usual one, or 1 if the bounds themselves rule out the landings."""
        usual = np.where((log_lower > 1e-9) | (log_upper < -1e-9), 1.0, USUAL_CHANCE)
        is_doubted = np.maximum(np.abs(log_lower), np.abs(log_upper)) > 1e-9
        return cls(np.where(is_doubted, np.where(np.isnan(chance), usual, chance), 0.0), log_lower, log_upper)

    @property
    def cells(self) -> Mask:
        return self.chance > 0

    @property
    def uncertain(self) -> Mask:
        return self.cells & (self.chance < 1)

    def runs(self) -> Runs:
        """The gate is ½ at the usual chance, and rises with the largest chance to 1. Certain years are independent."""
        linked = self.uncertain & (self.chance == np.roll(self.chance, 1, axis=1))
        linked[:, 0] = False
        largest = float(self.chance[self.uncertain].max(initial=0)) or 1.0
        gate = float(largest ** (np.log(USUAL_GATE) / np.log(USUAL_CHANCE)))
        chance, lower, upper = (table[self.cells] for table in (self.chance, self.log_lower, self.log_upper))
        return Runs(chance, linked[self.cells], lower, upper, gate, PERSISTENCE, CORRELATION, RAMP_SHARE)

    def log_multipliers(self, effects: Floats) -> Floats:
        """By draw, group and year, from draws of effects that begin with the cells."""
        table = np.zeros((len(effects), *self.chance.shape))
        table[:, self.cells] = effects[:, : self.cells.sum()]
        return table


def base_catch(bounds: CatchBounds) -> Floats:
    """What a year's multiplier acts on: its landings, or where it has none, one of its bounds."""
    bound = np.where(np.isfinite(bounds.upper), bounds.upper, bounds.lower)
    return np.where(bounds.censored & (bounds.reported > 0), bounds.reported, bound)


def total_suspicion(bounds: CatchBounds, periods: Sequence[BoundPeriod]) -> Suspicion:
    """For a model that knows only each year's total. A year without landings cannot be honest, and is censored."""
    base = base_catch(bounds)
    lowest, highest = (
        np.where(base > 0, end, 1) / np.where(base > 0, base, 1) for end in (bounds.lower, bounds.upper)
    )
    chance = np.fmax.reduce(period_chances(periods, bounds.years, max(len(periods), 1)))
    lower, upper = np.log(closed(lowest, highest))
    suspicion = Suspicion.within(lower[None], upper[None], np.where(bounds.reported > 0, chance, 1))
    if suspicion.uncertain.any() and (unknown := bounds.censored & (base == 0)).any():
        raise InputError(
            f"Bounds, {year_list(bounds.years[unknown])}",
            "there are no landings and no bounds, so nothing sets the size of a suspect catch.",
            "Give an upper bound there.",
        )
    return suspicion


def open_to_honesty(bounds: CatchBounds, suspicion: Suspicion) -> CatchBounds:
    """An uncertain year may have been as reported, wherever its bounds lie."""
    honest = np.where(suspicion.uncertain[0], bounds.reported, np.nan)
    return replace(bounds, lower=np.fmin(bounds.lower, honest), upper=np.fmax(bounds.upper, honest))
