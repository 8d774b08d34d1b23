"""How far a run is on the way to an advice sheet."""

from typing import Literal

from fullcatch_core.contracts._points import Points
from fullcatch_core.contracts._result import Result
from fullcatch_frontend._advice.agreed import agreed_view
from fullcatch_frontend._advice.tables import own_points, scenarios_of

# The first two are analyses to run. The next two wait for the group: to choose Blim, or to type what the rule lacks.
Step = Literal["reference-points", "forecast", "blim", "agree", "sheet"]


def points_in_force(result: Result) -> tuple[Points | None, bool]:
    """And whether they are agreed."""
    if (agreed := agreed_view(result)) and agreed.points:
        return agreed.points, True
    own = own_points(result)
    return own.adopted() if own else None, False


def next_step(result: Result) -> Step:
    (points, agreed), table = points_in_force(result), scenarios_of(result)
    if table and table.advice:
        options = result.analyses["forecast"]["options"]
        its_own = options.get("points") or (agreed and not options.get("use_agreed_points", True))
        if its_own or points in (None, table.points):
            return "sheet"
    if points is None:
        return "reference-points"
    if points.fmsy and points.msy_btrigger:
        return "forecast"
    return "agree" if agreed or points.blim else "blim"
