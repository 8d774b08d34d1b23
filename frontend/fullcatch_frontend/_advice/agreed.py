"""A stock's agreed points, as they show beside any of its runs."""

from dataclasses import dataclass

from fullcatch_core.contracts._points import Points
from fullcatch_core.contracts._result import Result
from fullcatch_frontend._advice.status import status_sentence
from fullcatch_frontend._advice.tables import Table, points_table


@dataclass(frozen=True)
class AgreedView:
    """`points` is null where the run is on another scale, and `remark` then says why."""

    table: Table
    points: Points | None
    remark: str


def agreed_view(result: Result) -> AgreedView | None:
    agreed = result.agreed_points
    if agreed is None:
        return None
    table = points_table("agreed", agreed.points, agreed.source, agreed.unit or "")
    if not (result.series.get("ssb") and result.series.get("fbar")) or result.quantities["ssb"].relative:
        return AgreedView(table, None, "This run has no absolute SSB and Fbar to lay against them.")
    ages = result.settings.get("fbar_ages")
    if why := agreed.mismatch(result.quantities["ssb"].unit, (ages[0], ages[1]) if ages else None):
        return AgreedView(table, None, f"{why} So they are not laid against it.")
    fbar, ssb = ({point.year: point.estimate for point in result.series[key]} for key in ("fbar", "ssb"))
    return AgreedView(table, agreed.points, status_sentence(fbar, ssb, agreed.points))
