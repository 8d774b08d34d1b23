"""The gain in precision from more surveys, as in Cook's figure 10."""

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.chart import Chart
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import DASHES, SEQUENCE

_PANELS = {
    "fishing": ("Fishing mortality and catch", ("fbar", "catch")),
    "stock": ("SSB and recruitment", ("ssb", "recruitment")),
}


def figures(result: Result) -> list[Figure]:
    return [_panel(result, name, *panel) for name, panel in _PANELS.items()]


def _panel(result: Result, name: str, title: str, keys: tuple[str, str]) -> Figure:
    analysis = result.analyses["precision"]
    chart = Chart("Year", "CV with all surveys / CV with one (ratio)")
    rows = []
    for i, key in enumerate(keys):
        points = analysis["series"][key]
        years, ratios = [p["year"] for p in points], [p["ratio"] for p in points]
        chart.line(years, ratios, result.quantities[key].label, SEQUENCE[i], DASHES[i])
        rows += [[key, p["year"], p["all"], p["alone"], p["ratio"]] for p in points]
    chart.level(1)
    return Figure(
        key=f"precision-{name}",
        section="precision",
        title=title,
        caption=f"Below 1, the estimate is more precise than from {analysis['survey']} alone.",
        plot=chart.plot(),
        csv=as_csv(["quantity", "year", "cv_all_surveys", "cv_one_survey", "ratio"], rows),
    )
