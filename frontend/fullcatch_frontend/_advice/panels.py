"""The sheet's four panels as one picture. Matplotlib draws them, since Plotly needs a browser to make a file."""

import os
import warnings
from io import BytesIO
from threading import Lock
from typing import TYPE_CHECKING, Literal

import numpy as np

from fullcatch_core.contracts._points import POINT_LABELS
from fullcatch_core.machine import cache_folder
from fullcatch_frontend._advice.lines import POINT_LINES
from fullcatch_frontend._advice.summary import Summary
from fullcatch_frontend.figures.palette import BOUNDS, ESTIMATE, OBSERVED, REFERENCE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

INCHES = 7.1, 4.9
_DASHES = {"solid": "-", "dash": "--", "dot": ":"}
_STYLE = {
    "font.size": 7.5,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.titlesize": 8.5,
    "axes.titlepad": 15,
    "svg.hashsalt": "fullcatch",
}
# Matplotlib's settings are global, and requests run in threads.
_ONE_AT_A_TIME = Lock()


def panels(summary: Summary, kind: Literal["svg", "png"]) -> bytes:
    os.environ.setdefault("MPLCONFIGDIR", str(cache_folder() / "matplotlib"))
    from matplotlib import rc_context
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    with _ONE_AT_A_TIME, rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")
        figure, table = Figure(INCHES, layout="constrained"), summary.table
        catch, recruits, fishing, stock = figure.subplots(2, 2).flat
        _catches(catch, summary)
        _recruits(recruits, summary)
        _series(fishing, summary, "fbar", ("fmsy", "fpa", "flim"))
        _series(stock, summary, "ssb", ("msy_btrigger", "bpa", "blim"))
        titles = {
            "catch": "Catches",
            "recruitment": f"Recruitment at age {table.recruitment_age}",
            "fbar": "Fishing pressure, ages {}–{}".format(*table.fbar_ages),
            "ssb": "Spawning-stock biomass",
        }
        for axes, (key, title) in zip(figure.axes, titles.items(), strict=True):
            axes.set(title=title, ylabel=summary.units[key][:40], ylim=(0, None))
            axes.set_xlim(summary.series["fbar"][0].year - 1, table.first_year.year + 1)
            axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
            axes.yaxis.set_major_formatter("{x:,.10g}")
            axes.legend(
                loc="lower left",
                bbox_to_anchor=(0, 0.98),
                ncols=4,
                frameon=False,
                borderpad=0,
                columnspacing=0.9,
                handlelength=1.7,
                handletextpad=0.4,
                fontsize=7,
            )
        picture = BytesIO()
        figure.savefig(picture, format=kind, dpi=220, metadata={"Date": None} if kind == "svg" else None)
    return picture.getvalue()


def _catches(axes: "Axes", summary: Summary) -> None:
    years = [point.year for point in summary.series["catch"]]
    parts = (
        ("Landings" if summary.discards else "Reported", summary.landings, ESTIMATE),
        ("Discards", summary.discards, REFERENCE),
        ("Unreported", summary.unreported, BOUNDS),
    )
    below = np.zeros(len(years))
    for label, values, colour in parts:
        if values:
            heights = np.maximum([values.get(year, 0) for year in years], 0)
            axes.bar(years, heights, bottom=below, color=colour, label=label)
            below += heights
    for point in summary.series["catch"]:
        if point.year in summary.unreported:
            axes.vlines(point.year, point.lower, point.upper, color=OBSERVED, linewidth=0.6)
    axes.set_ylim(top=1.05 * max(below.max(), axes.get_ylim()[1]))


def _recruits(axes: "Axes", summary: Summary) -> None:
    points, first = summary.series["recruitment"], summary.table.first_year
    years = [point.year for point in points]
    axes.bar(years, [point.estimate for point in points], color=ESTIMATE, label="Estimated")
    axes.vlines(years, [p.lower for p in points], [p.upper for p in points], color=OBSERVED, linewidth=0.6)
    axes.bar(first.year, first.recruits, color=ESTIMATE, alpha=0.35, label="Used in the forecast")


def _series(axes: "Axes", summary: Summary, key: str, names: tuple[str, ...]) -> None:
    points, estimates = summary.series[key], summary.estimates(key)
    lower, upper = [point.lower for point in points], [point.upper for point in points]
    axes.fill_between([point.year for point in points], lower, upper, color=ESTIMATE, alpha=0.18, linewidth=0)
    label = "F" if key == "fbar" else "SSB"
    axes.plot(list(estimates), list(estimates.values()), color=ESTIMATE, linewidth=1.4, label=label)
    for name in names:
        if value := getattr(summary.table.points, name):
            colour, dash = POINT_LINES[name]
            axes.axhline(value, color=colour, linestyle=_DASHES[dash], linewidth=1, label=POINT_LABELS[name])
