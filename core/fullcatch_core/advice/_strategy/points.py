"""The limit that risk is measured against, and the target F and trigger of procedures that state none."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.advice._age_start import central_stock, projection_start
from fullcatch_core.advice._blim import UNKNOWN_SIGMA, Z_95
from fullcatch_core.advice._chosen_points import ChosenPoints, chosen_points
from fullcatch_core.advice._forecaster import ICES_TRIGGER
from fullcatch_core.advice._strategy.options import StrategyOptions
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._analysis import Context
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._points import Points
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.wording import number

_BPA_OVER_BLIM = float(np.exp(Z_95 * UNKNOWN_SIGMA))


@dataclass(frozen=True)
class Targets:
    """`limit` runs over the fit's draws, and `blim` is its central value. `notes` say where each is from."""

    limit: Floats
    blim: float
    f: float
    trigger: float
    notes: list[str]
    cautions: list[str]


def age_targets(context: Context[Problem, StrategyOptions], history: AgeHistory) -> Targets:
    """The stock's agreed points, or else the run's own; and for one that is undefined, a stated stand-in."""
    options, central = context.options, history.central.ssb[0]
    chosen = ChosenPoints(Points(), "", [])
    if options.blim is None or any(
        (one.rule == "ices" and one.trigger is None) or (one.rule in ("ices", "constant-f") and one.f is None)
        for one in options.procedures
    ):
        asked = ForecastOptions(
            agreed_points=options.agreed_points, use_agreed_points=options.use_agreed_points
        )
        chosen = chosen_points(Context(context.data, context.problem, context.fit, asked), history)
    points, cautions = chosen.points, [f"Reference points: {one}" for one in chosen.cautions]
    blim = options.blim or points.blim or float(central.min())
    source = "as you set it" if options.blim else "from the reference points"
    if not (options.blim or points.blim):
        source = f"the lowest SSB of the run, in {history.years[central.argmin()]}"
        cautions.insert(
            0,
            f"The stock has no Blim, so risk is measured against its lowest SSB, {number(blim)}. A Blim is seldom "
            "lower, so the risks may be far too small: give Blim, or agree reference points.",
        )
    elif options.blim and not central.min() / 10 < blim < 2 * central.max():
        cautions.append("Check the unit of Blim: the stock's SSB has never been near.")

    trigger, why = points.msy_btrigger or points.bpa, "from the reference points"
    if trigger is None or trigger < blim:
        trigger, why = _BPA_OVER_BLIM * blim, f"{_BPA_OVER_BLIM:.1f} times Blim"
    f, basis = points.fmsy, "Fmsy"
    if f is None:
        f = float(central_stock(history, ForecastOptions()).schedules.reference_points()["f40"][0])
        basis = "F40%, for lack of an Fmsy"
    notes = [f"Blim is {number(blim)}, {source}."]
    if chosen.source or chosen.lacking:
        notes[0] += (
            f" Where a procedure states none, its trigger is {number(trigger)}, {why}, and its target F is "
            f"{number(f)}, {basis}. {chosen.source}"
        ).rstrip()
    # As for reference points, a limit that is read from the fit moves with the scale of each draw.
    is_read = not options.blim and "blim" not in chosen.given
    scale = np.exp(np.log(history.ssb / central).mean(axis=1)) ** is_read
    return Targets(blim * scale, blim, f, trigger, notes, cautions)


def biomass_targets(context: Context[Problem, StrategyOptions]) -> Targets:
    start, given = (
        projection_start(context.problem, context.fit, ForecastOptions(), None),
        context.options.blim,
    )
    assert start.bmsy is not None
    limit = np.full(len(start.limit), given) if given else start.limit
    notes = [
        f"Blim is {number(given)}, as you set it."
        if given
        else f"Blim is each stock's own {start.limit_text}.",
        "Where a procedure states none, its target F is the Fmsy that its assessment finds, and its trigger "
        f"{ICES_TRIGGER:g} Bmsy.",
    ]
    f, bmsy = float(np.median(start.targets["fmsy"])), float(np.median(start.bmsy))
    return Targets(limit, float(np.median(limit)), f, ICES_TRIGGER * bmsy, notes, [])
