"""The two families of models: those with one pool of biomass, and those with ages."""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean
from typing import TypedDict

from fullcatch_core.contracts._forecast_options import Basis
from fullcatch_core.contracts._result import Result


class Advice(TypedDict):
    """The first year of advice from a fit, under the default assumptions."""

    basis: Basis
    year: int
    f: float
    removals: float
    quota: float | None


@dataclass(frozen=True)
class Family:
    """What a model's result is judged by.

    `size` and `fishing` name the series that give the stock's status, `also` one more on which refits are compared,
    and `projected` the one that a forecast carries on. The first of `bases` is the default advice. `conclusions`
    are statements on which advice turns, each with whether it holds for the estimates.
    """

    size: str
    fishing: str
    also: str
    projected: str
    bases: tuple[Basis, ...]
    conclusions: Callable[[Result, Advice | None], dict[str, bool]]


def _against_msy(result: Result, advice: Advice | None) -> dict[str, bool]:
    return {
        "biomass is below Bmsy": result.series["b_over_bmsy"][-1].estimate < 1,
        "fishing is above Fmsy": result.series["f_over_fmsy"][-1].estimate > 1,
    }


def _against_history(result: Result, advice: Advice | None) -> dict[str, bool]:
    found = {}
    if ssb := [point.estimate for point in result.series.get("ssb", [])]:
        found["SSB is below its mean"] = ssb[-1] < fmean(ssb)
    if advice:
        found["Fbar is above F40%"] = result.series["fbar"][-1].estimate > advice["f"]
    return found


BIOMASS = Family("b_over_bmsy", "f_over_fmsy", "biomass", "biomass", ("ices", "fmsy"), _against_msy)
BY_AGE = Family("ssb", "fbar", "recruitment", "ssb", ("f40", "f01", "fmax"), _against_history)
