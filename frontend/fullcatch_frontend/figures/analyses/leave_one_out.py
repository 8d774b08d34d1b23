"""The fits that each lack one index, over the full run."""

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.figure import Figure
from fullcatch_frontend.figures.refits import refit_figure


def figures(result: Result) -> list[Figure]:
    refits = [(f"Without {refit['index']}", refit) for refit in result.analyses["leave-one-out"]["refits"]]
    keys = list(refits[0][1]["series"])[:2]
    return [refit_figure(result, "leave-one-out", key, refits, result.settings["years"][1]) for key in keys]
