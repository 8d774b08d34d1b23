"""Yield, SSB and risk against F, and the values of F that are read from them, with their Monte Carlo errors."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from fullcatch_core.advice._equilibrium import Equilibrium
from fullcatch_core.advice._rules import ConstantF, IcesRule
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._points import HIGHEST_F

PERCENTILES = (5, 50, 95)
RANGE_SHARE = 0.95
_BATCHES, _RESAMPLES = 25, 200
_TRIAL_F, _TRIAL_REPLICATES = np.geomspace(0.01, HIGHEST_F, 28), 100
_SMOOTHED_SHARE, _SMOOTHED_POINTS = 0.2, 1000
# A grid is too coarse where risk jumps by this much between neighbours. It is then refined, at most so many times.
_STEEP, _REFINEMENTS = 0.25, 3
# Single precision leaves yields uncertain by about this share.
_ROUNDING = 1e-5


class Reading(NamedTuple):
    value: float
    mc_error: float


class Statistic(NamedTuple):
    """`pooled` is by F. `resampled`, by (resample, F), is how it might have come out with other random numbers."""

    pooled: Floats
    resampled: Floats


def statistic(values: Floats, summary: Callable[[Floats], Floats]) -> Statistic:
    """`summary` reduces the last axis. Years of one replicate are not independent, so batches of those are resampled."""
    count = len(values)
    pooled = summary(values.reshape(count, -1)).astype(float)
    batches = np.array([summary(values[..., i::_BATCHES].reshape(count, -1)) for i in range(_BATCHES)], float)
    weights = np.random.default_rng(0).multinomial(_BATCHES, [1 / _BATCHES] * _BATCHES, _RESAMPLES) - 1
    return Statistic(pooled, pooled + weights @ batches / _BATCHES)


def percentile(values: Floats, share: float) -> Floats:
    """Along the last axis. NumPy's sort is vectorised, and several times as fast as its selection."""
    return np.asarray(np.sort(values)[..., round(share / 100 * (values.shape[-1] - 1))])


@dataclass(frozen=True)
class Profile:
    """`ssb` and `landings` are by (percentile, F). `risk` is the share of years with SSB ≤ Blim."""

    f: Floats
    ssb: Floats
    risk: Statistic | None
    landings: Floats | None
    median_landings: Statistic | None


@dataclass(frozen=True)
class Scan:
    """One run of the simulation over a grid of F. `blim` and `btrigger` are by replicate.

    It is for yields, or else for the F at which risk reaches `level`. Unless `highest_f` is set, a small trial
    finds how far the grid must reach.
    """

    stocks: Equilibrium
    blim: Floats | None
    f_values: int
    highest_f: float | None
    level: float | None = None
    btrigger: Floats | None = None

    def at(self, f: Floats) -> Profile:
        rule = ConstantF if self.btrigger is None else partial(IcesRule, btrigger=self.btrigger)
        ssb, _, landings = self.stocks.simulate(f, rule, yields=self.level is None)

        def spread(values: Floats) -> Floats:
            return np.percentile(np.sort(values.reshape(len(f), -1)), PERCENTILES, axis=1).astype(float)

        risk = None if self.blim is None else statistic(ssb <= self.blim, partial(np.mean, axis=-1))  # type: ignore[arg-type]
        if landings is None:
            return Profile(f, spread(ssb), risk, None, None)
        return Profile(
            f, spread(ssb), risk, spread(landings), statistic(landings, partial(percentile, share=50))
        )

    @cached_property
    def profile(self) -> Profile:
        return self.at(np.linspace(0, self.highest_f or self._reach(), self.f_values))

    def _reach(self) -> float:
        few = np.s_[:: max(len(self.stocks.first_recruits) // _TRIAL_REPLICATES, 1)]
        blim, btrigger = (None if one is None else one[few] for one in (self.blim, self.btrigger))
        trial = replace(self, stocks=self.stocks.of(few), blim=blim, btrigger=btrigger).at(_TRIAL_F)
        if trial.median_landings is None:
            assert trial.risk
            assert self.level
            beyond = trial.risk.pooled > self.level + 0.15
        else:
            yields = trial.median_landings.pooled
            peak = _TRIAL_F[yields.argmax()]
            beyond = (peak < _TRIAL_F) & ((yields < 0.85 * yields.max()) | (6 * peak < _TRIAL_F))
        return float(np.clip(1.2 * _TRIAL_F[beyond].min(initial=HIGHEST_F), 0.05, HIGHEST_F))

    def f_at_risk(self, level: float) -> Reading | None:
        """Where risk last rises through `level`. None where it does not, on the grid."""
        profile = self.profile
        for refinement in range(_REFINEMENTS + 1):
            assert profile.risk
            risk = profile.risk.pooled
            rising = np.flatnonzero((risk[:-1] <= level) & (risk[1:] > level))
            if not len(rising):
                return None
            if risk[rising[-1] + 1] - risk[rising[-1]] < _STEEP or refinement == _REFINEMENTS:
                break
            profile = self.at(np.linspace(profile.f[rising[-1]], profile.f[rising[-1] + 1], 7))
        assert profile.risk
        return _read(profile.risk, lambda curve: _last_rise(profile.f, curve, level))

    def shift_with_btrigger(self, f: float, share: float) -> float:
        """How far the F with the same risk as `f` moves, if Btrigger is higher by `share`."""
        assert self.btrigger is not None
        near = np.array([f, 1.05 * f])
        here, there = self.at(near).risk, replace(self, btrigger=self.btrigger * (1 + share)).at(near).risk
        assert here
        assert there
        slope = np.ptp(here.pooled) / np.ptp(near)
        return float((here.pooled[0] - there.pooled[0]) / slope) if slope else 0.0

    def msy(self) -> tuple[Reading | None, Reading | None, Reading | None]:
        """The F of the highest median landings, and the lowest and highest F that give 95% of those.

        They are read from a smoothed curve, as in EqSim. Where that misses the simulated peak by more than Monte Carlo
        error, as at the cliff of a stock with little noise, a finer grid is laid around the peak.
        """
        profile = self.profile
        f, whole = profile.f, profile.median_landings
        assert whole
        near, yields = f, whole
        for _ in range(_REFINEMENTS):
            best = int(yields.pooled.argmax())
            miss = abs(_smoother(near, near[best : best + 1]) @ yields.pooled - yields.pooled[best]).item()
            if miss <= max(2 * yields.resampled[:, best].std(), _ROUNDING * yields.pooled[best]):
                break
            near = np.linspace(near[max(best - 2, 0)], near[min(best + 2, len(near) - 1)], len(near))
            yields = self.at(near).median_landings or yields
        fine = np.linspace(near[0], near[-1], _SMOOTHED_POINTS)
        smooth = _smoother(near, fine)
        peak = _read(yields, lambda curve: float(fine[(smooth @ curve).argmax()]))
        if near is not f:
            outside = (f < near[0]) | (f > near[-1])
            order = np.argsort(joined := np.concatenate([f[outside], near]))
            parts = (
                np.concatenate([a[..., outside], b], axis=-1) for a, b in zip(whole, yields, strict=True)
            )
            fine, whole, smooth = (
                joined[order],
                Statistic(*(one[..., order] for one in parts)),
                np.eye(len(order)),
            )

        def end(curve: Floats, side: int) -> float:
            """Where the yield last falls through 95%, going to lower F (side −1) or to higher (1)."""
            return _last_rise(fine[::side], -(smooth @ curve)[::side], -RANGE_SHARE * curve.max())

        if peak is None or peak.value >= f[-2]:
            return None, None, None
        return peak, _read(whole, partial(end, side=-1)), _read(whole, partial(end, side=1))


def _read(curve: Statistic, reader: Callable[[Floats], float]) -> Reading | None:
    value, others = reader(curve.pooled), np.array([reader(one) for one in curve.resampled])
    others = others[np.isfinite(others)]
    return Reading(value, float(others.std()) if len(others) else 0.0) if np.isfinite(value) else None


def _last_rise(x: Floats, y: Floats, level: float) -> float:
    """The x at which y last rises through `level`, by linear interpolation; NaN if it never does."""
    rising = np.flatnonzero((y[:-1] <= level) & (y[1:] > level))
    return float(np.interp(level, y[rising[-1] :][:2], x[rising[-1] :][:2])) if len(rising) else np.nan


def _smoother(f: Floats, at: Floats) -> Floats:
    """The matrix from values on `f` to their local quadratic fit on `at`: tricube weights over the nearest 20%."""
    offsets = f - at[:, None]
    offsets /= np.sort(abs(offsets))[:, [int(_SMOOTHED_SHARE * len(f)) - 1]]
    roots = np.sqrt(np.clip(1 - abs(offsets) ** 3, 0, None) ** 3)
    design = roots[..., None] * offsets[..., None] ** np.arange(3)
    return np.asarray(np.linalg.pinv(design)[:, 0] * roots)
