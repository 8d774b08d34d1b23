"""Stock-recruit relations: one curve fitted to the pairs, or several weighted by the bootstrap."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from fullcatch_core.advice._curve_fits import beverton_holt_b, hockey_stick_b, ricker_b
from fullcatch_core.advice._points_options import Curve
from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.equations._recruitment import beverton_holt, hockey_stick, ricker

_EQUATIONS = (ricker, beverton_holt, hockey_stick)
_FITS = (ricker_b, beverton_holt_b, hockey_stick_b)
RICKER, BEVERTON_HOLT, HOCKEY_STICK = range(3)
_FORMS: dict[Curve, int] = {
    "ricker": RICKER,
    "beverton-holt": BEVERTON_HOLT,
    "hockey-stick": HOCKEY_STICK,
    "hockey-stick-at-blim": HOCKEY_STICK,
}
_CLIP_SD = 3
_LARGEST_RHO = 0.99


@dataclass(frozen=True)
class Pairs:
    """SSB in `years` and the recruits that it gave, each by (replicate, year)."""

    years: Ints
    ssb: Floats
    recruits: Floats

    def resampled(self, rng: np.random.Generator) -> "Pairs":
        chosen = rng.integers(len(self.years), size=self.ssb.shape)
        ssb, recruits = (np.take_along_axis(values, chosen, axis=1) for values in (self.ssb, self.recruits))
        return Pairs(self.years, ssb, recruits)


@dataclass(frozen=True)
class StockRecruit:
    """R = curve(S)·exp(e), where e is AR(1) with sd `sigma` and lag-1 correlation `rho`. All are by replicate.

    There is no bias correction: the curve is the median of recruitment.
    """

    form: Ints
    a: Floats
    b: Floats
    sigma: Floats
    rho: Floats

    def median(self, ssb: Floats) -> Floats:
        """The curve at `ssb`, whose last axis runs over the replicates."""
        a, b = self.a.astype(ssb.dtype), self.b.astype(ssb.dtype)
        first, *others = np.flatnonzero(np.bincount(self.form))
        recruits = _EQUATIONS[first](ssb, a, b)
        for form in others:
            np.copyto(recruits, _EQUATIONS[form](ssb, a, b), where=self.form == form)
        return recruits

    def plateau(self) -> Floats:
        """The recruitment above a hockey stick's breakpoint, and 0 for the other curves."""
        return np.where(self.form == HOCKEY_STICK, self.a * self.b, 0)

    def residuals(self, pairs: Pairs) -> Floats:
        """ln R − ln curve(S), by (replicate, year)."""
        return np.asarray(np.log(pairs.recruits / self.median(pairs.ssb.T).T))

    def deviations(self, years: int, rng: np.random.Generator) -> Floats:
        """e by (year, replicate): e(t) = ρ·e(t−1) + √(1−ρ²)·N(0, σ²), clipped to ±3σ when the series is finished."""
        standard = autocorrelated(years, self.rho, rng)
        return np.asarray(self.sigma * np.clip(standard, -_CLIP_SD, _CLIP_SD))

    def next_deviation(self, last: Floats, rng: np.random.Generator | None) -> Floats:
        """e a year after `last`, by replicate. With no `rng`, it only fades."""
        return self.following(last, rng.standard_normal(len(last)) if rng else 0.0)

    def following(self, last: Floats, fresh: Floats | float) -> Floats:
        """e a year after `last`, given a standard normal number for each replicate."""
        limit = _CLIP_SD * self.sigma
        return np.asarray(
            np.clip(self.rho * last + np.sqrt(1 - self.rho**2) * self.sigma * fresh, -limit, limit)
        )

    def log_likelihood(self, pairs: int) -> Floats:
        """At the maximum, −n/2·(1 + ln 2πσ²)."""
        return np.asarray(-pairs / 2 * (1 + np.log(2 * np.pi * np.maximum(self.sigma, 1e-150) ** 2)))

    def of(self, replicates: slice | Ints) -> Self:
        return replace(self, **{field.name: getattr(self, field.name)[replicates] for field in fields(self)})


def autocorrelated(years: int, rho: Floats, rng: np.random.Generator) -> Floats:
    """Stationary AR(1) series of unit variance, by (year, replicate)."""
    series = rng.standard_normal((years, len(rho)))
    for year in range(1, years):
        series[year] = rho * series[year - 1] + np.sqrt(1 - rho**2) * series[year]
    return series


def fit_curve(curve: Curve, pairs: Pairs, blim: Floats | None = None) -> StockRecruit:
    """Each replicate's maximum-likelihood curve, in which σ² is the mean squared residual."""
    form, count = _FORMS[curve], len(pairs.ssb)
    if curve == "hockey-stick-at-blim":
        if blim is None:
            raise ValueError("A hockey stick that breaks at Blim needs Blim.")
        b = np.broadcast_to(blim, count)
    else:
        b = _FITS[form](pairs.ssb, pairs.recruits)
    unit_slope = StockRecruit(np.full(count, form), np.ones(count), b, np.zeros(count), np.zeros(count))
    residuals = unit_slope.residuals(pairs)
    return replace(unit_slope, a=np.exp(residuals.mean(axis=1)), sigma=residuals.std(axis=1))


def weighted_curves(
    curves: Sequence[Curve],
    pairs: Pairs,
    rng: np.random.Generator,
    blim: Floats | None = None,
    autocorrelation: float | None = None,
) -> tuple[StockRecruit, Ints]:
    """For each replicate, the likeliest of `curves` on a resample of its pairs; and which of them that is.

    Unless `autocorrelation` is given, it is that of the kept curve's residuals on the pairs themselves.
    """
    resample = pairs.resampled(rng)
    fits = [fit_curve(curve, resample, blim) for curve in curves]
    kept = np.argmin([fit.sigma for fit in fits], axis=0)
    relation = StockRecruit(
        *(np.choose(kept, [getattr(fit, field.name) for fit in fits]) for field in fields(StockRecruit))
    )
    if autocorrelation is None:
        return replace(relation, rho=lag_one_correlation(pairs.years, relation.residuals(pairs))), kept
    return replace(relation, rho=np.full(len(kept), autocorrelation)), kept


def lag_one_correlation(years: Ints, residuals: Floats) -> Floats:
    """By replicate. Years either side of a gap are not neighbours, and under three neighbours give 0."""
    adjacent = np.flatnonzero(np.diff(years) == 1)
    if len(adjacent) < 3:
        return np.zeros(len(residuals))
    now, then = (
        part - part.mean(axis=1, keepdims=True)
        for part in (residuals[:, adjacent + 1], residuals[:, adjacent])
    )
    scale = np.sqrt((now**2).sum(axis=1) * (then**2).sum(axis=1))
    correlation = (now * then).sum(axis=1) / np.where(scale > 0, scale, np.inf)
    return np.asarray(np.clip(correlation, -_LARGEST_RHO, _LARGEST_RHO))
