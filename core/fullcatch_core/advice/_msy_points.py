"""The points that are read from simulations, each with the rule that set it or the reason that it has no value."""

from functools import partial

import numpy as np

from fullcatch_core.advice._blim import Z_95, sigma_of_ssb
from fullcatch_core.advice._equilibrium import Equilibrium
from fullcatch_core.advice._points_answer import AS_IT_WAS, AS_SET, Point
from fullcatch_core.advice._points_options import PointsOptions
from fullcatch_core.advice._profiles import Reading, Scan, percentile, statistic
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.wording import number


def _point(reading: Reading | None, rule: str, otherwise: str) -> Point:
    if reading is None:
        return Point(estimate=None, rule=otherwise)
    return Point(estimate=reading.value, mc_error=reading.mc_error, rule=rule)


def msy_points(scan: Scan, straight: float, lowest_ssb: float) -> dict[str, Point]:
    profile = scan.profile
    why = f"Median landings still rise at an F of {profile.f[-1]:.2g}, the highest tried."
    if profile.ssb[1, 0] < lowest_ssb / 100:
        why, readings = "The simulated stock dies out even with no fishing.", (None, None, None)
    elif straight > 0.5:
        why = "Recruitment is proportional to SSB in most resamples, so the data set no limit to the yield."
        readings = None, None, None
    elif profile.landings is not None and not profile.landings[1].any():
        why, readings = "Nothing is landed, so there is no yield to maximise.", (None, None, None)
    else:
        readings = scan.msy()  # type: ignore[assignment]
    peak, lower, upper = readings
    flat = (
        f"Median landings stay within 5% of their peak up to an F of {profile.f[-1]:.2g}, the highest tried."
    )
    return {
        "fmsy_uncapped": _point(
            peak, "The constant F with the highest median landings, with advice error.", why
        ),
        "fmsy_lower": _point(lower, "The lowest F that gives 95% of the highest median landings.", why),
        "fmsy_upper": _point(
            upper, "The highest F that gives 95% of the highest median landings.", flat if peak else why
        ),
    }


def risk_point(scan: Scan, how: str) -> Point:
    assert scan.level
    assert scan.profile.risk
    chance, risk = f"{scan.level:.0%}", scan.profile.risk.pooled
    why = (
        f"The chance of SSB at or below Blim is {risk[0]:.0%} even with no fishing."
        if risk[0] > scan.level
        else f"The chance of SSB at or below Blim stays under {chance} up to an F of {scan.profile.f[-1]:.2g}."
    )
    rule = f"The F with a {chance} chance of SSB at or below Blim in the long run, with {how}."
    return _point(scan.f_at_risk(scan.level), rule, why)


def btrigger_point(
    stock: AgeHistory, exact: Equilibrium, points: dict[str, Point], options: PointsOptions
) -> Point:
    """Bpa, until the stock has been fished at Fmsy. Then the 5th percentile of SSB at Fmsy, where that is higher."""
    bpa, fmsy, previous = points["bpa"], points["fmsy_uncapped"].estimate, options.previous_btrigger or 0
    if options.msy_btrigger is not None:
        return Point(estimate=options.msy_btrigger, rule=AS_SET, mc_error=0)
    if bpa.estimate is None:
        return Point(estimate=None, rule="It needs Bpa.")
    if fmsy is None:
        return bpa.model_copy(update={"rule": "Bpa, as there is no Fmsy."})
    years = int((stock.central.fbar[0, -5:] <= fmsy).sum())
    if years < options.years_at_fmsy:
        return bpa.model_copy(
            update={"rule": f"Bpa, as F was at or below Fmsy in {years} of the last 5 years."}
        )
    # The second F shows how much of Fmsy's Monte Carlo error passes to the percentile.
    nearby = np.array([fmsy, fmsy + (points["fmsy_uncapped"].mc_error or 0)])
    low = statistic(exact.simulate(nearby, yields=False).ssb, partial(percentile, share=5))
    value, named = float(low.pooled[0]), "the 5th percentile of SSB at Fmsy"
    if value <= bpa.estimate:
        return bpa.model_copy(update={"rule": f"Bpa, as {named}, {number(value)}, is no higher."})
    last = stock.ssb[:, -1]
    today = float(stock.central.ssb[0, -1] * np.exp(-Z_95 * sigma_of_ssb(last, options.sigma_b)[0]))
    if min(value, today) <= previous and previous >= bpa.estimate:
        return Point(
            estimate=previous, rule=f"{AS_IT_WAS}, since {named} or of today's SSB is no higher.", mc_error=0
        )
    if today <= bpa.estimate:
        return bpa.model_copy(
            update={"rule": f"Bpa, as the 5th percentile of today's SSB, {number(today)}, is lower."}
        )
    if today < value:
        return Point(
            estimate=today, rule=f"The 5th percentile of today's SSB, which is below {named}.", mc_error=0
        )
    rule = f"The 5th percentile of SSB at Fmsy, as F was at or below Fmsy in {years} of the last 5 years."
    return Point(
        estimate=value, rule=rule, mc_error=float(np.hypot(low.resampled[:, 0].std(), np.ptp(low.pooled)))
    )


def capped(points: dict[str, Point], scan: Scan | None) -> dict[str, Point]:
    """Fpa is Fp05, and neither Fmsy nor its range may lie above that."""
    cap, peak = points["fp05"], points["fmsy_uncapped"]
    found = {
        "fmsy": peak.model_copy(),
        "fmsy_lower": points["fmsy_lower"],
        "fmsy_upper": points["fmsy_upper"],
    }
    if peak.estimate is None:
        pass
    elif scan is None:
        found["fmsy"].rule += " With no Blim, it is not checked against Fp05."
    elif cap.estimate is not None:
        for name, point in found.items():
            if point.estimate is None or point.estimate > cap.estimate:
                was = "" if point.estimate is None else f", {point.estimate:.3g}, which is"
                rule = f"Fp05, in place of the F set by yield{was or ', which is'} not precautionary."
                found[name] = cap.model_copy(update={"rule": rule})
    elif scan.profile.risk and scan.profile.risk.pooled[0] > 0.05:
        found = {name: Point(estimate=None, rule=f"No F is precautionary. {cap.rule}") for name in found}
    return found | {
        "fpa": cap.model_copy(update={"rule": "Fp05." if cap.estimate else "It is Fp05, which has no value."})
    }
