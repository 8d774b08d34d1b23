"""One year ahead for a stock with ages: the F for a catch or an SSB, the advice rule, and the chance of SSB under Blim."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fullcatch_core.advice._rules import IcesRule
from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.contracts._points import HIGHEST_F, Points
from fullcatch_core.contracts._projection import AgeStock, Projected

_HALVINGS = 40


def f_where(too_low: Callable[[Floats], Mask], largest: Floats) -> Floats:
    """By bisection, the F at which `too_low` turns false: 0 where it always is, and `largest` where it never is."""
    low, high = np.zeros_like(largest), largest
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        short = too_low(middle)
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return low


def ssb_after(stock: AgeStock, f: Floats) -> Floats:
    """SSB a year on. Where some F comes before spawning, that year is fished at `f` too."""
    return stock.next_year(f, None).size(f)


def _highest(stock: AgeStock) -> Floats:
    return np.full(len(stock.numbers), HIGHEST_F)


def f_taking(stock: Projected, catch: Floats | float, highest: Floats) -> Floats:
    return f_where(lambda f: stock.catch(f) < catch, highest)


def f_for_catch(stock: AgeStock, catch: float) -> Floats:
    return f_taking(stock, catch, _highest(stock))


def f_for_ssb(stock: AgeStock, ssb: float) -> Floats:
    return f_where(lambda f: ssb_after(stock, f) > ssb, _highest(stock))


def f_by_rule(stock: AgeStock, target: float, btrigger: float | None) -> Floats:
    """F = target·min(1, S/Btrigger), where S at spawning may itself depend on F."""
    full = np.full(len(stock.numbers), target)
    if btrigger is None:
        return full
    rule = IcesRule(target, btrigger)
    return rule(stock.size(f_where(lambda f: f < rule(stock.size(f)), full)))


class Advised(NamedTuple):
    f: Floats
    below_trigger: bool
    held_by_blim: bool


def advised(central: AgeStock, points: Points) -> Advised | None:
    """The ICES rule's F. If that leaves SSB under Blim, the F that leaves it at Blim, which may be zero."""
    if points.fmsy is None or points.msy_btrigger is None:
        return None
    f = f_by_rule(central, points.fmsy, points.msy_btrigger)
    below = bool(f[0] < points.fmsy)
    if points.blim and ssb_after(central, f)[0] < points.blim:
        return Advised(f_for_ssb(central, points.blim), below, True)
    return Advised(f, below, False)


def critical_catch(stock: AgeStock, blim: float, rng: np.random.Generator | None) -> Floats:
    """By draw, the catch beyond which SSB ends under Blim. So one search serves the risk of every catch."""
    born = stock.next_year(np.zeros(len(stock.numbers)), rng).numbers[:, :1]
    stock = replace(stock, recruits=born)
    always, never = ssb_after(stock, 0 * _highest(stock)) < blim, ssb_after(stock, _highest(stock)) >= blim
    return np.select([always, never], [-np.inf, np.inf], stock.catch(f_for_ssb(stock, blim)))
