"""ICES's reference points, in their order: Blim, Bpa, Flim, Fmsy, MSY Btrigger, and Fp05, which caps Fmsy."""

from dataclasses import replace
from functools import partial

import numpy as np

from fullcatch_core.advice._blim import (
    PATTERNS,
    UNKNOWN_SIGMA,
    blim_point,
    bpa_point,
    plateau_doubt,
    sigma_of_ssb,
)
from fullcatch_core.advice._curve_fits import LEAST_BEND
from fullcatch_core.advice._equilibrium import KEPT_YEARS, YEARS, AdviceError, Equilibrium, pools
from fullcatch_core.advice._msy_points import btrigger_point, capped, msy_points, risk_point
from fullcatch_core.advice._points_answer import Point, ReferencePoints, SimulatedRun
from fullcatch_core.advice._points_options import PointsOptions
from fullcatch_core.advice._profiles import Profile, Scan
from fullcatch_core.advice._recruitment_history import band, filled_options, history_of, summary
from fullcatch_core.advice._stock_recruit import HOCKEY_STICK, Pairs, weighted_curves
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._points import POINT_LABELS
from fullcatch_core.errors import InputError
from fullcatch_core.progress import SILENT, Progress
from fullcatch_core.summaries._unexplained_deaths import survival_cautions
from fullcatch_core.wording import number, span, year_list

_NEEDS_BLIM = "It needs Blim."


def reference_points(
    stock: AgeHistory,
    options: PointsOptions,
    seed: int,
    interval: float = 0.95,
    progress: Progress = SILENT,
) -> ReferencePoints:
    """Each simulated stock is one draw of the fit, so the points carry its doubt about the catch."""
    options = filled_options(options, (int(stock.years[0]), int(stock.years[-1])), int(stock.ages[0]))
    assert options.biology_years
    assert options.selectivity_years
    assert options.recruitment_lag is not None
    history = history_of(stock, options)
    central, draws = history_of(stock.central, options), stock.spread_over(options.replicates)
    blim, stock_type = blim_point(history, central, options, interval)
    if blim.estimate is None and "hockey-stick-at-blim" in options.curves:
        raise InputError("Options of reference-points, curves", "there is no Blim to break at.", blim.rule)
    points = {"blim": blim, "bpa": bpa_point(blim, stock.ssb[:, -1], options)}

    # A point that is read from the fit moves with the scale of each draw. One that is given in tonnes does not.
    scale = np.exp(np.log(history.ssb / central.ssb).mean(axis=1))[draws] ** (options.blim is None)
    limit = None if blim.estimate is None else blim.estimate * scale
    pairs = Pairs(history.pairs.years, history.pairs.ssb[draws], history.pairs.recruits[draws])
    fitted = partial(weighted_curves, pairs=pairs, blim=limit, autocorrelation=options.autocorrelation)
    relation, kept = fitted(options.curves, rng=np.random.default_rng([seed, 0]))
    past = pools(stock, draws, options.biology_years, options.selectivity_years, options.constant)
    exact = Equilibrium(
        past, relation, stock.recruits.mean(axis=1)[draws], options.recruitment_lag, stock.plus_group, seed
    )
    advised = replace(exact, error=AdviceError(options.f_cv, options.f_phi, options.ssb_cv))
    scan = partial(Scan, blim=limit, f_values=options.f_values, highest_f=options.highest_f)

    progress("yield against F", 0.1)
    scans = {"fmsy": scan(advised)}
    straight = (relation.form != HOCKEY_STICK) & (relation.b * pairs.ssb.max(axis=1) < 10 * LEAST_BEND)
    points |= msy_points(scans["fmsy"], float(straight.mean()), float(central.ssb.min()))

    progress("Flim", 0.5)
    points["flim"] = points["fp05"] = Point(estimate=None, rule=_NEEDS_BLIM)
    if limit is not None:
        exact = replace(
            exact, relation=fitted(["hockey-stick-at-blim"], rng=np.random.default_rng([seed, 0]))[0]
        )
        scans["flim"] = scan(exact, level=0.5)
        points["flim"] = risk_point(scans["flim"], "a hockey stick that breaks at Blim, and no advice error")
    points["msy_btrigger"] = trigger = btrigger_point(stock, exact, points, options)

    progress("Fp05", 0.75)
    if limit is not None and trigger.estimate is not None:
        btrigger = trigger.estimate * scale ** (options.msy_btrigger is None)
        scans["fp05"] = scan(advised, level=0.05, btrigger=btrigger)
        points["fp05"] = risk_point(scans["fp05"], "the advice rule and advice error")
        if trigger.mc_error and (fp05 := points["fp05"]).estimate:
            shift = scans["fp05"].shift_with_btrigger(fp05.estimate, trigger.mc_error / trigger.estimate)
            fp05.mc_error = float(np.hypot(fp05.mc_error or 0, shift))
    points |= capped(points, scans.get("fp05"))
    return ReferencePoints(
        points={name: points[name] for name in POINT_LABELS},
        stock_type=stock_type,
        fbar_ages=stock.fbar_ages,
        recruitment=summary(stock, central.pairs, options, relation, kept, blim.estimate),
        runs={name: _run(one.profile) for name, one in scans.items()},
        assumptions=_assumptions(stock, central.pairs, options),
        cautions=_cautions(stock, central.pairs, options, stock_type, points),
    )


def _run(profile: Profile) -> SimulatedRun:
    return SimulatedRun(
        f=profile.f.tolist(),
        ssb=band(profile.ssb),
        landings=None if profile.landings is None else band(profile.landings),
        risk=None if profile.risk is None else profile.risk.pooled.tolist(),
    )


def _assumptions(stock: AgeHistory, central: Pairs, options: PointsOptions) -> list[str]:
    assert options.biology_years
    assert options.selectivity_years
    how, lag = "the means of" if options.constant else "drawn from", options.recruitment_lag
    rho = "estimated for each stock" if options.autocorrelation is None else f"{options.autocorrelation:g}"
    found = [
        f"{options.replicates:,} stocks were simulated for {YEARS} years at {options.f_values} values of F, "
        f"and their last {KEPT_YEARS} years pooled.",
        f"The curves are fitted to {len(central.years)} pairs: SSB in {year_list(central.years)}, and recruits at age "
        f"{stock.ages[0]}, {lag} year{'s' * (lag != 1)} later. The autocorrelation of recruitment is {rho}.",
        f"Weights, maturity and M are {how} {span(*options.biology_years)}; selectivity and the landed fraction are "
        f"{how} {span(*options.selectivity_years)}.",
        f"The advice error in F has a CV of {options.f_cv:g} and an autocorrelation of {options.f_phi:g}. "
        f"The error in SSB has a CV of {options.ssb_cv:g}.",
    ]
    doubt = "Each stock is one draw of the fit, with its own past catch, pairs and selectivity."
    return found + [doubt] * (len(stock.numbers) > 1)


def _cautions(
    stock: AgeHistory,
    central: Pairs,
    options: PointsOptions,
    stock_type: int | None,
    points: dict[str, Point],
) -> list[str]:
    found = survival_cautions(stock)
    if stock_type and not options.stock_type:
        outcome = "sets Blim" if points["blim"].estimate else "leaves Blim for the group to set"
        found.append(
            f"SSB and recruitment suggest ICES's stock type {stock_type} ({PATTERNS[stock_type]}), which {outcome}. "
            "The type is the group's judgement: check it on the run's plot of stock and recruitment."
        )
    if options.blim and not central.ssb.min() / 10 < options.blim < 2 * central.ssb.max():
        seen = f"{number(float(central.ssb.min()))} to {number(float(central.ssb.max()))}"
        found.append(f"Your Blim is far outside the stock's SSB, which ran from {seen}. Check its unit.")
    sigma = sigma_of_ssb(stock.ssb[:, -1], None)[0]
    if (
        points["bpa"].estimate
        and options.sigma_b is None
        and options.bpa is None
        and sigma < UNKNOWN_SIGMA / 2
    ):
        found.append(
            f"The fit's sd of log SSB is only {sigma:.2g}, which puts Bpa close to Blim. "
            f"A fit understates its own error: consider ICES's default of {UNKNOWN_SIGMA}."
        )
    if points["fmsy_uncapped"].estimate and (doubt := plateau_doubt(central)):
        found.append(f"Fmsy rests on where recruitment levels off, which the data do not settle: {doubt}.")
    return found
