"""The reference points that a forecast advises by."""

from typing import NamedTuple

from fullcatch_core.advice._points_analysis import NAME
from fullcatch_core.advice._points_answer import ReferencePoints
from fullcatch_core.advice._points_options import PointsOptions
from fullcatch_core.advice._reference_points import reference_points
from fullcatch_core.contracts._analysis import Context
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._points import BIOMASS_POINTS, POINT_LABELS, Points
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed

# A given biomass point this many times outside the stock's whole range of SSB is likely in another unit.
_FAR = 10


class ChosenPoints(NamedTuple):
    """`given` names the points that were typed in or agreed, and not read from the fit."""

    points: Points
    source: str
    cautions: list[str]
    lacking: tuple[str, ...] = ()
    given: tuple[str, ...] = ()


def chosen_points(context: Context[Problem, ForecastOptions], history: AgeHistory) -> ChosenPoints:
    """Those in the options, or else the stock's agreed ones, or else the run's own."""
    options, result, settings = context.options, context.fit.result, context.problem.settings
    if options.points and options.points.values():
        return _given(options.points, "As given in the forecast's options.", history)
    cautions = []
    if (agreed := options.agreed_points) and options.use_agreed_points:
        why = agreed.mismatch(result.quantities["ssb"].unit, history.fbar_ages)
        if why is None:
            return _given(agreed.points, agreed.source, history)
        cautions.append(f"{why} So they are not used.")
    if NAME in result.analyses:
        answer = ReferencePoints.model_validate(result.analyses[NAME])
    else:
        try:
            own = PointsOptions.model_validate(settings.analysis_options.get(NAME, {}))
            answer = reference_points(history, own, settings.seed, settings.interval)
        except InputError as error:
            return ChosenPoints(Points(), "", cautions, (f"There are no reference points. {error}",))
    chosen = NAME in (*result.analyses, *settings.analyses) or settings.analysis_options.get(NAME)
    source = answer.source(by_default=not chosen)
    lacking = [
        f"{POINT_LABELS[name]} is not defined. {answer.points[name].rule}"
        for name in ("blim", "fmsy")
        if answer.points[name].estimate is None
    ]
    return ChosenPoints(
        answer.adopted(), source, [*cautions, *answer.cautions], tuple(lacking), tuple(answer.given())
    )


def _given(points: Points, source: str, history: AgeHistory) -> ChosenPoints:
    low, high, values = history.ssb.min() / _FAR, history.ssb.max() * _FAR, points.values()
    far = [POINT_LABELS[name] for name in BIOMASS_POINTS if name in values and not low < values[name] < high]
    cautions = [f"Check the unit of {listed(far)}: the stock's SSB has never been near."] * bool(far)
    if points.bpa and points.msy_btrigger and points.msy_btrigger < points.bpa:
        cautions.append("MSY Btrigger is below Bpa, which ICES's rule for it does not allow.")
    return ChosenPoints(points, source, cautions, given=tuple(values))
