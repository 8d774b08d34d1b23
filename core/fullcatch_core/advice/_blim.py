"""Blim by ICES's stock types, and Bpa from it."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtr

from fullcatch_core.advice._curve_fits import hockey_stick_b
from fullcatch_core.advice._points_answer import AS_SET, Point
from fullcatch_core.advice._points_options import PointsOptions
from fullcatch_core.advice._stock_recruit import Pairs, fit_curve
from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.errors import InputError
from fullcatch_core.wording import number

PATTERNS = {
    1: "rare huge year classes",
    2: "recruitment falls at low SSB",
    3: "recruitment rises throughout",
    4: "recruitment rises as SSB falls",
    5: "no sign of impaired recruitment",
    6: "no signal, in a narrow range of SSB",
}
UNKNOWN_SIGMA = 0.2
Z_95 = 1.645
# A breakpoint must beat a line without one by this deviance, the 5% point of χ², and have so many pairs above it.
_SIGNAL, _PLATEAU_PAIRS = 3.84, 3
_NARROW_RANGE, _LARGE_YEAR_CLASS = 2, 90


class History(NamedTuple):
    """The pairs, and SSB by (draw, year) in every chosen year, including those whose recruits are yet to be seen."""

    pairs: Pairs
    years: Ints
    ssb: Floats


def suggested_type(central: Pairs) -> int:
    """What the pairs show. Type 1 needs knowledge of the species, and is never suggested."""
    x, y, stick = np.log(central.ssb[0]), np.log(central.recruits[0]), fit_curve("hockey-stick", central)
    if _beats(stick.sigma[0], y):
        return 2 if has_plateau(central) else 3
    if np.ptp(x) < np.log(_NARROW_RANGE):
        return 6
    r = np.corrcoef(x, y)[0, 1] if y.var() > 1e-12 else 0.0
    return 4 if stdtr(len(y) - 2, r * np.sqrt((len(y) - 2) / max(1 - r**2, 1e-12))) < 0.005 else 5


def has_plateau(central: Pairs) -> bool:
    """Whether a hockey stick beats recruitment in proportion to SSB."""
    return plateau_doubt(central) is None


def plateau_doubt(central: Pairs) -> str | None:
    """Why the pairs establish no plateau, in words that fit the hockey stick as it is drawn. Null if they do."""
    stick = fit_curve("hockey-stick", central)
    above = int((central.ssb > stick.b * (1 + 1e-9)).sum())
    if not above:
        return "the pairs show no plateau"
    bend = f"a hockey stick levels off at {number(float(stick.b[0]))}"
    if above < _PLATEAU_PAIRS:
        return f"{bend}, but only {above} {'pair lies' if above == 1 else 'pairs lie'} above that"
    if not _beats(stick.sigma[0], np.log(central.recruits / central.ssb)[0]):
        return f"{bend}, but does not fit clearly better than a line that keeps rising"
    return None


def _beats(sigma: float, residuals: Floats) -> bool:
    """Whether residuals with sd `sigma` are likelier than these, by more than one parameter can explain."""
    return bool(residuals.var() > max(sigma**2 * np.exp(_SIGNAL / len(residuals)), 1e-12))


def _by_type(stock_type: int, history: History) -> Floats:
    """Blim by draw."""
    pairs = history.pairs
    if stock_type == 1:
        large = pairs.recruits >= np.percentile(pairs.recruits, _LARGE_YEAR_CLASS, axis=1, keepdims=True)
        return np.asarray(np.where(large, pairs.ssb, np.inf).min(axis=1))
    if stock_type == 2:
        return hockey_stick_b(pairs.ssb, pairs.recruits)
    return np.asarray(history.ssb.max(axis=1) if stock_type == 3 else history.ssb.min(axis=1))


def blim_point(
    history: History, central: History, options: PointsOptions, interval: float
) -> tuple[Point, int | None]:
    """Blim from the `central` estimates, with its interval over the draws of `history`; and the stock type that set it."""
    if options.blim is not None:
        return Point(estimate=options.blim, rule=AS_SET, mc_error=0), None
    kind = options.stock_type or suggested_type(central.pairs)
    basis = f"Stock type {kind} ({PATTERNS[kind]}), {'as you chose' if options.stock_type else 'as the pairs suggest'}"
    value, lowest = float(_by_type(kind, central)[0]), float(central.ssb.min())
    if why := _undefined(kind, value, central, chosen=options.stock_type is not None):
        return Point(estimate=None, rule=f"{basis}: {why}"), kind
    year = central.years[abs(central.ssb[0] - value).argmin()]
    rules = {
        1: f"the lowest SSB that gave one of the largest tenth of the year classes, in {year}",
        2: "the breakpoint of the hockey stick",
        3: f"the highest SSB, in {year}",
        5: f"the lowest SSB, in {year}",
    }
    point = Point(estimate=max(value, lowest), rule=f"{basis}: {rules[kind]}.", mc_error=0)
    if len(history.ssb) > 1:
        by_draw = _by_type(kind, history)
        if kind in (3, 5):
            # The extreme of a noisy series is biased outwards, so the interval is that of the year itself.
            by_draw = history.ssb[:, history.years == year][:, 0]
        point.lower, point.upper = np.quantile(by_draw, [(1 - interval) / 2, (1 + interval) / 2]).tolist()
    return point, kind


def _undefined(kind: int, value: float, central: History, chosen: bool) -> str | None:
    lowest, highest = number(float(central.ssb.min())), number(float(central.ssb.max()))
    if kind == 2 and value <= central.pairs.ssb.min() * (1 + 1e-9):
        return "the hockey stick has no breakpoint above the lowest SSB. Choose type 5, or give Blim."
    if (kind == 2 or (kind == 3 and not chosen)) and (doubt := plateau_doubt(central.pairs)):
        return f"{doubt}. Choose type 3 to take the highest SSB, {highest}, or give Blim."
    if kind in (4, 6):
        return f"the data cannot define it. Give Blim or Bpa; the lowest SSB is {lowest}."
    return None


def sigma_of_ssb(last_ssb: Floats, given: float | None) -> tuple[float, str]:
    """The sd of ln SSB in the last year, and where it is from."""
    if given is not None:
        return given, "as you set it"
    if len(last_ssb) > 1:
        return float(np.log(last_ssb).std()), "the fit's sd of log SSB in its last year"
    return UNKNOWN_SIGMA, "ICES's default where the assessment gives none"


def bpa_point(blim: Point, last_ssb: Floats, options: PointsOptions) -> Point:
    """Bpa = Blim·exp(1.645·σ)."""
    for name, label in (("bpa", "Bpa"), ("msy_btrigger", "MSY Btrigger")):
        if blim.estimate and (given := getattr(options, name)) and given < blim.estimate:
            raise InputError(
                f"Options of reference-points, {name}",
                f"{label} ({given:,.10g}) is below Blim, which the stock type puts at {number(blim.estimate)}.",
                "Raise it, or give Blim too.",
            )
    if options.bpa is not None:
        return Point(estimate=options.bpa, rule=AS_SET, mc_error=0)
    if blim.estimate is None:
        return Point(estimate=None, rule="It needs Blim.")
    sigma, source = sigma_of_ssb(last_ssb, options.sigma_b)
    value, lower, upper = (
        None if one is None else one * float(np.exp(Z_95 * sigma))
        for one in (blim.estimate, blim.lower, blim.upper)
    )
    rule = f"Blim × exp(1.645 σ), with σ = {sigma:.3g}, {source}."
    return Point(estimate=value, rule=rule, mc_error=0, lower=lower, upper=upper)
