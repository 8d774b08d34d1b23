"""The peels over the full run."""

from fullcatch_core.contracts._result import Result
from fullcatch_frontend.figures.figure import Figure
from fullcatch_frontend.figures.refits import refit_figure


def figures(result: Result) -> list[Figure]:
    answer = result.analyses["retrospective"]
    peels = [(f"To {peel['last_year']}", peel) for peel in answer["peels"]]
    return [
        refit_figure(result, "retrospective", key, peels, result.settings["years"][1])
        for key in list(answer["pairs"])[:2]
    ]
